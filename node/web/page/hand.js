// A click strikes the plant, and a drag shakes it. So do Enter and the arrow keys.
import { arrows, onDrag } from './dom.js';
import { link } from './link.js';

const slop = 6; // CSS pixels that a click may wander
const aim = 20; // CSS pixels from the main plant's wood, past which a click may be meant for another plant
const keyReach = 0.12; // of the plant's height
const ringTime = 600; // ms

export class Hand {
  #grip = null; // the wood that is held, and the spot on it
  #offset = { x: 0, y: 0 }; // canvas pixels
  #rings = [];

  /** scene has the present camera and wood, which change with the plant. */
  constructor(canvas, scene) {
    this.scene = scene;
    this.#followPointer(canvas);
    this.#followKeys(canvas);
    link.on('/state/strike', (velocity, ...at) => {
      this.#rings = [...this.#rings.slice(-15), { velocity, at, born: performance.now() }];
    });
  }

  #followPointer(canvas) {
    let pressed = null, spot = null;
    onDrag(canvas, {
      start: at => {
        const { wood } = this.scene;
        [pressed, spot] = [at, wood?.nearest(at.x * wood.camera.ratio, at.y * wood.camera.ratio)];
      },
      move: at => {
        const dx = at.x - pressed.x, dy = at.y - pressed.y, ratio = spot?.wood.camera.ratio;
        if (spot && (this.#grip || Math.hypot(dx, dy) > slop)) this.#pull(spot, dx * ratio, dy * ratio);
      },
      end: lifted => {
        const { camera, neighbours } = this.scene;
        const other = spot?.gap > aim * camera?.ratio && neighbours.at(pressed.x * camera.ratio, pressed.y * camera.ratio);
        if (lifted && !this.#grip) {
          if (other) link.send(`/plant/${other}/strike`);
          else this.#strike(spot);
        }
        this.#release();
      },
    });
  }

  #followKeys(canvas) {
    const down = new Set();
    const spotAt = share => {
      const { wood } = this.scene, camera = wood?.camera;
      return wood?.nearest(camera.width / 2, camera.groundY - share * camera.height * camera.zoom);
    };
    const pull = () => {
      const spot = this.#grip?.spot ?? spotAt(0.7);
      if (down.size === 0 || !spot) return this.#release();
      const { height, zoom } = spot.wood.camera;
      const sum = axis => keyReach * height * zoom * [...down].reduce((total, key) => total + arrows[key][axis], 0);
      this.#pull(spot, sum(0), -sum(1));
    };
    canvas.onkeydown = event => {
      const strikes = event.key === 'Enter' || event.key === ' ';
      if (!strikes && !arrows[event.key]) return;
      event.preventDefault();
      if (event.repeat) return;
      if (strikes) return this.#strike(spotAt(0.25));
      down.add(event.key);
      pull();
    };
    canvas.addEventListener('keyup', ({ key }) => down.delete(key) && pull());
    canvas.onblur = () => {
      down.clear();
      this.#release();
    };
  }

  #strike(spot) {
    if (spot) link.send('/strike/at', ...spot.place);
  }

  #pull(spot, dx, dy) {
    if (!this.#grip) {
      this.#grip = { spot, from: spot.wood.onCanvas(spot) };
      link.send('/grab', ...spot.place);
    }
    this.#offset = { x: dx, y: dy };
    link.send('/grab/move', ...spot.wood.camera.unproject(dx, dy));
  }

  #release() {
    if (this.#grip) link.send('/release');
    this.#grip = null;
  }

  draw(pen, now) {
    const { camera, plant } = this.scene;
    const circle = ({ x, y }, radius) => {
      pen.moveTo(x + radius * camera.ratio, y);
      pen.arc(x, y, radius * camera.ratio, 0, 2 * Math.PI);
    };
    Object.assign(pen, { strokeStyle: '#f0bf6a', lineWidth: 1.5 * camera.ratio });
    for (const { velocity, at, born } of this.#rings.filter(ring => now - ring.born < ringTime)) {
      const age = (now - born) / ringTime;
      pen.globalAlpha = (1 - age) ** 2;
      pen.beginPath();
      circle(camera.look(...at.map((x, axis) => x - plant.foot[axis])), 6 + 60 * velocity * Math.sqrt(age));
      pen.stroke();
    }
    pen.globalAlpha = 1;
    if (this.#grip?.spot.wood !== this.scene.wood) return;
    const { spot, from } = this.#grip, held = spot.wood.onCanvas(spot), hand = { x: from.x + this.#offset.x, y: from.y + this.#offset.y };
    pen.beginPath();
    circle(held, 3);
    circle(hand, 10);
    pen.moveTo(held.x, held.y);
    pen.lineTo(hand.x, hand.y);
    pen.stroke();
  }
}
