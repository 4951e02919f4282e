// MIDI learn. While it is on, each control shows its CC, and a press there waits for the next controller to move.
import { byId, element } from './dom.js';
import { link } from './link.js';
import { notify } from './status.js';

const askPeriod = 250; // ms, as the node tells of a binding only when asked
const controls = new Map();
let waiting = null;

export function learnButton(address, name) {
  const button = element('button', { className: 'cc', id: `learn${address}` });
  button.onclick = () => wait(waiting === address ? null : address);
  button.onkeydown = ({ key }) => {
    if (key !== 'Delete' && key !== 'Backspace') return;
    wait(null);
    link.send('/midi/bind', address, 0);
    askForAll();
  };
  controls.set(address, { button, name, cc: null });
  return button;
}

function show() {
  for (const [address, { button, name, cc }] of controls) {
    const text = address === waiting ? 'Move…' : cc ? `CC ${cc}` : 'Learn';
    if (text !== button.textContent) Object.assign(button, { textContent: text, ariaLabel: `${name}: ${text}`, ariaPressed: address === waiting });
  }
}

function wait(address) {
  if (address !== waiting) link.send('/midi/learn', address ?? 'none');
  waiting = address;
  show();
}

function askForAll() {
  if (document.body.classList.contains('learning')) for (const address of controls.keys()) link.send('/midi/bind', address);
}

function setMode(on) {
  byId('learn').ariaPressed = document.body.classList.toggle('learning', on);
  if (on) notify('Press the button beside a control, then move a knob on your MIDI controller.', { seconds: 5 });
  wait(null);
  askForAll();
}

export function startLearning() {
  show();
  byId('learn').onclick = () => setMode(byId('learn').ariaPressed !== 'true');
  addEventListener('keydown', ({ key }) => key === 'Escape' && setMode(false));
  setInterval(() => waiting && link.send('/midi/bind', waiting), askPeriod);
  link.on('online', () => setMode(false));
  link.on('/preset', askForAll);
  link.on('/midi/bind', (address, cc) => {
    const control = controls.get(address), learnt = address === waiting && control.cc !== null && cc !== control.cc;
    control.cc = cc;
    if (learnt) {
      waiting = null;
      notify(`${control.name} follows CC ${cc}.`);
      askForAll(); // another control may have lost it
    }
    show();
  });
}
