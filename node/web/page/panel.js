// Matsuura's panel (2023, §3.2): a group of controls for each branch of the table. What follows says only where a control
// stands, if the table has it.
import { button, controlFor, wordsOf } from './controls.js';
import { windDial } from './dial.js';
import { byId, element } from './dom.js';
import { leafGrid } from './leafgrid.js';
import { link } from './link.js';

const first = { '/wind/strength': 'Wind', '/leaf/size': 'Leaf size', '/rain/rate': 'Rain', '/wind/gust': 'Gust', '/strike': 'Strike' };
const labels = { '/tree/leaves_per_edge': 'Leaves per twig', '/tree/levels': 'Forks', '/midi/fine': '14-bit CCs', '/midi/wind': 'Wheel wind', '/master/gain': 'Master' };
const leading = ['wind', 'chime', 'leaf', 'mix', 'tree']; // the rest follow in the table's order
const sharedGroups = { master: 'mix', quality: 'mix', break: 'wood', '/tree/restore': 'wood', space: 'listener' };
const placedElsewhere = /^\/(plant|preset|release|panic)\b/;

function placeFirst(table) {
  const presses = element('div', { className: 'presses' });
  for (const [address, label] of Object.entries(first)) {
    const param = table.get(address);
    if (param?.type === 'trigger') presses.append(...button({ ...param, label }));
    else if (param) byId('first').append(controlFor({ ...param, label }));
  }
  byId('first').append(presses);
}

export function buildPanel({ params, outlines }) {
  const table = new Map(params.map(param => [param.address, param]));
  const isAxis = address => table.get(address.replace(/\/\w+$/, ''))?.type === 'vector';
  const groups = new Map(leading.map(name => [name, []])), besideGrid = [];
  groups.get('wind').push(windDial());
  placeFirst(table);
  byId('panic').append(...button(table.get('/panic')));
  for (const param of params) {
    const { address } = param, control = !(address in first || placedElsewhere.test(address) || isAxis(address)) && controlFor({ ...param, label: labels[address] });
    if (!control) continue;
    const branch = address.split('/')[1], name = sharedGroups[address] ?? sharedGroups[branch] ?? branch;
    if (address === '/strike/body') byId('keys').append(control);
    else if (branch === 'leaf' && param.type === 'text') besideGrid.push(control);
    else groups.set(name, [...groups.get(name) ?? [], control]);
  }
  groups.get('leaf').unshift(leafGrid(outlines, besideGrid));
  for (const [name, controls] of groups) {
    byId('groups').append(element('section', { className: 'group', ariaLabel: wordsOf(name) }, element('h2', {}, wordsOf(name)), ...controls));
  }
  dimIdle();
}

/** Fades the controls that have no effect on the present plants. */
function dimIdle() {
  const dim = (address, idle) => byId(address)?.closest('.row')?.classList.toggle('idle', idle);
  const now = {};
  for (const part of ['kind', 'species']) {
    link.follow(`/tree/${part}`, name => {
      now[part] = name;
      const grown = now.species !== 'none', forks = !grown && ['tall', 'shrub', 'none'].includes(now.kind);
      for (const address of ['/tree/levels', '/tree/branching']) dim(address, !forks);
      dim('/tree/age', !grown);
    });
  }
}
