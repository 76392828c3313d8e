// Sliders and menus, each of which stands for one line of the program.
import table from "../controls.json";
import program from "../programs/lab.py";

/** @typedef {{label: string, min?: number, max?: number, step?: number, options?: Record<string, string>}} Control */
/** @typedef {Record<string, string>} Settings */
/** @type {Record<string, Control>} */
export const CONTROLS = table;

/** The line's start, its value, and any comment. @param {string} name */
export const lineOf = (name) => new RegExp(`^(${name} *= *)(.*?)( *(?:#.*)?)$`, "m");

/** The Python for a setting, or undefined if the control has no such value. So a link can put
 * nothing else into the program. @param {string} name @param {string} value */
export function codeFor(name, value) {
  if (!Object.hasOwn(CONTROLS, name)) return undefined;
  const { options, min = 0, max = 0, step } = CONTROLS[name];
  if (options) return Object.hasOwn(options, value) ? options[value] : undefined;
  const number = value.trim() ? Number(value) : NaN;
  return number >= min && number <= max && (step !== 1 || Number.isInteger(number))
    ? String(number)
    : undefined;
}

/** @param {string} code @param {Settings} settings */
export function withSettings(code, settings) {
  return Object.entries(settings).reduce(
    (text, [name, value]) =>
      text.replace(
        lineOf(name),
        (_, start, old, end) => start + (codeFor(name, value) ?? old) + end,
      ),
    code,
  );
}

/** The settings that a program has, of those that the controls can show. @param {string} code */
export function settingsOf(code) {
  const pairs = Object.entries(CONTROLS).map(([name, { options }]) => {
    const text = code.match(lineOf(name))?.[2] ?? "";
    return [
      name,
      options ? (Object.keys(options).find((key) => options[key] === text) ?? "") : text,
    ];
  });
  return /** @type {Settings} */ (
    Object.fromEntries(pairs.filter(([name, value]) => codeFor(name, value)))
  );
}

/** Whether a program differs from the lab's own by more than its settings. @param {string} code */
export const isEdited = (code) => code !== withSettings(program, settingsOf(code));

/** A link that opens a program in the lab. `length` shows if a mailer has cut it short. @param {string} code */
export const linkTo = (code) =>
  new URL(
    `index.html#${new URLSearchParams(isEdited(code) ? { length: `${code.length}`, code } : settingsOf(code))}`,
    import.meta.url,
  ).href;

/** @template {keyof HTMLElementTagNameMap} Tag @param {Element} parent @param {Tag} tag @param {object} properties */
export const append = (parent, tag, properties = {}) =>
  parent.appendChild(Object.assign(document.createElement(tag), properties));

/** Returns a function that makes the controls show a program's settings.
 * @param {Element} parent @param {string[]} names @param {(name: string, value: string) => void} onChange */
export function buildControls(parent, names, onChange) {
  const shows = names.map((name) => {
    const { label, options, ...range } = CONTROLS[name];
    const row = append(parent, "label", { className: "control" });
    const caption = append(row, "span", { textContent: label });
    const number = append(caption, "b", { ariaHidden: "true" });
    // Without autocomplete "off", Back would restore a control but not the run that it stood for.
    const input = options
      ? append(row, "select", { name, autocomplete: "off" })
      : append(row, "input", { name, autocomplete: "off", type: "range", ...range });
    if (options) {
      for (const value of Object.keys(options))
        append(input, "option", { value, textContent: value });
      append(input, "option", { value: "", textContent: "custom", hidden: true });
    }
    input.oninput = () => onChange(name, input.value);
    return (/** @type {string} */ code) => {
      const value = settingsOf(code)[name];
      input.disabled = !lineOf(name).test(code);
      if (options || value) input.value = value ?? "";
      number.textContent = options ? "" : (value ?? "custom");
    };
  });
  return (/** @type {string} */ code) => shows.forEach((show) => show(code));
}
