// The scene from above, with ahead at the top. Plants and the listener are dragged; so is the ground, to look elsewhere.
import { arrows, byId, clamp, oncePerFrame, onDrag } from './dom.js';
import { link } from './link.js';
import { paintMap, noseLength } from './mappaint.js';
import { notify } from './status.js';

const mainPlant = 'tree'; // stands at the origin
const narrowest = 4, widest = 25000; // m across the map's shorter side
const slop = 4; // CSS pixels that a click may wander
const keyStep = 10; // CSS pixels
const echoDelay = 400; // ms for which a plant is shown where it was put, while the node catches up

const listener = { at: [0, 0, 0], facing: 0 };
const view = { x: 0, z: 0, span: 20, fitted: true };
let canvas, plants = [], selected = null, moved = null; // selected is a plant's name, or null for the listener

const zoom = () => Math.min(canvas.clientWidth, canvas.clientHeight) / view.span; // CSS pixels in a metre
const onMap = ([x, , z]) => ({ x: canvas.clientWidth / 2 + (x - view.x) * zoom(), y: canvas.clientHeight / 2 - (z - view.z) * zoom() });
const chosen = () => plants.find(({ name }) => name === selected) ?? listener;

function fit() {
  const edges = axis => [listener, ...plants].flatMap(({ at, reach = 0 }) => [at[axis] - reach, at[axis] + reach]);
  const [[left, right], [near, far]] = [edges(0), edges(2)].map(all => [Math.min(...all), Math.max(...all)]);
  const { clientWidth, clientHeight } = canvas, side = Math.min(clientWidth, clientHeight);
  const span = Math.max((right - left) * side / clientWidth, (far - near) * side / clientHeight);
  Object.assign(view, { x: (left + right) / 2, z: (near + far) / 2, span: Math.max(1.04 * span, Math.min(2 * span, span + 12), narrowest) });
}

const repaint = oncePerFrame(() => {
  if (canvas.clientWidth * canvas.clientHeight === 0) return;
  if (view.fitted) fit();
  const thing = chosen(), [x, , z] = thing.at;
  paintMap(canvas, { plants, listener, chosen: thing, onMap, zoom: zoom() });
  byId('map-chosen').textContent = `${thing.name ?? 'Listener'} at ${x.toFixed(1)}, ${z.toFixed(1)}`;
  byId('map-remove').disabled = thing === listener || thing.name === mainPlant;
});

function look(change) {
  Object.assign(view, { fitted: false }, change);
  view.span = clamp(view.span, narrowest, widest);
  repaint();
}

/** Moves a thing by CSS pixels from a place. */
function move(thing, [x, y, z], dx, dy) {
  const at = [x + dx / zoom(), y, z - dy / zoom()].map((metres, axis) => axis === 1 ? metres : clamp(Math.round(100 * metres) / 100, -10000, 10000));
  if (thing === listener) {
    link.set('/listener/position', ...at);
  } else if (thing.name === mainPlant) {
    notify('The main tree stays at the origin. Drag the listener, or add a plant and drag that.');
  } else {
    link.send(`/plant/${thing.name}/position`, ...at);
    [thing.at, moved] = [at, { name: thing.name, at, when: performance.now() }];
  }
  look();
}

function followPointer() {
  const reach = matchMedia('(pointer: coarse)').matches ? 18 : 9;
  const nose = {};
  let pressed, grip, from, dragged; // grip is a plant, the listener, its nose, or null for the ground
  const gripAt = ({ x, y }) => {
    const gap = place => Math.hypot(place.x - x, place.y - y), head = onMap(listener.at), facing = listener.facing * Math.PI / 180;
    const toNose = gap({ x: head.x + noseLength * Math.sin(facing), y: head.y - noseLength * Math.cos(facing) });
    if (Math.min(gap(head), toNose) < reach) return toNose < gap(head) ? nose : listener;
    const under = plants.map(plant => ({ plant, gap: gap(onMap(plant.at)) })).filter(one => one.gap < Math.max(one.plant.reach * zoom(), reach));
    return under.sort((a, b) => a.gap - b.gap)[0]?.plant ?? null;
  };
  onDrag(canvas, {
    start: at => {
      [pressed, grip, dragged] = [at, gripAt(at), false];
      if (grip !== null) selected = grip.name ?? null;
      from = grip === null ? { ...view } : chosen().at;
      repaint();
    },
    move: ({ x, y }) => {
      const dx = x - pressed.x, dy = y - pressed.y, head = onMap(listener.at);
      dragged ||= Math.hypot(dx, dy) > slop;
      if (!dragged) return;
      if (grip === null) look({ x: from.x - dx / zoom(), z: from.z + dy / zoom() });
      else if (grip === nose) link.set('/listener/facing', Math.round(Math.atan2(x - head.x, head.y - y) * 180 / Math.PI + 360) % 360);
      else if (selected === null || chosen() !== listener) move(chosen(), from, dx, dy);
    },
  });
  canvas.ondblclick = strike;
}

function strike() {
  if (selected !== null) link.send(`/plant/${selected}/strike`);
}

function remove() {
  if (selected !== null && selected !== mainPlant) link.send(`/plant/${selected}/remove`);
}

/** Adds one like the main tree, on the emptiest of some places round the middle of the map. */
function add() {
  const room = at => Math.min(...[listener, ...plants].map(other => Math.hypot(other.at[0] - at[0], other.at[2] - at[2])));
  const places = Array.from({ length: 16 }, (_, i) => [view.x + 0.33 * view.span * Math.cos(2.4 * i), 0, view.z + 0.33 * view.span * Math.sin(2.4 * i)]);
  let number = 1;
  while (plants.some(({ name }) => name === `plant${number}`)) number++;
  selected = `plant${number}`;
  link.send(`/plant/${selected}/add`, ...places.sort((a, b) => room(b) - room(a))[0].map(metres => Math.round(10 * metres) / 10));
  look();
}

/** Chooses the next plant or the one before, counting outward from the listener. */
function chooseNext(step) {
  const away = ({ at }) => Math.hypot(at[0] - listener.at[0], at[2] - listener.at[2]);
  const all = [listener, ...plants.toSorted((a, b) => away(a) - away(b))];
  selected = all.at((all.indexOf(chosen()) + step) % all.length).name ?? null;
  repaint();
}

function magnify(factor) {
  const [x, , z] = chosen().at;
  look({ span: view.span / factor, ...factor > 1 && { x, z } });
}

export function startMap() {
  canvas = byId('map');
  followPointer();
  const actions = { Enter: strike, Delete: remove, Backspace: remove, PageDown: () => chooseNext(1), PageUp: () => chooseNext(-1) };
  canvas.onkeydown = event => {
    const step = arrows[event.key];
    if (step) move(chosen(), chosen().at, keyStep * step[0], -keyStep * step[1]);
    else if (actions[event.key]) actions[event.key]();
    else return;
    event.preventDefault();
  };
  const buttons = { in: () => magnify(2), out: () => magnify(0.5), fit: () => look({ fitted: true }), add, remove };
  for (const [name, onclick] of Object.entries(buttons)) byId(`map-${name}`).onclick = onclick;

  link.on('scene', scene => {
    const isEcho = name => name === moved?.name && performance.now() - moved.when < echoDelay;
    plants = scene.plants.map(({ name, at, shape }) => ({ name, at: isEcho(name) ? moved.at : at, ...scene.shapes[shape] }));
    repaint();
  });
  link.follow('/preset', () => {
    selected = null;
    look({ fitted: true });
  });
  const tell = change => {
    Object.assign(listener, change);
    repaint();
  };
  link.follow('/listener/position', (...at) => tell({ at }));
  link.follow('/listener/facing', facing => tell({ facing }));
  new ResizeObserver(repaint).observe(canvas);
}
