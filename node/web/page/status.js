// The readouts, the level meter, and the one line of notices.
import { byId, clamp } from './dom.js';
import { link } from './link.js';

const meterFloor = -72; // dBFS
const readPeriod = 200; // ms; figures that change faster cannot be read
let noticeTimer = 0;

export function notify(text, { fault = false, seconds = fault ? 8 : 3 } = {}) {
  Object.assign(byId('notice'), { textContent: text, className: fault ? 'fault' : '' });
  clearTimeout(noticeTimer);
  if (seconds > 0) noticeTimer = setTimeout(() => { byId('notice').textContent = ''; }, 1000 * seconds);
}

export const grouped = count => Math.round(count).toLocaleString('en');

export function startStatus() {
  const figures = {}, meter = byId('meter');
  link.on('/state/wind', speed => { figures.wind = speed.toFixed(1); });
  link.on('/state/hits', rate => { figures.hits = grouped(Number(rate.toPrecision(3))); });
  link.on('/state/level', level => {
    figures.level = level > -100 ? level.toFixed(0).replace('-', '−') : '−∞';
    meter.style.setProperty('--lit', `${Math.round(100 * clamp(1 - level / meterFloor))}%`);
    meter.ariaValueNow = Math.round(clamp(level, meterFloor, 0));
  });
  link.on('work', ({ load, reduced, late, resets }) => {
    for (const [id, count] of Object.entries({ late, resets })) {
      figures[id] = grouped(count);
      byId(id).closest('div').hidden = count === 0;
    }
    figures.load = grouped(100 * load);
    figures['load-title'] = reduced ? 'Physics, reduced' : 'Physics';
    byId('load-title').classList.toggle('reduced', reduced);
  });
  setInterval(() => Object.entries(figures).forEach(([id, text]) => { byId(id).textContent = text; }), readPeriod);

  link.on('fault', text => notify(text, { fault: true }));
  link.on('online', online => {
    document.body.classList.toggle('offline', !online);
    document.querySelectorAll('.live').forEach(part => { part.inert = !online; });
    notify(online ? '' : 'The node has stopped, or has too many clients. Trying again…', { fault: true, seconds: 0 });
  });
}
