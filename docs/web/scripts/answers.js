// Stores a student's answer to an exercise, with the earlier versions that they have put aside.
import { checksum, fromJson, stored, storedNames } from "./storage.js";

export class Answer {
  #earlier;

  /** @param {string} name of the exercise @param {string} start its text before any work */
  constructor(name, start) {
    this.name = name;
    this.start = start;
    this.saved = stored(name);
    this.#earlier = stored(`${name} aside`);
  }

  get text() {
    return this.saved.get() ?? this.start;
  }

  get isStarted() {
    return this.text.trim() !== this.start.trim();
  }

  /** @param {string} step is "" if the exercise has no steps @param {string} text @param {boolean} isRight */
  recordMarking(step, text, isRight) {
    stored(`marks ${this.name} ${step}`).set(JSON.stringify({ isRight, code: checksum(text) }));
  }

  forgetMarkings() {
    const names = storedNames().filter((name) => name.startsWith(`marks ${this.name} `));
    for (const name of names) stored(name).remove();
  }

  /** Returns whether the answer passed its last marking. @param {string} step */
  isRight(step) {
    const last = fromJson(stored(`marks ${this.name} ${step}`).get());
    // The steps share one text, so writing a later step must not take back an earlier one.
    const isCurrent = step ? this.isStarted : last?.code === checksum(this.text);
    return Boolean(last?.isRight) && isCurrent;
  }

  /** @returns {string[]} all the work that has been put aside, with the latest first */
  get earlier() {
    return JSON.parse(this.#earlier.get() ?? "[]");
  }

  set earlier(texts) {
    const ownWork = texts.filter((text) => text !== this.start);
    this.#earlier.set(JSON.stringify([...new Set(ownWork)]));
  }
}
