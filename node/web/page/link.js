// The socket to the node. OSC goes up it; bulletins in JSON, poses, spectra and sound come down.

const binaryKinds = { 1: 'pose', 2: 'spectrum', 3: 'sound' };
const retryDelay = 1000; // ms
const silenceLimit = 5000; // ms without a bulletin, of the 30 that come each second
const echoDelay = 300; // ms for which a control shows the hand and not the node's echo of it

function encode(address, args) {
  const text = string => {
    const bytes = new TextEncoder().encode(string);
    return [...bytes, ...new Uint8Array(4 - bytes.length % 4)];
  };
  const double = number => {
    const bytes = new Uint8Array(8);
    new DataView(bytes.buffer).setFloat64(0, number);
    return [...bytes];
  };
  const isText = arg => typeof arg === 'string';
  const tags = args.map(arg => isText(arg) ? 's' : 'd').join('');
  return Uint8Array.from([text(address), text(`,${tags}`), ...args.map(arg => isText(arg) ? text(arg) : double(arg))].flat());
}

class Link {
  #socket = null;
  #watchdog = 0;
  #handlers = new Map();
  #values = new Map();
  #echoes = new Map();

  /** Hears of a part of a bulletin, of an address, or of 'online'. */
  on(topic, handler) {
    this.#handlers.set(topic, [...this.#handlers.get(topic) ?? [], handler]);
  }

  /** Hears an address's value at once, and whenever it changes. */
  follow(address, handler) {
    this.on(address, handler);
    if (this.#values.has(address)) handler(...this.#values.get(address));
  }

  send(address, ...args) {
    this.#write(encode(address, args));
  }

  /** Sends a value and shows it. A moment later it shows the node's own, which differs if this one was refused. */
  set(address, ...args) {
    this.send(address, ...args);
    this.#emit(address, ...args);
    clearTimeout(this.#echoes.get(address));
    this.#echoes.set(address, setTimeout(() => {
      this.#echoes.delete(address);
      this.#emit(address, ...this.#values.get(address));
    }, echoDelay));
  }

  /** Asks for something that only a page can have. */
  ask(command, data = '') {
    this.#write(JSON.stringify({ COMMAND: command, DATA: data }));
  }

  connect() {
    const socket = new WebSocket(`ws://${location.host}/page/feed`);
    this.#socket = socket;
    const drop = () => {
      clearTimeout(this.#watchdog);
      socket.onopen = socket.onmessage = socket.onclose = null;
      socket.close();
      this.#emit('online', false);
      setTimeout(() => this.connect(), retryDelay);
    };
    socket.binaryType = 'arraybuffer';
    socket.onopen = () => this.#emit('online', true);
    socket.onclose = drop;
    socket.onmessage = ({ data }) => {
      clearTimeout(this.#watchdog);
      this.#watchdog = setTimeout(drop, silenceLimit);
      if (typeof data === 'string') this.#read(JSON.parse(data));
      else this.#emit(binaryKinds[new Uint8Array(data)[0]], data);
    };
  }

  #read({ news = [], ...parts }) {
    for (const { address, args } of news) {
      this.#values.set(address, args);
      if (!this.#echoes.has(address)) this.#emit(address, ...args);
    }
    for (const [topic, part] of Object.entries(parts)) this.#emit(topic, part);
  }

  #write(data) {
    if (this.#socket.readyState === WebSocket.OPEN) this.#socket.send(data);
  }

  #emit(topic, ...values) {
    for (const handler of this.#handlers.get(topic) ?? []) handler(...values);
  }
}

export const link = new Link();
