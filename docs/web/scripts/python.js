// The page's side of the worker. session/__init__.py lists what can be called.

export class Failure extends Error {
  /** @param {string} message @param {string} file and `line` are in the user's code @param {number | null} line */
  constructor(message, file = "", line = null) {
    super(message);
    this.file = file;
    this.line = line;
  }
}

class Python {
  /** @type {Worker | null} */
  #worker = null;
  /** @type {Map<number, {resolve: (value: any) => void, reject: (error: Failure) => void, print: (text: string) => void}>} */
  #waiting = new Map();
  #calls = 0;
  /** @type {(() => void)[]} */
  #watchers = [];
  ready = false;

  get busy() {
    return this.#waiting.size > 0;
  }

  /** What to tell a reader who waits. @param {string} doing */
  status(doing) {
    return this.ready ? doing : "Loading Python…";
  }

  /** @param {() => void} watcher called now, and whenever `ready` or `busy` may have changed */
  watch(watcher) {
    this.#watchers.push(watcher);
    watcher();
  }

  #changed() {
    for (const watcher of this.#watchers) watcher();
  }

  start() {
    if (this.#worker) return this.#worker;
    this.#worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    this.#worker.onerror = () =>
      this.stop("Python could not start. Check the connection, and try again.");
    this.#worker.onmessage = ({ data }) => {
      if (data.ready) {
        this.ready = true;
        this.#changed();
      }
      if (data.broken) this.stop(`Python has crashed (${data.broken}). Try again.`);
      const call = this.#waiting.get(data.id);
      if (data.printed) call?.print(data.printed);
      if (!call || !data.reply) return;
      this.#waiting.delete(data.id);
      this.#changed();
      const { value, error, file, line } = JSON.parse(data.reply);
      if (error) call.reject(new Failure(error, file, line));
      else call.resolve(value);
    };
    return this.#worker;
  }

  /** @param {string} name @param {unknown[]} values @param {(text: string) => void} print @returns {Promise<any>} */
  call(name, values, print = () => {}) {
    const id = ++this.#calls;
    this.start().postMessage({ id, request: JSON.stringify([name, values]) });
    const reply = new Promise((resolve, reject) =>
      this.#waiting.set(id, { resolve, reject, print }),
    );
    this.#changed();
    return reply;
  }

  /** Nothing can interrupt a loop in a worker, so the next call gets a new one. */
  stop(why = "Stopped.") {
    this.#worker?.terminate();
    this.#worker = null;
    this.ready = false;
    for (const { reject } of this.#waiting.values()) reject(new Failure(why));
    this.#waiting.clear();
    this.#changed();
  }
}

export const python = new Python();
