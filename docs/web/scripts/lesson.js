// What a lesson gains on the site: live panels, and exercises that are marked on the page.
import { append, buildControls, linkTo, withSettings } from "./controls.js";
import { Editor, shelf } from "./editor.js";
import { Live } from "./live.js";
import { Failure, python } from "./python.js";

/** A page has one Python, so any Stop ends whatever it is doing. @param {Element} bar */
function stopButton(bar) {
  const stop = append(bar, "button", { textContent: "Stop", onclick: () => python.stop() });
  python.watch(() => (stop.disabled = !python.busy));
}

/** @param {HTMLElement} panel */
function livePanel(panel) {
  const { knobs, program, run } = JSON.parse(panel.dataset.panel ?? "");
  let code = program;
  const controls = append(panel, "div", { className: "controls" });
  const live = new Live(append(panel, "div", { className: "small" }));
  const foot = append(panel, "p");
  const message = append(foot, "span", { role: "status" });
  const link = append(foot, "a", { textContent: "Open this in the lab" });
  const held = append(panel, "div", { className: "buttons", hidden: true }); // by an exercise that never ends
  append(held, "span", { textContent: "Python is still busy on this page." });
  stopButton(held);
  let timer = 0;
  function wait() {
    clearTimeout(timer);
    held.hidden = true;
    if (panel.dataset.state !== "busy") return;
    message.textContent = python.status(message.textContent.replace("Loading Python…", ""));
    if (python.ready) timer = setTimeout(() => (held.hidden = false), 2000);
  }
  python.watch(wait);
  const show = buildControls(controls, knobs, (name, value) => {
    code = withSettings(code, { [name]: value });
    reflect();
    live.run(code, { byControl: true });
  });
  function reflect() {
    show(code);
    link.href = linkTo(code);
  }
  live.onState = (state, detail) => {
    panel.dataset.state = state;
    if (state === "failed") message.textContent = detail.message;
    else if (state === "done") message.textContent = knobs.includes("w") ? detail.verdict : "";
    wait();
  };
  reflect();
  live.open(run, code).then((recorded) => panel.dataset.state || live.onState("done", recorded));
}

/** @type {[string, Editor][]} Each step of an exercise has its own view of the one file. */
const editors = [];

/** @param {HTMLElement} panel */
function exercise(panel) {
  const { name, text, step, flies } = JSON.parse(panel.dataset.exercise ?? "");
  const saved = shelf(name);
  const aside = shelf(`${name} aside`);
  const editor = new Editor(panel, saved.get() ?? text, { onChange, onRun: mark, wrap: true });
  editors.push([name, editor]);
  const showStep = () => step && editor.scrollTo(`Step ${step.slice(4)}`);
  /** @returns {string[]} all the work that was ever put aside, the latest first */
  const earlier = () => JSON.parse(aside.get() ?? "[]");
  new IntersectionObserver((seen, observer) => {
    if (!seen.some(({ isIntersecting }) => isIntersecting)) return;
    showStep();
    python.start();
    observer.disconnect();
  }).observe(panel);
  let marked = ""; // the text that the marks are for
  let following = false; // another tab, to which this one must not write back
  saved.watch(() => {
    following = true;
    editor.text = saved.get() ?? editor.text;
    following = false;
  });
  function onChange() {
    back.hidden = !earlier().length;
    marks.classList.toggle("old", editor.text !== marked);
    if (following) return;
    saved.set(editor.text);
    for (const [file, other] of editors)
      if (file === name && other.text !== editor.text) other.text = editor.text;
  }
  const bar = append(panel, "div", { className: "buttons" });
  const check = append(bar, "button", {
    textContent: "Mark my work",
    className: "primary",
    onclick: mark,
  });
  stopButton(bar);
  if (flies) append(bar, "button", { textContent: "Fly", onclick: () => live?.run(editor.text) });
  append(bar, "button", {
    textContent: step ? "Start all steps again" : "Start again",
    onclick: startAgain,
  });
  const back = append(bar, "button", {
    textContent: "Back to my earlier work",
    hidden: !earlier().length,
    onclick: goBack,
  });
  const ownWork = () => (editor.text === text ? [] : [editor.text]);
  function startAgain() {
    swapFor(text, [...ownWork(), ...earlier()]);
  }
  function goBack() {
    // each press brings back the one before, round in a circle
    const [latest = editor.text, ...older] = earlier();
    swapFor(latest, [...older, ...ownWork()]);
  }
  /** @param {string} other @param {string[]} kept */
  function swapFor(other, kept) {
    aside.set(JSON.stringify([...new Set(kept)]));
    editor.text = other;
    showStep();
  }
  const status = append(panel, "div", { role: "status" });
  const waiting = append(status, "div");
  const marks = append(status, "ul", { className: "marks" });
  const output = append(panel, "pre", { className: "output" });
  const live = flies ? new Live(append(panel, "div", { className: "small" })) : null;
  if (live) {
    live.onPrint = (printed) => output.append(printed);
    live.onState = (state, failure) => {
      if (state === "busy") output.textContent = "";
      if (state !== "failed") return;
      output.append(failure.message);
      editor.pointAt(failure.line);
    };
  }
  python.watch(() => {
    waiting.textContent =
      python.busy && (check.disabled || live?.busy)
        ? python.status(check.disabled ? "Marking…" : "Running…")
        : "";
  });

  async function mark() {
    if (check.disabled) return;
    const report = (/** @type {string} */ className, /** @type {string} */ textContent) =>
      append(marks, "li", { className, textContent });
    [check.disabled, marked, output.textContent, marks.textContent] = [true, editor.text, "", ""];
    marks.classList.remove("old");
    try {
      /** @type {{name: string, trouble: string, line: number | null}[]} */
      const results = await python.call("mark", [name, marked, step], (printed) =>
        output.append(printed),
      );
      for (const { name, trouble } of results)
        report(trouble ? "wrong" : "right", `${name.replaceAll("_", " ")}: ${trouble || "Right."}`);
      editor.pointAt(results.find(({ line }) => line)?.line ?? null);
      if (!results.some(({ trouble }) => trouble)) live?.run(marked);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      report("wrong", (error.line ? `Line ${error.line}: ` : "") + error.message);
      editor.pointAt(error.line);
    }
    check.disabled = false;
  }
}

for (const panel of document.querySelectorAll(/** @type {"div"} */ (".swarmlab"))) {
  (panel.dataset.exercise ? exercise : livePanel)(panel);
  // Python is a large download, so it waits for a sign that it will be wanted.
  for (const sign of ["pointerenter", "focusin"])
    panel.addEventListener(sign, () => python.start(), { once: true });
}
