// How a parameter's range is laid along a slider, by the curve that the table gives it, and how its value is written.
import { clamp } from './dom.js';

export function valueAt({ curve, min, max }, travel) {
  if (curve === 'logarithmic') return min * (max / min) ** travel;
  if (curve === 'volume') return Math.max(40 * Math.log10(travel) + max, min);
  if (curve === 'circular') return Math.min(travel * max, max - 1); // the far end would wrap to the near one
  return min + travel * (max - min);
}

export function travelOf({ curve, min, max }, value) {
  if (curve === 'logarithmic') return clamp(Math.log(value / min) / Math.log(max / min));
  if (curve === 'volume') return value > min ? clamp(10 ** ((value - max) / 40)) : 0;
  return clamp((value - min) / (max - min));
}

/** Returns the unit that a parameter is shown in, the factor to it, and its decimal places. */
export function notation({ type, unit, max }) {
  if (unit === 'm' && max < 0.01) return { unit: 'mm', factor: 1000, places: 2 };
  if (unit === 'm' && max < 1) return { unit: 'cm', factor: 100, places: 1 };
  const short = { degrees: '°', semitones: 'st', years: 'yr' }[unit] ?? unit;
  return { unit: short, factor: 1, places: type === 'integer' || max > 100 ? 0 : max > 2 ? 1 : 2 };
}

/** The units that may be typed for each of the table's, with their worth in it. */
const kindred = {
  'm/s': { 'km/h': 1 / 3.6, kph: 1 / 3.6, mph: 0.44704, kn: 1852 / 3600, kt: 1852 / 3600, knots: 1852 / 3600 },
  m: { mm: 0.001, cm: 0.01, km: 1000, in: 0.0254, ft: 0.3048 },
  s: { ms: 0.001, sec: 1, seconds: 1, min: 60 },
  degrees: { '°': 1, deg: 1 },
  semitones: { st: 1 },
  years: { yr: 1, y: 1, year: 1 },
  'mm/h': { 'mm/hr': 1, 'in/h': 25.4 },
  '': { '%': 0.01 },
};

/** Reads a typed value, such as "14", "2,5" or "50 km/h", in the table's unit. With no unit, it is in the one that is shown. */
export function readValue(param, text) {
  const [, digits, typed] = text.normalize('NFKC').replaceAll('−', '-').trim().toLowerCase()
    .match(/^([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+)?)\s*(.*)$/) ?? [];
  const { unit, factor } = notation(param), others = param.type === 'integer' && param.unit === '' ? {} : kindred[param.unit];
  const worth = new Map(Object.entries({ ...others, [param.unit.toLowerCase()]: 1, '': 1 / factor })).get(typed);
  const value = Number((Number(digits?.replace(',', '.')) * worth).toPrecision(12));
  if (Number.isFinite(value)) return value;
  throw new RangeError(`“${text.trim().slice(0, 40)}” is not a number${unit && ` in ${unit}`}. Type one from ${rangeText(param)}.`);
}

export function rangeText(param) {
  const { unit, factor } = notation(param), shown = value => Number((value * factor).toPrecision(6));
  return `${shown(param.min)} to ${shown(param.max)} ${unit}`.trim();
}
