// A viewer that shows whatever program it was last given.
/** @import { Run } from "../../../swarmlab/plot/viewer/page/shapes.js" */
import { Viewer } from "../../../swarmlab/plot/viewer/page/viewer.js";
import { prefersStillness } from "./dom.js";
import { VIEWER_CSS } from "./picture.js";
import { Failure, python } from "./python.js";

const REPLACED = "Stopped, to make way for a newer run.";
const PATIENCE = 2; // seconds
let viewers = 0;

export class Live {
  #id = `viewer ${viewers++}`;
  /** @type {(() => Promise<void>) | null} */
  #next = null;
  #hasRun = false;
  shown = ""; // the program
  busy = false;
  /** @type {(state: "busy" | "done" | "failed", detail?: any) => void} */
  onState = () => {};
  /** @type {(text: string) => void} */
  onPrint = () => {};

  /** @param {HTMLElement} host */
  constructor(host) {
    const askMove = (/** @type {number[]} */ ...which) =>
      this.ask("move", ...which).catch(() => null);
    this.viewer = new Viewer(host, VIEWER_CSS, { loop: true, askMove });
  }

  /** Plays a run that was recorded from `code` when the site was built. @param {string} name @param {string} code */
  async open(name, code) {
    const recorded = await (await fetch(new URL(`runs/${name}.json`, import.meta.url))).json();
    if (!this.shown) this.#show(recorded.run, code, false);
    return recorded;
  }

  /** While Python is busy only the latest wish is kept, so a slider never builds up a queue.
   * A run asked for by hand does not wait long, since the one before it may never end.
   * @param {string} code @param {{byControl?: boolean, quietly?: boolean}} how */
  async run(code, { byControl = false, quietly = false } = {}) {
    this.#next = async () => {
      this.onState("busy");
      try {
        let printed = "";
        const reply = await python.call("run", [this.#id, code, byControl], (text) => {
          printed += text;
          this.onPrint(text);
        });
        this.#show(reply.run, code, quietly && code === this.shown);
        this.onState("done", { ...reply, printed });
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        if (error.message === REPLACED) return;
        if (!python.ready) this.#next = null; // it was stopped
        this.onState("failed", error);
      }
    };
    if (this.busy) return byControl ? undefined : this.#hurry(this.#next);
    this.busy = true;
    try {
      for (let job; (job = this.#next); await job()) this.#next = null;
    } finally {
      this.busy = false;
    }
  }

  /** @param {unknown} wish */
  async #hurry(wish) {
    for (let waited = 0; this.#next === wish; waited += Number(python.ready)) {
      if (waited > PATIENCE) return python.stop(REPLACED);
      await new Promise((later) => setTimeout(later, 1000));
    }
  }

  /** Asks about the run on show. A new Python has not made it yet, and so makes it first.
   * @param {string} what @param {unknown[]} values */
  async ask(what, ...values) {
    const question = () => python.call(what, [this.#id, ...values]);
    return (await question()) ?? python.call("run", [this.#id, this.shown]).then(question);
  }

  /** A program without a history leaves the picture as it is.
   * @param {Run | null} run @param {string} code @param {boolean} keepTime */
  #show(run, code, keepTime) {
    if (!run && this.#hasRun) return;
    this.shown = code;
    if (!run) return;
    this.#hasRun = true;
    this.viewer.show([run], { keepTime, steady: true });
    if (!keepTime && !prefersStillness()) this.viewer.play(true);
  }
}
