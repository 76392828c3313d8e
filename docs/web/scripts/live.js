// A viewer that shows whatever program it was last given.
import css from "../../../swarmlab/plot/viewer/page/viewer.css";
import { Viewer } from "../../../swarmlab/plot/viewer/page/viewer.js";
import { Failure, python } from "./python.js";

const REPLACED = "Stopped, to make way for a newer run.";
const PATIENCE = 2; // seconds
let viewers = 0;

export class Live {
  #id = `viewer ${viewers++}`;
  /** @type {(() => Promise<void>) | null} */
  #next = null;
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
    this.viewer = new Viewer(host, css, { loop: true, askMove });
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
        const reply = await python.call("run", [this.#id, code, byControl], this.onPrint);
        this.#show(reply.run, code, quietly && code === this.shown);
        this.onState("done", reply);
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

  /** @param {import("../../../swarmlab/plot/viewer/page/shapes.js").Run} run @param {string} code @param {boolean} keepTime */
  #show(run, code, keepTime) {
    this.shown = code;
    this.viewer.show([run], keepTime);
    if (!keepTime && !matchMedia("(prefers-reduced-motion: reduce)").matches)
      this.viewer.play(true);
  }
}
