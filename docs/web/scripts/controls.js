// Sliders and menus, each of which stands for one line of a program.
import table from "../controls.json";
import { append } from "./dom.js";

/**
 * @typedef {object} Control
 * @property {string} label
 * @property {number} [min]
 * @property {number} [max]
 * @property {number} [step]
 * @property {Record<string, string>} [options] for a menu, the Python for each of its entries
 * @property {boolean} [changesProblem] whether costs before and after a change cannot be compared
 */
/** @typedef {Record<string, string>} Settings */
/** @type {Record<string, Control>} */
export const CONTROLS = table;
/** @type {Record<string, string>} The text of each file in programs/. bundle.js puts it here. */
export const PROGRAMS = JSON.parse(PROGRAMS_AS_JSON);

/** Matches a line's start, its value, and any comment. @param {string} name */
const lineOf = (name) => new RegExp(`^(${name} *= *)(.*?)( *(?:#.*)?)$`, "m");

/**
 * Returns the Python for a setting, or undefined if the control has no such value. So a link can
 * put nothing else into a program.
 * @param {string} name
 * @param {string} value
 */
function codeFor(name, value) {
  if (!Object.hasOwn(CONTROLS, name)) return undefined;
  const { options, min = 0, max = 0, step = 0 } = CONTROLS[name];
  if (options) return Object.hasOwn(options, value) ? options[value] : undefined;
  const number = value.trim() ? Number(value) : NaN;
  const isAllowed = number >= min && number <= max && (step < 1 || Number.isInteger(number));
  return isAllowed ? String(number) : undefined;
}

/** @param {string} code @param {Settings} settings */
export function withSettings(code, settings) {
  let changed = code;
  for (const [name, value] of Object.entries(settings)) {
    const replacement = codeFor(name, value);
    if (replacement) {
      changed = changed.replace(lineOf(name), (_, start, old, end) => start + replacement + end);
    }
  }
  return changed;
}

/** Returns those settings of a program that the controls can show. @param {string} code */
export function settingsOf(code) {
  /** @type {Settings} */
  const settings = {};
  for (const [name, { options }] of Object.entries(CONTROLS)) {
    const text = code.match(lineOf(name))?.[2] ?? "";
    const value = options ? Object.keys(options).find((key) => options[key] === text) : text;
    if (value && codeFor(name, value)) settings[name] = value;
  }
  return settings;
}

/** Returns the name of our program from which this code differs only in its settings, if any. @param {string} code */
function programOf(code) {
  const settings = settingsOf(code);
  return Object.keys(PROGRAMS).find((name) => code === withSettings(PROGRAMS[name], settings));
}

/** @param {string} code */
export const isEdited = (code) => !programOf(code);

/** Returns a link that opens a program in the lab. @param {string} code */
export function linkTo(code) {
  const program = programOf(code);
  // `length` shows whether a mail program has cut the link short.
  /** @type {Record<string, string>} */
  const fields = program ? { program, ...settingsOf(code) } : { length: `${code.length}`, code };
  return new URL(`index.html#${new URLSearchParams(fields)}`, import.meta.url).href;
}

/** @param {Element} parent @param {string} name @param {(value: string) => void} onChange */
function addControl(parent, name, onChange) {
  const { label, options, min, max, step } = CONTROLS[name];
  const row = append(parent, "label", { className: "control" });
  const number = append(append(row, "span", { textContent: label }), "b", { ariaHidden: "true" });
  // Without autocomplete "off", Back would restore a control but not the run that it stood for.
  const common = { name, autocomplete: "off" };
  const input = options
    ? append(row, "select", common)
    : append(row, "input", { ...common, type: "range", min, max, step });
  for (const value of Object.keys(options ?? {})) {
    append(input, "option", { value, textContent: value });
  }
  if (options) append(input, "option", { value: "", textContent: "custom", hidden: true });
  input.oninput = () => onChange(input.value);

  return (/** @type {string} */ code) => {
    const value = settingsOf(code)[name];
    row.hidden = !lineOf(name).test(code);
    if (options || value) input.value = value ?? "";
    number.textContent = options ? "" : (value ?? "custom");
  };
}

/**
 * Returns a function that makes the controls show a program's settings. A control is hidden if the
 * program has no line for it.
 * @param {Element} parent
 * @param {string[]} names
 * @param {(name: string, value: string) => void} onChange
 */
export function buildControls(parent, names, onChange) {
  const shows = names.map((name) => addControl(parent, name, (value) => onChange(name, value)));
  return (/** @type {string} */ code) => shows.forEach((show) => show(code));
}
