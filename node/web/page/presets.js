// Presets are loaded and saved by name. The node decides where they are kept.
import { offer } from './controls.js';
import { byId } from './dom.js';
import { link } from './link.js';
import { notify } from './status.js';

export function startPresets() {
  const menu = byId('preset'), box = byId('save-name');
  let names = [], present = '';
  link.on('presets', list => {
    names = list;
    offer(menu, names, present);
  });
  link.follow('/preset', name => {
    present = name;
    offer(menu, names, present);
  });
  menu.onchange = () => link.set('/preset', menu.value);

  byId('save').onsubmit = event => {
    event.preventDefault();
    const name = box.value.trim();
    if (name.toLowerCase() === present || !names.includes(name.toLowerCase()) || confirm(`Save over ${name}?`)) link.send('/preset/save', name);
  };
  link.on('/preset/save', name => {
    box.value = '';
    notify(`Saved as ${name}.`);
  });
}
