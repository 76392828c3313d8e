// Stores a student's answer to an exercise, with the earlier versions that they have put aside.
import { stored } from "./storage.js";

export class Answer {
  #earlier;

  /** @param {string} name of the exercise @param {string} start its text before any work */
  constructor(name, start) {
    this.start = start;
    this.saved = stored(name);
    this.#earlier = stored(`${name} aside`);
  }

  get text() {
    return this.saved.get() ?? this.start;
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
