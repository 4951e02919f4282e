// One row of the panel for each type of parameter.
import { clamp, element } from './dom.js';
import { learnButton } from './learn.js';
import { link } from './link.js';
import { notation, rangeText, readValue, travelOf, valueAt } from './scale.js';
import { notify } from './status.js';

/** Returns a part of an address as words: leaves_per_edge is "Leaves per edge". */
export const wordsOf = name => name.replace(/^./, first => first.toUpperCase()).replaceAll('_', ' ').replace(/^(midi|mpe)$/i, all => all.toUpperCase());

const nameOf = ({ address, label }) => label ?? wordsOf(address.split('/').pop());
const fullName = ({ address }) => address.slice(1).split('/').map(wordsOf).join(' ');
const row = (param, ...parts) => element('div', { className: 'row', title: `${param.address}\n${param.help}` }, ...parts);
const label = param => element('label', { htmlFor: param.address }, nameOf(param));

/** Returns a typed value within its range, or null for nonsense. It tells the user of either fault. */
function takeTyped(param, name, text) {
  try {
    const value = readValue(param, text), confined = param.curve === 'circular' ? value : clamp(value, param.min, param.max);
    notify(confined === value ? '' : `${name} goes from ${rangeText(param)}, so it stops there.`);
    return confined;
  } catch ({ message }) {
    notify(`${name}: ${message}`, { fault: true });
    return null;
  }
}

/** A box for a number. It keeps what is being typed, and shows the value again if that is no number. */
function numberBox(param, name, ariaLabel, enter) {
  let shown = '', typing = false;
  const box = element('input', { ariaLabel, autocomplete: 'off', autocapitalize: 'none', spellcheck: false });
  box.onfocus = () => box.select();
  box.oninput = () => { typing = true; };
  box.onchange = box.onblur = () => {
    const typed = typing && box.value.trim() !== '' ? takeTyped(param, name, box.value) : null;
    [typing, box.value] = [false, shown];
    if (typed !== null) enter(typed);
  };
  return { box, show: text => { shown = text; if (!typing) box.value = text; } };
}

function toggle(param) {
  const box = element('input', { type: 'checkbox', role: 'switch', id: param.address, ariaLabel: fullName(param) });
  const word = element('small');
  box.onchange = () => link.set(param.address, Number(box.checked));
  link.follow(param.address, on => { [box.checked, word.textContent] = [on === 1, on ? 'On' : 'Off']; });
  return row(param, label(param), element('span', { className: 'switch' }, box, word), learnButton(param.address, fullName(param)));
}

function slider(param) {
  const { address, min, max } = param, { unit, factor, places } = notation(param), whole = param.type === 'integer';
  const range = element('input', { type: 'range', id: address, ariaLabel: fullName(param) });
  Object.assign(range, whole ? { min, max, step: 1 } : { min: 0, max: 1, step: 'any' });
  const { box, show } = numberBox(param, fullName(param), `${fullName(param)}, as a number`, typed => link.set(address, typed));
  let sliding = false;
  range.oninput = () => {
    const value = whole ? range.valueAsNumber : valueAt(param, range.valueAsNumber);
    sliding = true; // so that a step too small to show is not undone
    link.set(address, Number(value.toPrecision(4)));
    sliding = false;
  };
  range.ondblclick = () => link.set(address, ...param.usual);
  link.follow(address, value => {
    const text = (value * factor).toFixed(places);
    if (!sliding) range.value = whole ? value : travelOf(param, value);
    range.style.setProperty('--travel', travelOf(param, value));
    range.ariaValueText = `${text} ${unit}`.trim();
    show(text);
  });
  const value = element('span', { className: 'value' }, box, element('small', {}, unit));
  return row(param, label(param), range, value, learnButton(address, fullName(param)));
}

/** Offers some names, and the present one too if it is not among them. */
export function offer(select, names, present, describe = name => name) {
  const all = names.includes(present) ? names : [...names, present];
  if (all.join() !== [...select.options].map(option => option.value).join()) {
    select.replaceChildren(...all.map(name => new Option(describe(name), name)));
  }
  select.value = present;
}

function menu(param) {
  const select = element('select', { id: param.address, ariaLabel: fullName(param) });
  const describe = name => param.address === '/leaf/shape' && name.includes('/') ? 'drawn' : name;
  select.onchange = () => link.set(param.address, select.value);
  let { choices } = param;
  link.follow(param.address, name => offer(select, choices, name, describe));
  if (param.address.endsWith('/body')) {
    link.on('bodies', names => {
      choices = names;
      offer(select, choices, select.value);
    });
  }
  return row(param, label(param), select);
}

function vector(param) {
  let point = param.usual;
  const axes = ['x', 'y', 'z'].map(axis => `${fullName(param)} ${axis}`)
    .map((name, i) => numberBox(param, name, name, typed => link.set(param.address, ...point.with(i, typed))));
  link.follow(param.address, (...values) => {
    point = values;
    axes.forEach(({ show }, i) => { show(values[i].toFixed(1)); });
  });
  return row(param, element('span', {}, nameOf(param)), element('div', { className: 'vector' }, ...axes.map(({ box }) => box)));
}

export function button(param) {
  const press = element('button', { id: param.address, title: param.help, onclick: () => link.send(param.address) }, nameOf(param));
  return [press, learnButton(param.address, fullName(param))];
}

/** Returns nothing for an address that needs a gesture or more than a press. */
export function controlFor(param) {
  if (param.type === 'trigger') return param.optional ? row(param, ...button(param)) : undefined;
  if (param.type === 'integer' && param.min === 0 && param.max === 1) return toggle(param);
  return { number: slider, integer: slider, text: menu, vector }[param.type]?.(param);
}
