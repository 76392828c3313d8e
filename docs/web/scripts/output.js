// Runs a cell, and shows what it prints and draws.
import { Viewer } from "../../../swarmlab/plot/viewer/page/viewer.js";
import { append, prefersStillness } from "./dom.js";
import { ChartView, VIEWER_CSS } from "./picture.js";
import { Failure, python } from "./python.js";

export class Output {
  isRunning = false;
  #status;
  #printed;
  #error;
  #figures;
  /** @type {{host: HTMLElement, viewer: Viewer, name: string}[]} Later runs use these again. */
  #viewers = [];

  /** @param {Element} parent */
  constructor(parent) {
    this.element = append(parent, "div", { className: "result" });
    this.#status = append(this.element, "p", { role: "status", className: "status" });
    this.#printed = append(this.element, "pre", { className: "output" });
    this.#error = append(this.element, "pre", { className: "error", role: "alert" });
    this.#figures = append(this.element, "div");
    python.watch(() => {
      if (this.isRunning) this.#status.textContent = python.status("Running…");
    });
  }

  clear() {
    for (const { viewer } of this.#viewers) viewer.play(false);
    for (const element of [this.#status, this.#printed, this.#error, this.#figures]) {
      element.replaceChildren();
    }
    delete this.element.dataset.state;
  }

  /**
   * Runs the last of the cells. Returns the failure, if there is one.
   * @param {string[]} cells
   * @param {Record<string, string>} answers the text of each exercise
   */
  async run(cells, answers) {
    this.clear();
    this.isRunning = true;
    this.element.dataset.state = "busy";
    try {
      const figures = await python.call("run_cell", [cells, answers], (text) =>
        this.#printed.append(text),
      );
      this.isRunning = false;
      const isEmpty = !figures.length && !this.#printed.textContent;
      this.#status.textContent = isEmpty ? "The cell has run. It prints nothing." : "";
      this.#draw(figures);
      this.element.dataset.state = "done";
      return null;
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      const isElsewhere = error.file && error.file !== `cell ${cells.length}`;
      const place = error.file.startsWith("cell") ? `${error.file} above` : `your ${error.file}`;
      this.#status.textContent = "";
      this.#error.textContent =
        (isElsewhere ? `There is an error in ${place}.\n` : "") + error.message;
      if (Object.keys(answers).length && !error.file.endsWith(".py") && error.line) {
        this.#error.append(
          "\nThis code uses your answer to the exercise, so the cause may be there. Mark it to get hints.",
        );
      }
      this.element.dataset.state = "failed";
      return error;
    } finally {
      this.isRunning = false;
    }
  }

  get lacksAFigure() {
    return this.#figures.textContent.includes("cannot draw");
  }

  /** @param {any[]} figures as session/figures.py makes them */
  #draw(figures) {
    let count = 0;
    for (const { notice, chart, run, viewer: name, pause } of figures) {
      if (notice) append(this.#figures, "p", { className: "notice", textContent: notice });
      if (chart) new ChartView(this.#figures).show(chart);
      if (!run) continue;
      const slot = (this.#viewers[count++] ??= this.#newViewer());
      slot.name = name;
      this.#figures.append(slot.host);
      slot.viewer.show([run]);
      slot.viewer.pauseAt(pause?.iteration ?? 0, pause ?? {});
      if (!pause && !prefersStillness()) slot.viewer.play(true);
    }
  }

  #newViewer() {
    const host = append(this.#figures, "div", { className: "small" });
    /** @param {number} particle @param {number} iteration @returns {Promise<any>} */
    const askMove = (particle, iteration) =>
      python.call("move", [slot.name, particle, iteration]).catch(() => null);
    const slot = { host, viewer: new Viewer(host, VIEWER_CSS, { loop: true, askMove }), name: "" };
    return slot;
  }
}
