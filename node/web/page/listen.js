// Says where the node's sound goes, and plays it in the browser. Pieces are queued end to end on the audio clock, because
// an AudioWorklet is not to be had by plain HTTP from another machine.
import { byId } from './dom.js';
import { link } from './link.js';
import { notify } from './status.js';

const headerBytes = 16;
const leastLead = 0.1, mostLead = 0.6; // s of sound kept ready; it grows each time that the sound runs out
const slack = 0.2; // s past that, after which sound is skipped to catch up
const fadeTime = 0.004; // s, at a gap

function decode(data, sampleRate) {
  const samples = new Int16Array(data, headerBytes), length = samples.length / 2;
  const buffer = new AudioBuffer({ length, sampleRate, numberOfChannels: 2 });
  for (const side of [0, 1]) {
    const channel = buffer.getChannelData(side);
    for (let i = 0; i < length; i++) channel[i] = samples[2 * i + side] / 32767;
  }
  return { first: new Float64Array(data, 8, 1)[0], buffer };
}

class Player {
  #lead = leastLead;
  #end = 0; // the frame of the audio clock at which the queue runs out
  #expected = null; // the node's frame that would follow on
  #run = null; // the gain of the pieces since the last gap
  #fadingOut = 0; // s on the audio clock

  constructor(sampleRate) {
    this.context = new AudioContext({ sampleRate });
  }

  take(data) {
    const { context } = this, { sampleRate, currentTime } = context, queued = this.#end / sampleRate - currentTime;
    if (context.state !== 'running' || queued > this.#lead + (this.#run ? slack : 0)) {
      this.#run = null;
      return;
    }
    const { first, buffer } = decode(data, sampleRate), ranOut = queued < 2 * fadeTime;
    if (this.#run && ranOut) this.#lead = Math.min(1.5 * this.#lead, mostLead);
    if (!this.#run || ranOut || first !== this.#expected) this.#beginRun();
    const source = new AudioBufferSourceNode(context, { buffer }), { gain } = this.#run;
    source.connect(this.#run);
    source.start(this.#end / sampleRate);
    [this.#end, this.#expected] = [this.#end + buffer.length, first + buffer.length];

    // The queue always ends in a fade, which the next piece puts off. So a gap does not click.
    gain.cancelScheduledValues(this.#fadingOut);
    this.#fadingOut = Math.max(this.#end / sampleRate - fadeTime, this.#fadingOut);
    gain.setValueAtTime(1, this.#fadingOut).linearRampToValueAtTime(0, this.#fadingOut + fadeTime);
  }

  #beginRun() {
    const { context } = this;
    this.#end = Math.max(this.#end, Math.round((context.currentTime + this.#lead) * context.sampleRate));
    const start = this.#end / context.sampleRate;
    this.#fadingOut = start + 2 * fadeTime;
    this.#run = new GainNode(context, { gain: 0 });
    this.#run.gain.setValueAtTime(0, start).linearRampToValueAtTime(1, start + fadeTime);
    this.#run.connect(context.destination);
  }
}

let output = null, player = null;

function show() {
  const { device, lost } = output ?? {}, unheard = device === 'null' || lost;
  let text = device ? `The sound goes to ${device}${player ? ', and to this browser' : ''}.` : '';
  if (unheard && player) text = 'The sound plays in this browser only.';
  else if (lost) text = `The output ${device} is lost, so nothing is heard.`;
  else if (unheard) text = 'The sound goes to null, so nothing is heard.';
  Object.assign(byId('output'), { textContent: text, className: unheard && !player ? 'unheard' : '' });
  byId('listen').ariaPressed = player !== null;
}

export function startListening(rate) {
  const subscribe = () => link.ask('SOUND', player ? 'on' : 'off');
  byId('listen').onclick = () => {
    player?.context.close();
    try {
      player = player ? null : new Player(rate);
    } catch ({ message }) {
      notify(`This browser cannot play the node's ${rate} Hz: ${message}`, { fault: true });
    }
    subscribe();
    show();
  };
  addEventListener('pointerup', () => player?.context.resume()); // a phone suspends it for a call
  link.on('online', subscribe);
  link.on('sound', data => player?.take(data));
  link.on('output', now => {
    output = now;
    show();
  });
}
