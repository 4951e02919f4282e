// How the map looks.
import { clamp } from './dom.js';

/** CSS pixels from the listener to the grip that turns it. */
export const noseLength = 26;

function disc(pen, { x, y }, radius) {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
}

/** Lines at round numbers of metres, and the size of a square. */
function grid(pen, { clientWidth, clientHeight }, origin, zoom) {
  const decade = 10 ** Math.floor(Math.log10(36 / zoom)), metres = decade * [1, 2, 5, 10].find(n => n * decade * zoom >= 36), step = metres * zoom;
  pen.fillStyle = '#1a2427';
  for (let x = origin.x % step; x < clientWidth; x += step) pen.fillRect(Math.round(x), 0, 1, clientHeight);
  for (let y = origin.y % step; y < clientHeight; y += step) pen.fillRect(0, Math.round(y), clientWidth, 1);
  return { metres, step };
}

function paintListener(pen, { x, y }, facing) {
  const angle = (facing - 90) * Math.PI / 180;
  pen.fillStyle = '#e3e9e138';
  pen.beginPath();
  pen.moveTo(x, y);
  pen.arc(x, y, noseLength, angle - 0.6, angle + 0.6);
  pen.fill();
  Object.assign(pen, { fillStyle: '#e3e9e1', strokeStyle: '#0b1012', lineWidth: 3 });
  for (const [along, radius] of [[0, 5], [noseLength, 2.5]]) {
    disc(pen, { x: x + along * Math.cos(angle), y: y + along * Math.sin(angle) }, radius);
    pen.stroke();
    pen.fill();
  }
}

export function paintMap(canvas, { plants, listener, chosen, onMap, zoom }) {
  const { clientWidth, clientHeight } = canvas, pen = canvas.getContext('2d');
  Object.assign(canvas, { width: clientWidth * devicePixelRatio, height: clientHeight * devicePixelRatio });
  pen.scale(devicePixelRatio, devicePixelRatio);
  const { metres, step } = grid(pen, canvas, onMap([0, 0, 0]), zoom), radiusOf = ({ reach }) => Math.max(reach * zoom, 2);
  for (const plant of plants) {
    const at = onMap(plant.at), radius = radiusOf(plant), height = clamp(plant.height / 12);
    pen.fillStyle = plant.leaves ? `hsl(${80 + 65 * height} 38% ${58 - 16 * height}% / .5)` : '#9e826466';
    disc(pen, at, radius);
    pen.fill();
    if (radius < 6) continue;
    pen.fillStyle = '#d8c3a0';
    disc(pen, at, 1.5);
    pen.fill();
  }
  paintListener(pen, onMap(listener.at), listener.facing);
  Object.assign(pen, { strokeStyle: '#f0bf6a', lineWidth: 1.5 });
  disc(pen, onMap(chosen.at), chosen === listener ? 9 : radiusOf(chosen) + 2);
  pen.stroke();

  Object.assign(pen, { fillStyle: '#b8c8c2', font: '10px Inter, system-ui, sans-serif' });
  pen.fillRect(8, clientHeight - 8, step, 1);
  pen.fillText(`${Number(metres.toPrecision(1))} m`, 8, clientHeight - 12);
}
