// Knows all the code on a lesson's page, because a cell may use the cells and exercises above it.
/** @import { Editor } from "./editor.js" */
/** @import { Failure } from "./python.js" */
import { addButton } from "./dom.js";
import { python } from "./python.js";

/** @typedef {{editor: Editor, original: string}} Code */
/** @type {Code[]} */
export const cells = [];
/** @type {(Code & {name: string})[]} Each step of an exercise has its own view of one file. */
export const exercises = [];
/** It sends "change" when any code is edited, and "marked" when an exercise has been marked. */
export const pageEvents = new EventTarget();

/**
 * Returns the first `count` cells, and the exercises that they import.
 * @param {number} count
 * @param {(code: Code) => string} textOf
 * @returns {[string[], Record<string, string>]}
 */
export function codeUpTo(count, textOf = ({ editor }) => editor.text) {
  const texts = cells.slice(0, count).map(textOf);
  const imported = exercises.filter(({ name }) => texts.some((text) => text.includes(name)));
  return [texts, Object.fromEntries(imported.map((code) => [code.name, textOf(code)]))];
}

/** Highlights the line that has caused a failure, in whichever editor it is. @param {Failure | null} failure */
export function pointAtCause(failure) {
  for (const [index, { editor }] of cells.entries()) {
    editor.pointAt(failure?.file === `cell ${index + 1}` ? failure.line : null, { scroll: false });
  }
  for (const { name, editor } of exercises) {
    if (failure?.file === `${name}.py`) editor.pointAt(failure.line, { scroll: false });
  }
}

/** A page has one Python, so any Stop button ends whatever it is doing. @param {Element} bar */
export function addStopButton(bar) {
  const stop = addButton(bar, "Stop", () => python.stop());
  python.watch(() => (stop.disabled = !python.busy));
}
