// The view of the scene, centred on the plant nearest the listener. Each frame asks for that plant's pose unless one is
// on its way, so a slow or hidden page asks for few or none.
import { Camera, layers } from './camera.js';
import { Cloth } from './cloth.js';
import { byId } from './dom.js';
import { Foliage } from './foliage.js';
import { Hand } from './hand.js';
import { cellsOf } from './leafgrid.js';
import { link } from './link.js';
import { Neighbours } from './neighbours.js';
import { Plant } from './plant.js';
import { Air, paintScenery } from './scenery.js';
import { grouped, notify } from './status.js';
import { Wood } from './wood.js';

const mostPixels = 2e6; // on the canvas, however fine the screen
const footSlack = 0.02; // m that the main plant may move before the others are placed again

// A part that is null is made at the next frame.
const scene = { plant: null, camera: null, wood: null, foliage: null, neighbours: new Neighbours() };
let plants = [], main = null, others = [], foot = [0, 0, 0], yaw = 0, repaint = true;
let commonLeaf = { cells: null, size: 0, dryness: 0 }, ownLeaves = new Map();

const gapBetween = (a, b) => Math.hypot(...a.map((x, axis) => x - b[axis]));

function takeScene({ plants: standing, shapes, leaves }) {
  const keys = leaves.map(leaf => JSON.stringify(leaf));
  ownLeaves = new Map(keys.map((key, i) => [key, ownLeaves.get(key) ?? { ...leaves[i], cells: cellsOf({}, leaves[i].outline) }]));
  plants = standing.map(({ leaf, ...plant }) => ({
    ...plant, ...shapes[plant.shape], look: `${plant.shape} ${leaf}`,
    get leaf() { return ownLeaves.get(keys[leaf]) ?? commonLeaf; },
  }));
  scene.neighbours.keepOnly(plants);
  scene.camera = null;
}

function census({ leaves, segments, clothRows }) {
  if (plants.length > 1) return `${grouped(plants.length)} plants with ${grouped(plants.reduce((sum, plant) => sum + plant.leaves, 0))} leaves`;
  if (segments === 0) return 'No plant';
  return clothRows ? 'A flag' : `${grouped(leaves)} leaves on ${grouped(segments)} segments`;
}

function frameScene(canvas) {
  const { plant } = scene, { clientWidth, clientHeight } = canvas;
  const ratio = Math.min(devicePixelRatio, Math.max(Math.sqrt(mostPixels / (clientWidth * clientHeight)), 1));
  for (const one of [canvas, byId('scenery')]) Object.assign(one, { width: clientWidth * ratio, height: clientHeight * ratio });
  foot = plant.foot;
  for (const one of plants) one.from = one.at.map((x, axis) => x - foot[axis]);
  const unlike = one => Math.hypot(...one.from) + (one.leaves !== plant.sketch.leaves); // two may stand in one place
  main = plants.reduce((best, one) => unlike(one) < unlike(best) ? one : best, plants[0]);
  others = plants.filter(one => one !== main);
  scene.camera = new Camera(plant.outline(), yaw, canvas, ratio, others);
  [scene.wood, scene.foliage, repaint] = [new Wood(plant, scene.camera), null, true];
  byId('census').textContent = census(plant.sketch);
}

function setUp(canvas) {
  const { plant, neighbours } = scene;
  if (!scene.camera || others.length > 0 && gapBetween(foot, plant.foot) > footSlack) frameScene(canvas);
  scene.foliage ??= new (plant.sketch.clothRows ? Cloth : Foliage)(plant, scene.camera, { ...main?.leaf ?? commonLeaf, red: byId('red').checked });
  if (neighbours.paintNext(others) || repaint) {
    neighbours.place(others, scene.camera);
    paintScenery(byId('scenery').getContext('2d'), scene.camera, others.length > 0 ? neighbours : null);
    repaint = false;
  }
}

export function startStage(outlines) {
  const canvas = byId('plant'), pen = canvas.getContext('2d'), hand = new Hand(canvas, scene), air = new Air();
  const stillAir = matchMedia('(prefers-reduced-motion: reduce)');
  let coming = null, asked = false, last = 0;

  const restyle = change => { [commonLeaf, scene.foliage] = [{ ...commonLeaf, ...change }, null]; };
  byId('red').onchange = () => { scene.foliage = null; };
  link.follow('/leaf/shape', shape => restyle({ cells: cellsOf(outlines, shape) }));
  link.follow('/leaf/size', size => restyle({ size }));
  link.follow('/leaf/dryness', dryness => restyle({ dryness }));
  link.follow('/listener/facing', degrees => { [yaw, scene.camera] = [degrees * Math.PI / 180, null]; });
  link.follow('/state/wind', (_, ...vector) => { air.wind = vector; });
  link.follow('/rain/rate', rate => { air.rain = rate; });
  link.on('/state/break', (_diameter, _x, _y, _z, length, _segment, name) => notify(`A limb of ${length.toFixed(1)} m broke off ${name === 'tree' ? 'the tree' : name}.`));
  link.on('online', () => {
    asked = false;
    scene.neighbours.keepOnly([]); // shapes are numbered anew on each connection
  });
  link.on('scene', takeScene);
  link.on('still', still => scene.neighbours.addStill(still));
  link.on('plant', sketch => { coming = new Plant(sketch); });
  link.on('pose', data => {
    if (coming) [scene.plant, scene.camera, coming] = [coming, null, null];
    scene.plant.takePose(data, performance.now());
    asked = false;
  });
  new ResizeObserver(() => { scene.camera = null; }).observe(canvas);

  requestAnimationFrame(function frame() {
    requestAnimationFrame(frame);
    if (!asked) link.ask('POSE');
    asked = true;
    if (!scene.plant || canvas.clientWidth * canvas.clientHeight === 0) return;
    const now = performance.now();
    scene.plant.moveTo(now);
    setUp(canvas);
    const { camera, wood, foliage, neighbours } = scene, wind = stillAir.matches ? 0 : air.across(camera, (now - last) / 1000);
    pen.clearRect(0, 0, canvas.width, canvas.height);
    if (!stillAir.matches) air.draw(pen, camera, (now - last) / 1000);
    neighbours.drawNear(pen, false, wind, now);
    wood.project();
    foliage.project();
    for (let layer = 0; layer < layers; layer++) {
      wood.draw(pen, layer);
      foliage.draw(pen, layer);
    }
    neighbours.drawNear(pen, true, wind, now);
    hand.draw(pen, now);
    last = now;
  });
}
