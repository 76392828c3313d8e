// Packs a student's work into a zip file, and reads such a file. docs/formats.md describes it.
/** @import { Answer } from "./answers.js" */
import { strToU8, unzipSync, zipSync } from "fflate";
import { fromJson, stored, storedNames } from "./storage.js";

const PROGRESS_FILE = "progress.json";
const FORMAT = "swarmlab-progress";
const VERSION = 1;
const OTHER_WORK = /^(cell|prediction|marks) /;
export const LARGEST_ZIP = 20e6; // bytes
const LARGEST_FILE = 2e6;

/** @typedef {{answers: Map<string, string>, other: Map<string, string>}} Work */

/** Returns the bytes of the zip file, or null if there is no work. @param {Answer[]} answers */
export function pack(answers) {
  const started = answers.filter(({ isStarted }) => isStarted);
  const names = storedNames().filter((name) => OTHER_WORK.test(name));
  if (!started.length && !names.length) return null;
  const entries = Object.fromEntries(names.sort().map((name) => [name, stored(name).get()]));
  const files = Object.fromEntries(started.map(({ name, text }) => [`${name}.py`, strToU8(text)]));
  files[PROGRESS_FILE] = strToU8(
    JSON.stringify({ format: FORMAT, version: VERSION, entries }, null, 1),
  );
  return zipSync(files);
}

/** Decodes a file as editors on any system may have saved it. @param {Uint8Array} bytes */
function decode(bytes) {
  const encoding = { 0xff: "utf-16le", 0xfe: "utf-16be" }[bytes[0]] ?? "utf-8";
  let text;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder("windows-1252").decode(bytes);
  }
  return text.replace(/\r\n?/g, "\n");
}

/**
 * Returns the work in a zip file. Throws an Error whose message is meant for the student.
 * @param {Uint8Array} bytes
 * @param {string[]} exercises the names of all the exercises
 * @returns {Work}
 */
export function unpack(bytes, exercises) {
  const baseName = (/** @type {string} */ path) => path.split(/[/\\]/).at(-1)?.toLowerCase() ?? "";
  const wanted = [PROGRESS_FILE, ...exercises.map((name) => `${name}.py`)];
  /** @type {Set<string>} */
  const seen = new Set();
  let trouble = "";
  /** @param {{name: string, originalSize: number}} file */
  function filter({ name, originalSize }) {
    const base = baseName(name);
    if (!wanted.includes(base)) return false;
    if (seen.has(base)) trouble = `The zip file has more than one ${base}. Remove all but one.`;
    if (originalSize > LARGEST_FILE) trouble = `${base} in the zip file is too large.`;
    seen.add(base);
    return !trouble;
  }
  let files;
  try {
    files = unzipSync(bytes, { filter });
  } catch {
    throw new Error("That file is damaged, or it is not a zip file.");
  }
  if (trouble) throw new Error(trouble);
  if (!seen.size) throw new Error("That zip file has no answers, such as lesson01.py.");

  /** @type {Work} */
  const work = { answers: new Map(), other: new Map() };
  for (const [path, contents] of Object.entries(files)) {
    if (baseName(path) === PROGRESS_FILE) work.other = readProgress(decode(contents));
    else work.answers.set(baseName(path).slice(0, -3), decode(contents));
  }
  return work;
}

/** @param {string} text @returns {Map<string, string>} */
function readProgress(text) {
  const progress = fromJson(text);
  if (progress?.format !== FORMAT) {
    throw new Error(`${PROGRESS_FILE} in the zip file is damaged. Remove it, and load the rest.`);
  }
  if (progress.version > VERSION) {
    throw new Error("That file comes from a newer version of this site.");
  }
  const entries = Object.entries(progress.entries ?? {});
  return new Map(
    entries.filter(([name, value]) => OTHER_WORK.test(name) && typeof value === "string"),
  );
}
