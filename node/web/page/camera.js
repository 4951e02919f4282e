// A view of the whole plant, turned the way that the listener faces, in canvas pixels.
import { clamp } from './dom.js';

/** The way to the light, as right, up and away. */
export const light = [-0.62, 0.66, -0.42];

/** The plant is drawn in this many slices, from the back. */
export const layers = 8;

/** A scene of no more plants is shown whole. A larger one is cut open in front of the main plant. */
export const few = 12;

const headroom = 76, footroom = 52; // CSS pixels, for the readouts and the caption

export class Camera {
  x = 0; // of the point last looked at
  y = 0;
  depth = 0; // m beyond the foot
  scale = 0; // pixels in a metre there

  /** It frames some points. yaw is clockwise from ahead, in radians; ratio is canvas pixels in a CSS pixel.
   * It steps back, within limits, to take in other plants. */
  constructor(points, yaw, canvas, ratio, others = []) {
    const most = (least, measure) => {
      for (let i = 0; i < points.length / 3; i++) least = Math.max(least, measure(i));
      return least;
    };
    const height = most(0.3, i => points[3 * i + 1]), reach = most(0.2, i => Math.hypot(points[3 * i], points[3 * i + 2]));
    const pitch = clamp(0.3 * reach / height - 0.1, 0.06, 0.2); // low plants are seen from above
    Object.assign(this, { height, reach, ratio, pitch, sin: Math.sin(yaw), cos: Math.cos(yaw), distance: 4 * Math.max(height, 2 * reach) });

    Object.assign(this, { zoom: 1, width: 0, groundY: 0 }); // to measure in metres
    const above = most(0.3, i => -this.lookAt(points, i).y), below = most(0, i => this.lookAt(points, i).y);
    const aside = most(0.2, i => Math.abs(this.lookAt(points, i).x));
    const room = Math.max(canvas.height - (headroom + footroom) * ratio, canvas.height / 2);
    const alone = Math.min(0.94 * room / (above + below), 0.41 * canvas.width / aside);
    const holding = others.map(({ from: [x, y, z], reach, height }) => {
      const top = this.look(x, y + height, z);
      return Math.min(0.46 * canvas.width / (Math.abs(top.x) + reach * top.scale), 0.8 * room / Math.max(-top.y, 0));
    });
    this.zoom = Math.max(Math.min(alone, ...holding), alone / (others.length < few ? 4 : 1.7));
    this.groundY = canvas.height - footroom * ratio - below * this.zoom - (others.length < few ? 0.3 : 0.15) * (room - (above + below) * this.zoom);
    [this.width, this.bottom] = [canvas.width, canvas.height];
  }

  /** Looks at a point. The result stays in the camera, so that a frame makes no garbage. */
  look(x, y, z) {
    this.depth = x * this.sin + z * this.cos;
    this.scale = this.zoom / Math.max(1 + this.depth / this.distance, 0.2);
    this.x = this.width / 2 + this.across(x, z) * this.scale;
    this.y = this.groundY - (y + this.pitch * this.depth) * this.scale;
    return this;
  }

  lookAt(points, i) {
    return this.look(points[3 * i], points[3 * i + 1], points[3 * i + 2]);
  }

  across(x, z) {
    return x * this.cos - z * this.sin;
  }

  /** The slice of the point last looked at. */
  get layer() {
    return clamp(Math.floor(layers * (0.5 - 0.5 * this.depth / this.reach)), 0, layers - 1);
  }

  /** Returns the move in the world, in metres, that looks like one on the canvas. */
  unproject(dx, dy) {
    return [dx * this.cos, -dy, -dx * this.sin].map(pixels => pixels / this.zoom);
  }
}
