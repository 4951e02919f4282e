// Export: the node renders the present scene to a file, which the browser then downloads.
import { byId } from './dom.js';
import { link } from './link.js';
import { readValue } from './scale.js';

export function startExport({ shortest, longest, format }) {
  const length = { type: 'number', unit: 's', min: shortest, max: longest }, file = byId('export-file');
  let busy = false;
  const show = (working, text, fault = false) => {
    busy = byId('export-settings').disabled = working;
    byId('export-start').textContent = working ? 'Cancel' : 'Export';
    byId('export-progress').hidden = !working;
    Object.assign(byId('export-status'), { textContent: text, className: fault ? 'fault' : '' });
  };

  byId('export-limit').textContent = `The scene as it is set now, from ${shortest} to ${longest} s long, as a ${format}. The live sound plays on.`;
  byId('export').onclick = () => byId('export-dialog').open ? byId('export-dialog').close() : byId('export-dialog').show();
  byId('export-close').onclick = () => byId('export-dialog').close();
  byId('export-dialog').onkeydown = ({ key }) => key === 'Escape' && byId('export-dialog').close();
  byId('export-form').onsubmit = event => {
    event.preventDefault();
    if (busy) return link.ask('CANCEL');
    try {
      link.ask('EXPORT', JSON.stringify({ seconds: readValue(length, byId('export-length').value), loop: byId('export-loop').checked }));
    } catch ({ message }) {
      return show(false, message, true);
    }
    file.hidden = true;
    byId('export-progress').removeAttribute('value');
    show(true, 'Growing the plants…');
    byId('export-start').focus();
  };
  link.on('export', ({ done, ended, url, name, fault }) => {
    byId('export-progress').value = done;
    byId('export').textContent = ended ? 'Export' : `Export ${Math.floor(100 * done)}%`;
    if (!ended) return show(true, `Rendering: ${Math.floor(100 * done)}%`);
    if (fault) byId('export-dialog').show();
    show(false, fault ? `Not exported: ${fault}.` : url ? '' : 'Cancelled.', Boolean(fault));
    if (url) Object.assign(file, { href: url, download: name, textContent: name, hidden: false }).click();
  });
  link.on('online', () => {
    byId('export').textContent = 'Export';
    if (busy) show(false, 'Not exported: the connection to the node was lost.', true);
  });
}
