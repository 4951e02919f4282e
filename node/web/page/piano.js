// An octave of keys, for the body and for chimes that take the notes held. Fingers, the mouse and the letter keys play it.
import { byId, clamp, element } from './dom.js';
import { link } from './link.js';

const names = ['C', 'C♯', 'D', 'D♯', 'E', 'F', 'F♯', 'G', 'G♯', 'A', 'A♯', 'B'];
const letters = [...'AWSEDFTGYHUJK'].map(letter => `Key${letter}`); // by their places, as in most DAWs
const lowestC = 24, highestC = 96;
const usualVelocity = 0.8;

const down = new Map(); // the pitch that each finger or letter holds
const latched = new Set();
let keys = [], bottom = 60, holding = false;

const sounds = pitch => latched.has(pitch) || [...down.values()].includes(pitch);

function show() {
  keys.forEach((key, step) => {
    const pitch = bottom + step, name = `${names[pitch % 12]}${Math.floor(pitch / 12) - 1}`;
    Object.assign(key, { ariaLabel: name, ariaPressed: sounds(pitch), textContent: step % 12 === 0 ? name : '' });
  });
}

function press(by, step, velocity = usualVelocity) {
  const pitch = bottom + step;
  if (down.get(by) === pitch) return;
  lift(by);
  const unlatches = latched.delete(pitch);
  if (!unlatches && !sounds(pitch)) link.send('/note', pitch, velocity);
  if (!unlatches && holding) latched.add(pitch);
  down.set(by, pitch);
  show();
}

function lift(by) {
  const pitch = down.get(by);
  if (down.delete(by) && !sounds(pitch)) link.send('/note', pitch, 0);
  show();
}

function hold(on) {
  byId('hold').ariaPressed = holding = on;
  for (const pitch of latched) {
    latched.delete(pitch);
    if (!sounds(pitch)) link.send('/note', pitch, 0);
  }
  show();
}

function shift(octaves) {
  bottom = clamp(bottom + 12 * octaves, lowestC, highestC);
  show();
}

function followPointers(piano) {
  const play = ({ pointerId, clientX, clientY }) => {
    const key = document.elementFromPoint(clientX, clientY), { top, height } = key?.getBoundingClientRect() ?? {};
    if (keys.includes(key)) press(pointerId, keys.indexOf(key), Number((0.3 + 0.7 * clamp((clientY - top) / height)).toFixed(2))); // harder near the front
  };
  piano.onpointerdown = event => {
    if (event.button !== 0) return;
    piano.setPointerCapture(event.pointerId);
    play(event);
  };
  piano.onpointermove = event => down.has(event.pointerId) && play(event);
  piano.onlostpointercapture = ({ pointerId }) => lift(pointerId);
  piano.oncontextmenu = event => event.preventDefault(); // a long press is a long note
}

function followLetters() {
  addEventListener('keydown', event => {
    const { code, target } = event, takesLetters = target.matches('select, input:not([type="range"], [type="checkbox"])');
    if (takesLetters || event.repeat || event.ctrlKey || event.metaKey || event.altKey) return;
    if (letters.includes(code)) press(code, letters.indexOf(code));
    else if (code === 'KeyZ' || code === 'KeyX') shift(code === 'KeyZ' ? -1 : 1);
    else if (keys.includes(target) && (code === 'Space' || code === 'Enter')) press(code, keys.indexOf(target));
  });
  addEventListener('keyup', ({ code }) => lift(code));
  addEventListener('blur', () => [...down.keys()].forEach(lift));
}

export function startPiano() {
  let whites = 0;
  keys = letters.map((code, step) => {
    const sharp = names[step % 12].includes('♯'), key = element('button', { className: sharp ? 'sharp' : '', title: `Letter ${code.at(-1)}` });
    key.style.setProperty('--after', sharp ? whites : whites++);
    return key;
  });
  byId('piano').append(...keys);
  followPointers(byId('piano'));
  followLetters();
  byId('octave-down').onclick = () => shift(-1);
  byId('octave-up').onclick = () => shift(1);
  byId('hold').onclick = () => hold(!holding);
  byId('/panic').addEventListener('click', () => hold(false));
  link.on('online', () => hold(false)); // the node has let go of this page's keys
  show();
}
