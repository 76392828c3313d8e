// An exercise that is written and marked on the page.
import { Answer } from "./answers.js";
import { addButton, append, whenSeen } from "./dom.js";
import { Editor } from "./editor.js";
import { Output } from "./output.js";
import { addStopButton, cells, exercises, pageEvents, pointAtCause } from "./page-code.js";
import { Failure, python } from "./python.js";

/** @typedef {{summary: string, nudge: string, cause: string, solution: string}} Verdict */
/** @typedef {{name: string, line: number | null, verdict: Verdict | null}} Mark */

export class Exercise {
  #name;
  #step;
  #nextCell = cells.length + 1;
  #answer;
  #editor;
  #markButton;
  #back;
  #waiting;
  #marks;
  #printed;
  #flight;
  #markedText = "";
  #isFollowingAnotherTab = false;
  /** @type {Map<string, number>} How many hints of each check the student has asked for. */
  #hintsShown = new Map();

  /** @param {HTMLElement} element */
  constructor(element) {
    const { name, text, step } = JSON.parse(element.dataset.exercise ?? "");
    this.#name = name;
    this.#step = step;
    this.#answer = new Answer(name, text);
    this.#editor = new Editor(element, this.#answer.text, {
      onChange: () => this.#onChange(),
      onRun: () => this.#mark(),
    });
    exercises.push({ name, editor: this.#editor, original: text });

    const bar = append(element, "div", { className: "buttons" });
    this.#markButton = addButton(bar, "Mark my work", () => this.#mark(), "primary");
    addStopButton(bar);
    addButton(bar, step ? "Start all steps again" : "Start again", () => this.#startAgain());
    this.#back = addButton(bar, "Back to my earlier work", () => this.#goBack());
    this.#back.hidden = !this.#answer.earlier.length;
    const status = append(element, "div", { role: "status" });
    this.#waiting = append(status, "p", { className: "status" });
    this.#marks = append(status, "ul", { className: "marks" });
    this.#printed = append(element, "pre", { className: "output" });
    this.#flight = step ? new Output(element) : null;

    whenSeen(element, () => {
      this.#showStep();
      python.start();
    });
    this.#answer.saved.watch(() => {
      this.#isFollowingAnotherTab = true;
      this.#editor.text = this.#answer.text;
      this.#isFollowingAnotherTab = false;
    });
    python.watch(() => {
      const isMarking = python.busy && this.#markButton.disabled;
      this.#waiting.textContent = isMarking ? python.status("Marking…") : "";
    });
  }

  #showStep() {
    if (this.#step) this.#editor.scrollTo(`Step ${this.#step.slice(4)}`);
  }

  #onChange() {
    const { text } = this.#editor;
    this.#back.hidden = !this.#answer.earlier.length;
    this.#marks.classList.toggle("old", text !== this.#markedText);
    pageEvents.dispatchEvent(new Event("change"));
    if (this.#isFollowingAnotherTab) return;
    if (!this.#answer.saved.set(text)) {
      this.#waiting.textContent =
        "This browser does not let the page save your work. Copy it to a file.";
    }
    for (const { name, editor } of exercises) {
      if (name === this.#name && editor.text !== text) editor.text = text;
    }
  }

  #startAgain() {
    this.#answer.earlier = [this.#editor.text, ...this.#answer.earlier];
    this.#editor.text = this.#answer.start;
    this.#answer.forgetMarkings();
    this.#showStep();
  }

  /** Each press brings back the version before, and after the oldest it begins again. */
  #goBack() {
    const [latest = this.#editor.text, ...older] = this.#answer.earlier;
    this.#answer.earlier = [...older, this.#editor.text];
    this.#editor.text = latest;
    this.#showStep();
  }

  async #mark() {
    if (this.#markButton.disabled) return;
    this.#markButton.disabled = true;
    this.#markedText = this.#editor.text;
    this.#printed.replaceChildren();
    this.#marks.replaceChildren();
    this.#marks.classList.remove("old");
    this.#flight?.clear();
    let isRight = false;
    try {
      const values = [this.#name, this.#markedText, this.#step];
      /** @type {Mark[]} */
      const marks = await python.call("mark", values, (text) => this.#printed.append(text));
      for (const mark of marks) this.#showMark(mark);
      isRight = marks.every(({ verdict }) => !verdict);
      this.#editor.pointAt(marks.find(({ line }) => line)?.line ?? null);
      this.#fly();
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      append(this.#marks, "li", { className: "wrong", textContent: error.message });
      this.#editor.pointAt(error.line);
    }
    this.#answer.recordMarking(this.#step, this.#markedText, isRight);
    this.#markButton.disabled = false;
  }

  /** Shows the swarm that the student has written, whether it is right or wrong. */
  async #fly() {
    const detail = { name: this.#name, nextCell: this.#nextCell };
    if (!this.#flight) {
      pageEvents.dispatchEvent(new CustomEvent("marked", { detail }));
      return;
    }
    const code = `from exercises.${this.#name} import fly, plot\nplot.replay(fly())`;
    const failure = await this.#flight.run([code], { [this.#name]: this.#markedText });
    if (failure?.file.endsWith(".py")) pointAtCause(failure);
  }

  /** @param {Mark} mark */
  #showMark({ name, verdict }) {
    const item = append(this.#marks, "li", { className: verdict ? "wrong" : "right" });
    append(item, "code", { textContent: name.replace(/^step(\d)_.*/, "step $1") });
    item.append(` ${verdict?.summary ?? "Right."}`);
    if (!verdict) return;

    const stages = [
      { offer: "Give me a hint", tag: "p", text: verdict.nudge },
      { offer: "What is wrong?", tag: "p", text: verdict.cause },
      { offer: "Show the solution", tag: "pre", text: verdict.solution },
    ].filter(({ text }) => text);
    const hints = append(item, "div", { className: "hints" });
    const button = addButton(append(item, "div", { className: "buttons" }), "", () => {
      this.#hintsShown.set(name, hints.childElementCount + 1);
      showHints(hints.childElementCount + 1);
    });
    const showHints = (/** @type {number} */ count) => {
      hints.replaceChildren();
      for (const { tag, text } of stages.slice(0, count)) {
        append(hints, /** @type {"p"} */ (tag), { textContent: text });
      }
      button.textContent = stages[count]?.offer ?? "";
      button.hidden = count >= stages.length;
    };
    // Hints that were asked for stay open, but the solution is shown only on request.
    showHints(Math.min(this.#hintsShown.get(name) ?? 0, stages.length - 1));
  }
}
