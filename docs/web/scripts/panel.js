// A panel in a lesson: controls that edit a small program, and pictures of what it then does.
import { buildControls, CONTROLS, linkTo, withSettings } from "./controls.js";
import { append } from "./dom.js";
import { Live } from "./live.js";
import { addStopButton } from "./page-code.js";
import { ChartView } from "./picture.js";
import { Failure, python } from "./python.js";
import { SeedsChart } from "./seeds.js";

const LONG_WAIT = 2000; // milliseconds

export class Panel {
  #element;
  #code;
  #live;
  #showControls;
  #seeds;
  #curves;
  #printed;
  #message;
  #link;
  #stopBar;
  #labels;
  #showsVerdict;
  #isNewProblem = false;
  #changes = 0;
  #timer = 0;

  /** @param {HTMLElement} element */
  constructor(element) {
    const { knobs, program, run, seeds, x, y, hasSwarm, hasCurves } = JSON.parse(
      element.dataset.panel ?? "",
    );
    this.#element = element;
    this.#code = program;
    this.#labels = { x, y };
    this.#showsVerdict = knobs.includes("w") && !knobs.includes("c1"); // Lesson 3 comes before stability.

    const controls = append(element, "div", { className: "controls" });
    this.#showControls = buildControls(controls, knobs, (name, value) => this.#change(name, value));
    const host = append(element, "div", { className: "small" });
    const charts = hasSwarm ? host : append(element, "div", { className: "charts" });
    this.#curves = hasCurves ? new ChartView(charts) : null;
    this.#seeds = seeds ? new SeedsChart(charts, seeds, this.#labels) : null;
    this.#live = new Live(host);
    this.#printed = append(element, "pre", { className: "output" });
    const foot = append(element, "p", { className: "foot" });
    this.#message = append(foot, "span", { role: "status" });
    this.#link = append(foot, "a", { textContent: "Open this in the lab", hidden: !hasSwarm });
    this.#stopBar = append(element, "div", { className: "buttons", hidden: true });
    append(this.#stopBar, "span", { textContent: "Python is still busy on this page." });
    addStopButton(this.#stopBar);

    this.#live.onState = (state, detail) => this.#onState(state, detail);
    python.watch(() => this.#showWaiting());
    this.#showSettings();
    this.#live.open(run, program).then((recorded) => {
      if (this.#changes) return;
      this.#showReply(recorded);
      this.#seeds?.add(...recorded.seeds);
      element.dataset.state = "done";
    });
  }

  /** @param {string} name @param {string} value */
  #change(name, value) {
    this.#changes += 1;
    this.#isNewProblem ||= Boolean(CONTROLS[name].changesProblem);
    this.#code = withSettings(this.#code, { [name]: value });
    this.#showSettings();
    this.#live.run(this.#code, { byControl: true });
  }

  #showSettings() {
    this.#showControls(this.#code);
    this.#link.href = linkTo(this.#code);
  }

  /** @param {string} state @param {any} detail */
  #onState(state, detail) {
    this.#element.dataset.state = state;
    if (state === "failed") this.#message.textContent = detail.message;
    if (state === "done") this.#showReply(detail);
    if (state === "done" && this.#live.shown === this.#code) this.#runSeeds();
    this.#showWaiting();
  }

  /** @param {any} reply from the function `run` in session/programs.py */
  #showReply({ curves, printed, verdict }) {
    this.#message.textContent = this.#showsVerdict ? verdict : "";
    this.#printed.textContent = printed;
    this.#curves?.show({ x: "", y: "", ...(this.#seeds ? {} : this.#labels), curves, log: false });
  }

  /** Runs one seed at a time, so that a control never has to wait for all of them. */
  async #runSeeds() {
    const seeds = this.#seeds;
    const changes = this.#changes;
    if (!seeds) return;
    seeds.restart(this.#isNewProblem);
    this.#isNewProblem = false;
    try {
      while (seeds.finished < seeds.count && changes === this.#changes) {
        const curve = await this.#live.ask("curve_for_seed", seeds.finished);
        if (changes === this.#changes) seeds.add(curve);
      }
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      this.#message.textContent = error.message;
    }
  }

  #showWaiting() {
    clearTimeout(this.#timer);
    this.#stopBar.hidden = true;
    if (this.#element.dataset.state !== "busy") return;
    if (!python.ready) this.#message.textContent = python.status("");
    else this.#timer = setTimeout(() => (this.#stopBar.hidden = false), LONG_WAIT);
  }
}
