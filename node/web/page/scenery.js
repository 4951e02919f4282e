// What stands still behind the plant: a sky at dusk, hills, the ground and a rule. And the air, which moves.
import { scatter } from './sprites.js';

const streaks = 36;
const fallSpeed = 7; // m/s, of a raindrop
const swayTime = 0.5; // s

function shaded(gradient, stops) {
  for (const [at, colour] of Object.entries(stops)) gradient.addColorStop(at, colour);
  return gradient;
}

function glow(pen, x, y, wide, high, colour, opacity) {
  pen.setTransform(wide, 0, 0, high, x, y);
  const faded = share => `rgba(${colour}, ${share * opacity})`;
  pen.fillStyle = shaded(pen.createRadialGradient(0, 0, 0, 0, 0, 1), { 0: faded(1), 0.35: faded(0.5), 0.7: faded(0.12), 1: faded(0) });
  pen.fillRect(-1, -1, 2, 2);
  pen.resetTransform();
}

function hills(pen, { width, bottom }, horizon, rise, phase, colour) {
  pen.beginPath();
  pen.moveTo(0, bottom);
  for (let step = 0; step <= 100; step++) {
    const along = phase + step / 100 * width / bottom;
    pen.lineTo(step / 100 * width, horizon - rise * bottom * (1 + 0.6 * Math.sin(4.1 * along) + 0.25 * Math.sin(10.7 * along) + 0.07 * Math.sin(27 * along)));
  }
  pen.lineTo(width, bottom);
  pen.fillStyle = colour;
  pen.fill();
}

function rule(pen, { width, height, zoom, groundY, ratio }) {
  const step = [0.25, 0.5, 1, 2, 5, 10].find(metres => height / metres <= 6) ?? 20;
  Object.assign(pen, { fillStyle: '#b8c8c299', font: `${10 * ratio}px Inter, system-ui, sans-serif`, textAlign: 'right', textBaseline: 'middle' });
  for (let metres = 0; metres < height + step / 2; metres += step) {
    const y = Math.round(groundY - metres * zoom);
    pen.fillRect(width - 10 * ratio, y, 10 * ratio, ratio);
    pen.fillText(`${metres} m`, width - 16 * ratio, y);
  }
}

export function paintScenery(pen, camera, neighbours) {
  const { width, bottom, groundY, zoom, reach, pitch, distance } = camera;
  const horizon = groundY - Math.max(0.06 * bottom + 1.5 * pitch * reach * zoom, neighbours ? pitch * distance * zoom : 0);
  pen.fillStyle = shaded(pen.createLinearGradient(0, 0, 0, horizon), { 0: '#0d1820', 0.55: '#16292f', 1: '#2f4543' });
  pen.fillRect(0, 0, width, bottom);
  glow(pen, 0.16 * width, horizon, 0.7 * width, 0.5 * bottom, '240, 180, 104', 0.42);
  hills(pen, camera, horizon, 0.045, 2.4, '#263b3c');
  hills(pen, camera, horizon, 0.018, 0.7, '#1c2f30');
  pen.fillStyle = shaded(pen.createLinearGradient(0, horizon, 0, bottom), { 0: '#1c2f30', 0.3: '#182823', 1: '#0e1715' });
  pen.fillRect(0, horizon, width, bottom);
  glow(pen, width / 2, groundY, 2 * reach * zoom, (0.08 + 1.8 * pitch) * reach * zoom, '130, 165, 96', 0.2);
  glow(pen, width / 2 + 0.2 * reach * zoom, groundY, 1.1 * reach * zoom, 1.1 * pitch * reach * zoom, '4, 10, 10', 0.75);
  if (neighbours) neighbours.drawFar(pen);
  else rule(pen, camera); // it holds only at the main plant's distance
}

/** Faint streaks that drift with the wind at the listener, and the rain. */
export class Air {
  wind = [0, 0, 0];
  rain = 0; // mm/h
  #drift = 0;
  #fall = 0;
  #steady = 0;

  /** Returns the wind across the view in m/s, smoothed as a crown's weight would smooth it. */
  across(camera, seconds) {
    this.#steady += (camera.across(this.wind[0], this.wind[2]) - this.#steady) * (1 - Math.exp(-seconds / swayTime));
    return this.#steady;
  }

  draw(pen, camera, seconds) {
    const speed = camera.across(this.wind[0], this.wind[2]) / 28; // widths of the view a second
    this.#drift += speed * seconds;
    Object.assign(pen, { strokeStyle: '#cfe3dc12', lineWidth: camera.ratio }).beginPath();
    for (let i = 0; i < streaks; i++) {
      const along = scatter(2 * i) + this.#drift * (0.6 + 0.8 * scatter(2 * i + 1));
      const x = (1.4 * (along - Math.floor(along)) - 0.2) * camera.width, y = (i + 0.5) / streaks * camera.groundY;
      pen.moveTo(x, y);
      pen.lineTo(x - 0.12 * speed * camera.width, y);
    }
    pen.stroke();
    this.#drawRain(pen, camera, seconds);
  }

  #drawRain(pen, { width, bottom, ratio }, seconds) {
    const slant = this.#steady / fallSpeed / 2, length = 0.03 * bottom / Math.hypot(slant, 1), wrap = x => x - Math.floor(x);
    this.#fall += 1.4 * seconds;
    Object.assign(pen, { strokeStyle: '#b4d2f04d', lineWidth: ratio }).beginPath();
    for (let i = 0; i < 40 * Math.sqrt(this.rain); i++) {
      const fallen = scatter(3 * i) + this.#fall * (0.8 + 0.4 * scatter(3 * i + 1)), y = wrap(fallen) * bottom;
      const x = wrap(scatter(3 * i + 2) + 0.618 * Math.floor(fallen) + slant * y / width) * width;
      pen.moveTo(x, y);
      pen.lineTo(x + slant * length, y + length);
    }
    pen.stroke();
  }
}
