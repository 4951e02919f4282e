// The grid on which a leaf is drawn. The node fills in what an outline encloses.
import { arrows, clamp, element, onDrag, setAttributes } from './dom.js';
import { link } from './link.js';

const address = '/leaf/shape';
const columns = 20, rows = 30;
const cell = 16; // canvas pixels

/** Returns a shape's cells, row by row from the tip. */
export const cellsOf = (outlines, shape) => (outlines[shape] ?? shape).split('/').map(row => [...row].map(mark => mark === 'x'));

function paint(canvas, cells, cursor) {
  const pen = canvas.getContext('2d');
  pen.clearRect(0, 0, canvas.width, canvas.height);
  for (const [y, row] of cells.entries()) {
    for (const [x, filled] of row.entries()) {
      pen.fillStyle = filled ? `hsl(${78 + 1.6 * y} ${50 - 0.6 * y}% ${68 - 0.8 * y}%)` : '#0b1012';
      pen.fillRect(x * cell + 1, y * cell + 1, cell - 2, cell - 2);
    }
  }
  if (canvas.matches(':focus-visible')) {
    Object.assign(pen, { strokeStyle: '#f0bf6a', lineWidth: 4 });
    pen.strokeRect(cursor.x * cell, cursor.y * cell, cell, cell);
  }
}

export function leafGrid(outlines, menus) {
  const canvas = setAttributes(element('canvas', { id: 'leaf-grid', width: columns * cell, height: rows * cell }), {
    tabindex: 0, role: 'application', 'aria-label': 'Leaf grid. Arrow keys move, Space marks a cell, and Shift with an arrow draws.',
  });
  let cells = [], cursor = { x: columns / 2, y: rows / 2 }, ink = true, drawing = false;
  const repaint = () => paint(canvas, cells, cursor);
  const submit = () => {
    drawing = false;
    if (cells.flat().includes(true)) link.set(address, cells.map(row => row.map(filled => filled ? 'x' : '.').join('')).join('/'));
  };
  const onGrid = (x, y) => ({ x: clamp(Math.floor(x), 0, columns - 1), y: clamp(Math.floor(y), 0, rows - 1) });
  const under = ({ x, y }) => onGrid(x / canvas.clientWidth * columns, y / canvas.clientHeight * rows);
  const lineTo = to => {
    const steps = Math.max(Math.abs(to.x - cursor.x), Math.abs(to.y - cursor.y), 1);
    for (let i = 0; i <= steps; i++) {
      const along = axis => Math.round(cursor[axis] + (to[axis] - cursor[axis]) * i / steps);
      cells[along('y')][along('x')] = ink;
    }
    cursor = to;
    repaint();
  };
  const penDown = at => {
    [cursor, ink, drawing] = [at, !cells[at.y][at.x], true];
    lineTo(at);
  };

  onDrag(canvas, { start: at => penDown(under(at)), move: at => lineTo(under(at)), end: submit });
  canvas.onfocus = canvas.onblur = repaint;
  canvas.onkeydown = event => {
    const step = arrows[event.key], next = step && onGrid(cursor.x + step[0], cursor.y - step[1]);
    if (event.key === ' ' || event.key === 'Enter') {
      penDown(cursor);
      submit();
    } else if (next && event.shiftKey) {
      ink = true;
      lineTo(next);
      submit();
    } else if (next) {
      cursor = next;
      repaint();
    } else return;
    event.preventDefault();
  };
  const clear = () => {
    cells = cells.map(row => row.map(() => false));
    drawing = false;
    repaint();
  };
  let shown = null;
  link.follow(address, shape => {
    if (drawing || shape === shown) return;
    [shown, cells] = [shape, cellsOf(outlines, shape)];
    repaint();
  });
  return element('div', { className: 'drawing' }, canvas, element('div', {}, ...menus,
    element('button', { id: 'leaf-clear', ariaLabel: 'Clear the leaf grid', onclick: clear }, 'Clear'),
    element('small', {}, 'Draw an outline, tip up. Start on the leaf to erase.')));
}
