// Turns a block of Python in a lesson into an editor that can be run.
import { addButton, append, findAll } from "./dom.js";
import { Editor } from "./editor.js";
import { Output } from "./output.js";
import { addStopButton, cells, codeUpTo, pageEvents, pointAtCause } from "./page-code.js";
import { stored, checksum } from "./storage.js";

export class Cell {
  #element;
  #number = cells.length + 1;
  #original;
  #saved;
  #editor;
  #output;
  #storedOutput;
  #oldPicture;
  #warning;
  #reset;
  /** @type {string | null} The code that made the output, or null if the stored output is shown. */
  #codeOfOutput = null;
  #editsBeforeReset = "";
  #isFollowingAnotherTab = false;

  /** @param {HTMLElement} element holds the highlighted code, and then its stored output */
  constructor(element) {
    const [listing, storedOutput] = findAll(element, ":scope > div");
    this.#element = element;
    this.#storedOutput = storedOutput;
    this.#original = (listing.textContent ?? "").trim();
    // The name depends on the code, so an edit never lands in another cell if the lesson changes.
    const twins = cells.filter(({ original }) => original === this.#original).length;
    const page = location.pathname
      .split("/")
      .at(-1)
      ?.replace(/\.html$/, "");
    this.#saved = stored(`cell ${page} ${checksum(this.#original)} ${twins}`);

    listing.remove();
    this.#editor = new Editor(element, this.#saved.get() ?? this.#original, {
      onChange: () => this.#onChange(),
      onRun: () => this.run(),
    });
    cells.push({ editor: this.#editor, original: this.#original });

    const bar = append(element, "div", { className: "buttons" });
    addButton(bar, "Run", () => this.run(), "primary").title = "Ctrl-Enter";
    addStopButton(bar);
    this.#reset = addButton(bar, "Reset", () => this.#resetOrUndo());
    append(bar, "span", { className: "status", textContent: `Cell ${this.#number}` });
    this.#warning = append(element, "p", { className: "notice", role: "status" });
    this.#output = new Output(element);
    this.#oldPicture = append(element, "details", { hidden: true });
    append(this.#oldPicture, "summary", {
      textContent: "See the picture that the original code makes",
    });
    this.#oldPicture.append(...findAll(storedOutput, "img").map((image) => image.cloneNode()));
    element.append(storedOutput);

    this.#saved.watch(() => {
      this.#isFollowingAnotherTab = true;
      this.#editor.text = this.#saved.get() ?? this.#original;
      this.#isFollowingAnotherTab = false;
    });
    pageEvents.addEventListener("change", () => this.#showState());
    pageEvents.addEventListener("marked", (event) => {
      const exercise = /** @type {CustomEvent} */ (event).detail;
      const isNext = exercise.nextCell === this.#number;
      if (isNext && this.#editor.text.includes(`exercises.${exercise.name}`)) this.run();
    });
  }

  async run() {
    const isAllowed = this.#element.dispatchEvent(
      new Event("run", { bubbles: true, cancelable: true }),
    );
    if (!isAllowed || this.#output.isRunning) return;
    const code = codeUpTo(this.#number);
    this.#codeOfOutput = JSON.stringify(code);
    this.#oldPicture.hidden = true;
    this.#showState();
    pointAtCause(await this.#output.run(...code));
    this.#oldPicture.hidden = !(this.#output.lacksAFigure && this.#oldPicture.querySelector("img"));
  }

  #onChange() {
    const { text } = this.#editor;
    if (text !== this.#original) this.#editsBeforeReset = "";
    if (!this.#isFollowingAnotherTab) {
      if (text === this.#original) this.#saved.remove();
      else this.#saved.set(text);
    }
    pageEvents.dispatchEvent(new Event("change"));
  }

  #resetOrUndo() {
    const edits = this.#editor.text === this.#original ? "" : this.#editor.text;
    this.#editor.text = this.#editsBeforeReset || this.#original;
    this.#editsBeforeReset = edits;
    if (!this.#output.isRunning) {
      this.#output.clear();
      this.#codeOfOutput = null;
      this.#oldPicture.hidden = true;
    }
    this.#showState();
  }

  #showState() {
    const now = codeUpTo(this.#number);
    const then = this.#codeOfOutput
      ? JSON.parse(this.#codeOfOutput)
      : codeUpTo(this.#number, ({ original }) => original);
    const hasOutput = this.#codeOfOutput !== null || this.#storedOutput.childElementCount > 0;
    const isOld = hasOutput && JSON.stringify(now) !== JSON.stringify(then);
    const what = now[0].at(-1) === then[0].at(-1) ? "Code above this cell" : "The code";
    this.#warning.textContent = isOld
      ? `${what} has changed since the output below was made. Press Run.`
      : "";
    const showsTheSolution =
      !this.#codeOfOutput && hasOutput && this.#original.includes("from exercises.");
    if (showsTheSolution && !isOld) {
      this.#warning.textContent =
        "This output is from the model solution. Press Run to see your own.";
    }
    this.#element.classList.toggle("old", isOld);
    this.#storedOutput.hidden = this.#codeOfOutput !== null;
    this.#reset.textContent = this.#editsBeforeReset ? "Back to my edits" : "Reset";
  }
}
