// The view of the plant. Each frame asks for a pose unless one is on its way, so a slow or hidden page asks for few or none.
import { Camera, layers } from './camera.js';
import { Cloth } from './cloth.js';
import { byId } from './dom.js';
import { Foliage } from './foliage.js';
import { Hand } from './hand.js';
import { cellsOf } from './leafgrid.js';
import { link } from './link.js';
import { Plant } from './plant.js';
import { Air, paintScenery } from './scenery.js';
import { grouped } from './status.js';
import { Wood } from './wood.js';

const mostPixels = 2e6; // on the canvas, however fine the screen

const scene = { plant: null, camera: null, wood: null, foliage: null }; // a part that is null is made at the next frame
const leaf = { cells: null, size: 0, dryness: 0, red: true };
let yaw = 0;

function setUp(canvas) {
  const { plant } = scene, { clientWidth, clientHeight } = canvas;
  if (!scene.camera) {
    const ratio = Math.min(devicePixelRatio, Math.max(Math.sqrt(mostPixels / (clientWidth * clientHeight)), 1));
    for (const one of [canvas, byId('scenery')]) Object.assign(one, { width: clientWidth * ratio, height: clientHeight * ratio });
    scene.camera = new Camera(plant.outline(), yaw, canvas, ratio);
    [scene.wood, scene.foliage] = [new Wood(plant, scene.camera), null];
    paintScenery(byId('scenery').getContext('2d'), scene.camera);
  }
  scene.foliage ??= new (plant.sketch.clothRows ? Cloth : Foliage)(plant, scene.camera, leaf);
}

function census({ leaves, segments, clothRows }) {
  if (segments === 0) return 'No plant';
  return clothRows ? 'A flag' : `${grouped(leaves)} leaves on ${grouped(segments)} segments`;
}

export function startStage(outlines) {
  const canvas = byId('plant'), pen = canvas.getContext('2d'), hand = new Hand(canvas, scene), air = new Air();
  const stillAir = matchMedia('(prefers-reduced-motion: reduce)');
  let coming = null, asked = false, last = 0;

  const restyle = change => { Object.assign(leaf, change); scene.foliage = null; };
  byId('red').onchange = () => restyle({ red: byId('red').checked });
  restyle({ red: byId('red').checked }); // a browser may remember it
  link.follow('/leaf/shape', shape => restyle({ cells: cellsOf(outlines, shape) }));
  link.follow('/leaf/size', size => restyle({ size }));
  link.follow('/leaf/dryness', dryness => restyle({ dryness }));
  link.follow('/listener/facing', degrees => { [yaw, scene.camera] = [degrees * Math.PI / 180, null]; });
  link.follow('/state/wind', (_, ...vector) => { air.wind = vector; });
  link.on('online', () => { asked = false; });
  link.on('plant', sketch => { coming = new Plant(sketch); });
  link.on('pose', data => {
    if (coming) {
      [scene.plant, scene.camera, coming] = [coming, null, null];
      byId('census').textContent = census(scene.plant.sketch);
    }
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
    const { camera, wood, foliage } = scene;
    pen.clearRect(0, 0, canvas.width, canvas.height);
    if (!stillAir.matches) air.draw(pen, camera, (now - last) / 1000);
    wood.project();
    foliage.project();
    for (let layer = 0; layer < layers; layer++) {
      wood.draw(pen, layer);
      foliage.draw(pen, layer);
    }
    hand.draw(pen, now);
    last = now;
  });
}
