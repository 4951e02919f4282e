// The plants other than the one that the node sends poses of. Each shape is painted once, at rest, and that picture is
// placed, hazed with distance, and leant by the wind at the listener.
import { Camera, few, layers } from './camera.js';
import { Cloth } from './cloth.js';
import { clamp } from './dom.js';
import { Foliage } from './foliage.js';
import { Plant } from './plant.js';
import { scatter } from './sprites.js';
import { Wood } from './wood.js';

const pictureHeight = 480; // pixels
const hazeSteps = 6, hazeColour = '34, 54, 55';
const mostMoving = 16; // on each side of the main plant; the rest are painted with the scenery

function paint(plant, leaf) {
  const camera = new Camera(plant.outline(), 0, { width: 3 * pictureHeight, height: pictureHeight }, 0.6);
  camera.width = Math.min(camera.width, 2 * Math.ceil((1.15 * camera.reach + 4 * leaf.size) * camera.zoom));
  const image = new OffscreenCanvas(camera.width, pictureHeight), pen = image.getContext('2d');
  const parts = [new Wood(plant, camera), new (plant.sketch.clothRows ? Cloth : Foliage)(plant, camera, { ...leaf, red: false })];
  for (const part of parts) part.project();
  for (let layer = 0; layer < layers; layer++) for (const part of parts) part.draw(pen, layer);
  return { image, zoom: camera.zoom, groundY: camera.groundY, copies: new Map() };
}

/** Returns a picture halved some times, and hazed by some steps. */
function copyOf({ image, copies }, halvings, haze) {
  const key = halvings * (hazeSteps + 1) + haze;
  if (!copies.has(key)) {
    const copy = new OffscreenCanvas(Math.ceil(image.width / 2 ** halvings), image.height / 2 ** halvings), pen = copy.getContext('2d');
    pen.imageSmoothingQuality = 'high';
    pen.drawImage(image, 0, 0, copy.width, copy.height);
    Object.assign(pen, { globalCompositeOperation: 'source-atop', fillStyle: `rgba(${hazeColour}, ${0.3 + 0.62 * haze / hazeSteps})` });
    pen.fillRect(0, 0, copy.width, copy.height);
    copies.set(key, copy.transferToImageBitmap());
  }
  return copies.get(key);
}

export class Neighbours {
  #stills = new Map(); // by shape
  #pictures = new Map(); // by look: a shape with a leaf
  #far = [];
  #behind = [];
  #before = [];

  addStill({ shape, sketch, pose }) {
    const plant = new Plant(sketch);
    plant.takePose(Uint8Array.from(atob(pose), letter => letter.charCodeAt(0)).buffer, 0);
    this.#stills.set(shape, plant);
  }

  /** Paints one picture that the plants lack, so that no frame takes long, and reports whether it did. */
  paintNext(plants) {
    const next = plants.find(({ look, shape, leaf }) => this.#stills.has(shape) && this.#pictures.get(look)?.leaf !== leaf);
    if (next) this.#pictures.set(next.look, { ...paint(this.#stills.get(next.shape), next.leaf), leaf: next.leaf });
    return Boolean(next);
  }

  keepOnly(plants) {
    const wanted = new Set(plants.flatMap(({ shape, look }) => [shape, look]));
    for (const kept of [this.#stills, this.#pictures]) for (const key of kept.keys()) if (!wanted.has(key)) kept.delete(key);
  }

  /** Finds where plants are seen. Their places are from the main plant's foot. */
  place(plants, camera) {
    const seen = [];
    for (const [i, { name, from, look, reach, height }] of plants.entries()) {
      const picture = this.#pictures.get(look);
      const { x, y, depth, scale } = camera.look(...from), aside = Math.abs(x - camera.width / 2) - reach * scale;
      const hides = depth < 0 && aside < 0.6 * camera.reach * camera.zoom && y - height * scale < camera.groundY - 0.5 * camera.height * camera.zoom;
      if (!picture || aside > camera.width / 2 || depth < -0.5 * camera.distance || hides && plants.length >= few) continue;
      const size = scale / picture.zoom, haze = Math.round(hazeSteps * clamp(1.4 * (1 - scale / camera.zoom)));
      const image = copyOf(picture, clamp(Math.floor(-Math.log2(size)), 0, 5), haze);
      seen.push({ name, x, y, depth, picture, image, size, wide: reach * scale, tall: height * scale, opacity: hides ? 0.4 : 1, phase: 40 * scatter(i) });
    }
    seen.sort((a, b) => b.depth - a.depth);
    const behind = seen.filter(({ depth }) => depth >= 0);
    [this.#far, this.#behind] = [behind.slice(0, -mostMoving), behind.slice(-mostMoving)];
    this.#before = seen.slice(behind.length, behind.length + mostMoving);
  }

  /** Returns the name of the plant at a point of the canvas, if there is one. */
  at(px, py) {
    return [...this.#far, ...this.#behind, ...this.#before].findLast(({ x, y, wide, tall }) => Math.abs(px - x) < 0.8 * wide && py < y && py > y - tall)?.name;
  }

  drawFar(pen) {
    this.#draw(pen, this.#far, 0, 0);
  }

  /** wind is across the view, in m/s. */
  drawNear(pen, inFront, wind, now) {
    this.#draw(pen, inFront ? this.#before : this.#behind, clamp(0.006 * wind, -0.2, 0.2), now / 1000);
  }

  #draw(pen, plants, lean, seconds) {
    for (const { x, y, picture: { image: { width, height }, groundY }, image, size, opacity, phase } of plants) {
      pen.globalAlpha = opacity;
      pen.setTransform(size, 0, -size * lean * (1 + 0.3 * Math.sin(1.7 * seconds + phase) + 0.15 * Math.sin(2.9 * seconds + 2 * phase)), size, x, y);
      pen.drawImage(image, -width / 2, -groundY, width, height);
    }
    pen.globalAlpha = 1;
    pen.resetTransform();
  }
}
