// A plant as the node tells of it: a sketch once, then poses, between which it glides. Lengths are metres from its foot.

const headerBytes = 16;
const calmTime = 250; // ms over which a leaf's mean place is taken
const gravity = 9.8; // m/s²
const lyingHeight = 0.12; // of the height that it fell from, so that a fallen limb is not quite flat

const bitOf = (bytes, i) => (bytes[i >> 3] >> (i & 7) & 1) === 1;

export class Plant {
  posed = false;
  foot = [0, 0, 0];
  #arrived = 0;
  #period = 40; // ms between poses
  #moved = 0;
  #fallen = new Map(); // where and when each point that has broken off began to fall

  constructor(sketch) {
    const metres = points => Float32Array.from(points ?? [], x => x * sketch.unit);
    this.sketch = sketch;
    this.parents = sketch.parents ?? [];
    this.radii = sketch.radii ?? [];
    this.restStarts = metres(sketch.starts);
    this.restEnds = metres(sketch.ends);
    this.towards = Float32Array.from(sketch.towards ?? [], x => x / 100);
    this.segmentCount = this.parents.length;
    this.leafCount = this.towards.length / 3;

    // The segments' ends, and then the leaves' middles.
    this.points = new Float32Array(3 * (this.segmentCount + this.leafCount));
    this.from = this.points.slice();
    this.to = this.points.slice();
    this.leaves = this.points.subarray(3 * this.segmentCount);
    this.calmLeaves = this.leaves.slice();
  }

  takePose(data, now) {
    this.foot = [...new Float32Array(data, 4, 3)];
    new Int16Array(data, headerBytes, this.to.length).forEach((x, i) => { this.to[i] = x * this.sketch.unit; });
    this.touching = new Uint8Array(data, headerBytes + 2 * this.to.length);
    this.#takeLost(this.touching.subarray(Math.ceil(this.leafCount / 8)), now);
    if (this.posed) {
      this.#period += 0.2 * (Math.min(now - this.#arrived, 300) - this.#period);
    } else {
      this.points.set(this.to);
      this.calmLeaves.set(this.leaves);
      this.firstLeaves = this.leaves.slice();
    }
    this.from.set(this.points);
    [this.posed, this.#arrived] = [true, now];
  }

  #takeLost(lost, now) {
    if (lost.length === 0) return this.#fallen.clear();
    for (let i = 0; i < this.segmentCount + this.leafCount; i++) {
      if (!bitOf(lost, i)) this.#fallen.delete(i);
      else if (!this.isLost(i)) this.#fallen.set(i, { place: (this.posed ? this.points : this.to).slice(3 * i, 3 * i + 3), since: this.posed ? now : -Infinity });
    }
  }

  isLost(point) {
    return this.#fallen.has(point);
  }

  moveTo(now) {
    const { points, from, to, leaves, calmLeaves } = this;
    const share = Math.min((now - this.#arrived) / (1.2 * this.#period), 1); // a little slow, so that a late pose makes no halt
    for (let i = 0; i < points.length; i++) points[i] = from[i] + share * (to[i] - from[i]);
    for (const [i, { place: [x, y, z], since }] of this.#fallen) {
      points.set([x, Math.max(y - gravity / 2 * ((now - since) / 1000) ** 2, lyingHeight * y), z], 3 * i);
    }
    const settling = 1 - Math.exp((this.#moved - now) / calmTime);
    for (let i = 0; i < leaves.length; i++) calmLeaves[i] += settling * (leaves[i] - calmLeaves[i]);
    this.#moved = now;
  }

  touches(leaf) {
    return bitOf(this.touching, leaf) && !this.isLost(this.segmentCount + leaf);
  }

  /** Returns points that the view has to hold: the wood at rest, leaves for twigs that were left out, and all round a flagpole. */
  outline() {
    const points = [...this.restStarts, ...this.restEnds, ...this.segmentCount < this.sketch.segments ? this.firstLeaves : []];
    if (this.sketch.clothRows) {
      const top = this.restEnds.at(-2), fly = Math.hypot(this.leaves[0], this.leaves[1] - top, this.leaves[2]) * this.leafCount / this.sketch.clothRows;
      points.push(fly, top, fly, -fly, top, -fly);
    }
    return points;
  }
}
