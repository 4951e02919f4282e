// The sound scrolls from right to left, with a pixel for each column and band that the node sends.
import { byId, element, oncePerFrame } from './dom.js';
import { link } from './link.js';

const seconds = 12;
const ticks = { 100: '100 Hz', 1000: '1 kHz', 10000: '10 kHz' };
const colours = { 0: '#0b1012', 0.25: '#0d1a21', 0.42: '#12333d', 0.55: '#1f5d58', 0.66: '#4f9468', 0.76: '#b5d67a', 0.87: '#f6dc8e', 1: '#fff' };

function palette() {
  const pen = element('canvas', { width: 256, height: 1 }).getContext('2d');
  pen.fillStyle = pen.createLinearGradient(0, 0, 256, 0);
  for (const [at, colour] of Object.entries(colours)) pen.fillStyle.addColorStop(at, colour);
  pen.fillRect(0, 0, 256, 1);
  return new Uint32Array(pen.getImageData(0, 0, 256, 1).data.buffer);
}

export function startSpectrogram({ bands, low, high, perSecond }) {
  const width = seconds * perSecond, canvas = Object.assign(byId('spectrogram'), { width, height: bands });
  const image = new ImageData(width, bands), shades = palette(), pixels = new Uint32Array(image.data.buffer).fill(shades[0]);
  for (const [hz, text] of Object.entries(ticks)) {
    const tick = element('span', { className: 'tick', ariaHidden: true, hidden: hz > 0.8 * high }, text);
    tick.style.bottom = `${100 * Math.log(hz / low) / Math.log(high / low)}%`;
    canvas.after(tick);
  }
  const paint = oncePerFrame(() => canvas.getContext('2d').putImageData(image, 0, 0));
  link.on('spectrum', data => {
    const levels = new Uint8Array(data, 1), count = levels.length / bands;
    pixels.copyWithin(0, count);
    levels.forEach((level, i) => { pixels[(bands - i % bands) * width - count + Math.floor(i / bands)] = shades[level]; });
    paint();
  });
}
