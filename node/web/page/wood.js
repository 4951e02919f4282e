// Branches as Kanayama draws them (1998, §4.2): a thin one is a line, and a thick one a single shaded quad.
import { layers, light } from './camera.js';
import { clamp } from './dom.js';

const thickest = 3.4; // CSS pixels that a line may be wide
const widthSteps = 2; // to a CSS pixel; lines of one width and shade are stroked together
const ambient = 0.4, diffuse = 0.6;
const bark = [158, 130, 100], straw = [150, 172, 96], metal = [200, 208, 212], haze = [24, 40, 44];
const acrossQuad = [-1, -0.5, 0, 0.5, 1]; // where it is shaded, in radii from its middle

/** Returns a segment's direction at rest, as right, up and away. */
function headingOf({ restStarts, restEnds }, i, camera) {
  const [x, y, z] = [0, 1, 2].map(axis => restEnds[3 * i + axis] - restStarts[3 * i + axis]), length = Math.hypot(x, y, z) || 1;
  return [camera.across(x, z), y, x * camera.sin + z * camera.cos].map(part => part / length);
}

/** Returns the share of its parent's length at which a segment starts. */
function seatOf({ restStarts, restEnds }, i, parent) {
  const fromParent = (points, j) => Math.hypot(...[0, 1, 2].map(axis => points[3 * j + axis] - restStarts[3 * parent + axis]));
  return clamp(fromParent(restStarts, i) / (fromParent(restEnds, parent) || 1));
}

/** Kanayama's eq. 4.2: a line is as bright as the sine of its angle to the light. */
function brightness([x, y, z]) {
  return ambient + diffuse * Math.sqrt(clamp(1 - (x * light[0] + y * light[1] + z * light[2]) ** 2));
}

/** Lambert's law on a cylinder, at some radii to the right of its middle. */
function roundness([x, y], offset) {
  const toLight = (y * light[0] - x * light[1]) / (Math.hypot(x, y) || 1);
  return 0.3 + 1.05 * Math.max(offset * toLight - Math.sqrt(1 - offset * offset) * light[2], 0);
}

export class Wood {
  constructor(plant, camera) {
    const { parents, radii, segmentCount } = plant;
    Object.assign(this, { plant, camera });
    this.ends = new Float32Array(4 * segmentCount); // x and y of each start and end, on the canvas
    this.heirs = new Int32Array(segmentCount).fill(-1); // the thickest child at each segment's end, which it runs into
    this.seats = Float32Array.from(parents, (parent, i) => parent < 0 ? 0 : seatOf(plant, i, parent));
    this.slices = Array.from({ length: layers }, () => ({ lines: new Map(), quads: [] }));
    const base = plant.sketch.clothRows ? metal : radii[0] < 0.003 ? straw : bark;

    parents.forEach((parent, i) => {
      if (this.seats[i] > 0.99 && (this.heirs[parent] < 0 || radii[i] > radii[this.heirs[parent]])) this.heirs[parent] = i;
      const { layer, scale } = camera.lookAt(plant.restEnds, i), { lines, quads } = this.slices[layer];
      const width = 2 * radii[i] * scale / camera.ratio, heading = headingOf(plant, i, camera), near = 0.6 + 0.4 * layer / (layers - 1);
      const colour = level => `rgb(${base.map((c, j) => Math.round(near * level * c + (1 - near) * haze[j]))})`;
      if (width > thickest) {
        quads.push({ i, scale, shades: acrossQuad.map(sine => colour(roundness(heading, sine))) });
        return;
      }
      const lineWidth = Math.max(Math.round(width * widthSteps) / widthSteps, 1) * camera.ratio;
      const style = { lineWidth, strokeStyle: colour(Math.round(5 * brightness(heading)) / 6.5) };
      const key = JSON.stringify(style);
      if (!lines.has(key)) lines.set(key, { style, members: [] });
      lines.get(key).members.push(i);
    });
  }

  project() {
    const { plant, camera, ends } = this;
    for (let i = 0; i < plant.segmentCount; i++) {
      const parent = 4 * plant.parents[i], seat = this.seats[i];
      if (parent < 0) camera.lookAt(plant.restStarts, i);
      ends[4 * i] = parent < 0 ? camera.x : ends[parent] + seat * (ends[parent + 2] - ends[parent]);
      ends[4 * i + 1] = parent < 0 ? camera.y : ends[parent + 1] + seat * (ends[parent + 3] - ends[parent + 1]);
      camera.lookAt(plant.points, i);
      ends[4 * i + 2] = camera.x;
      ends[4 * i + 3] = camera.y;
      if (plant.isLost(i) && !plant.isLost(plant.parents[i])) ends.copyWithin(4 * i, 4 * i + 2, 4 * i + 4); // torn from its parent
    }
  }

  draw(pen, layer) {
    const { ends } = this, { lines, quads } = this.slices[layer];
    for (const { style, members } of lines.values()) {
      Object.assign(pen, style).beginPath();
      for (const i of members) {
        pen.moveTo(ends[4 * i], ends[4 * i + 1]);
        pen.lineTo(ends[4 * i + 2], ends[4 * i + 3]);
      }
      pen.stroke();
    }
    for (let i = quads.length - 1; i >= 0; i--) this.#drawQuad(pen, quads[i]); // a parent covers its children's feet
  }

  #heading(i) {
    const dx = this.ends[4 * i + 2] - this.ends[4 * i], dy = this.ends[4 * i + 3] - this.ends[4 * i + 1], length = Math.hypot(dx, dy) || 1;
    return [dx / length, dy / length];
  }

  /** Returns half the edge on which a segment meets its heir. */
  #joint(i, scale) {
    const { radii } = this.plant, heir = this.heirs[i] < 0 ? i : this.heirs[i];
    const [ax, ay] = this.#heading(i), [bx, by] = this.#heading(heir);
    const reach = scale * (radii[i] + radii[heir]) / 2 / (Math.hypot(ax + bx, ay + by) || 1);
    return [-(ay + by) * reach, (ax + bx) * reach];
  }

  #drawQuad(pen, { i, scale, shades }) {
    const [x0, y0, x1, y1] = this.ends.subarray(4 * i, 4 * i + 4), [ux, uy] = this.#heading(i), parent = this.plant.parents[i];
    const half = scale * this.plant.radii[i], flare = parent < 0 ? 1.25 : 1;
    const [ax, ay] = this.heirs[parent] === i ? this.#joint(parent, scale) : [-uy * half * flare, ux * half * flare];
    const [bx, by] = this.#joint(i, scale);
    pen.fillStyle = pen.createLinearGradient(x0 + uy * half, y0 - ux * half, x0 - uy * half, y0 + ux * half);
    for (const [stop, offset] of acrossQuad.entries()) pen.fillStyle.addColorStop((1 + offset) / 2, shades[stop]);
    pen.beginPath(); // a pixel too long, to close the seam
    pen.moveTo(x0 + ax, y0 + ay);
    pen.lineTo(x1 + bx + ux, y1 + by + uy);
    pen.lineTo(x1 - bx + ux, y1 - by + uy);
    pen.lineTo(x0 - ax, y0 - ay);
    pen.fill();
  }

  /** Returns the spot that looks nearest to a point of the canvas: a segment, a share of its length, and their place. */
  nearest(x, y) {
    let best = null;
    for (let segment = 0; segment < this.plant.segmentCount; segment++) {
      if (this.plant.isLost(segment)) continue;
      const [x0, y0, x1, y1] = this.ends.subarray(4 * segment, 4 * segment + 4), dx = x1 - x0, dy = y1 - y0;
      const share = clamp(((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy || 1));
      const gap = Math.hypot(x0 + share * dx - x, y0 + share * dy - y) - this.plant.radii[segment] * this.camera.zoom;
      if (!best || gap < best.gap) best = { segment, share, gap };
    }
    return best && { ...best, wood: this, place: this.#inWorld(best) };
  }

  onCanvas({ segment, share }) {
    const [x0, y0, x1, y1] = this.ends.subarray(4 * segment, 4 * segment + 4);
    return { x: x0 + share * (x1 - x0), y: y0 + share * (y1 - y0) };
  }

  /** The node finds a branch by its place at rest. */
  #inWorld({ segment, share }) {
    const { foot, restStarts, restEnds } = this.plant;
    return foot.map((x, axis) => x + (1 - share) * restStarts[3 * segment + axis] + share * restEnds[3 * segment + axis]);
  }
}
