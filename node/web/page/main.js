// The page is made from the node's table of parameters, and then follows the node.
import { byId } from './dom.js';
import { startExport } from './export.js';
import { link } from './link.js';
import { startLearning } from './learn.js';
import { startListening } from './listen.js';
import { startMap } from './map.js';
import { buildPanel } from './panel.js';
import { startPiano } from './piano.js';
import { startPresets } from './presets.js';
import { startSpectrogram } from './spectrogram.js';
import { startStage } from './stage.js';
import { startStatus } from './status.js';

let built = null;

link.on('table', table => {
  const signature = JSON.stringify(table);
  if (built !== null) {
    if (signature !== built) location.reload(); // another node has taken the port
    return;
  }
  built = signature;
  document.title = byId('name').textContent = table.name;
  buildPanel(table);
  startExport(table.export);
  startLearning();
  startListening(table.rate);
  startMap();
  startPiano();
  startPresets();
  startSpectrogram(table.spectrum);
  startStage(table.outlines);
});

startStatus();
link.connect();
