// The lab: controls, the program that they stand for, and the swarm that it flies.
import { add, plotArea } from "../../../swarmlab/plot/viewer/page/shapes.js";
import { buildControls, CONTROLS, isEdited, linkTo, settingsOf, withSettings } from "./controls.js";
import { Editor, shelf } from "./editor.js";
import { Live } from "./live.js";
import program from "../programs/lab.py";
import { python } from "./python.js";

const $ = (/** @type {string} */ id) =>
  /** @type {HTMLButtonElement} */ (document.getElementById(id));
const say = (/** @type {string} */ text) => ($("message").textContent = text);
const saved = shelf("lab", { perTab: true });
const live = new Live($("viewer"));
/** @type {Record<string, number[][]>} the borders of the stable and erratic regions, from Python */
let regions = {};
// Code from a link is a stranger's. It is neither run nor saved until the reader presses Run.
let foreign = false;
let verdict = ""; // on the setting of the run that is shown

const editor = new Editor($("editor"), saved.get() ?? program, {
  onRun: runByHand,
  onChange(typed) {
    // A link or Reset must not cost the reader's edits: those go only when they type again.
    if (!foreign && (typed || isEdited(editor.text) || !isEdited(saved.get() ?? program)))
      saved.set(editor.text);
    $("link").hidden = true;
    reflect();
  },
});
const showControls = buildControls(
  $("controls"),
  Object.keys(settingsOf(program)),
  (name, value) => {
    editor.text = withSettings(editor.text, { [name]: value });
    if (!foreign) live.run(editor.text, { byControl: true });
  },
);

function reflect() {
  const own = saved.get() ?? program;
  showControls(editor.text);
  $("restore").hidden = !isEdited(own) || own === editor.text;
  $("warning").hidden = !foreign;
  drawStability();
  caption();
}

function caption() {
  const stale = live.shown && live.shown !== editor.text && isEdited(editor.text);
  const proviso = verdict && isEdited(live.shown) ? "With the textbook's rule, " : "";
  $("verdict").textContent = stale
    ? "The picture is of an earlier program, until this one has run."
    : proviso + verdict;
}

function drawStability() {
  const { area, place, write, w, h } = plotArea(
    $("stability"),
    [-1.05, 1.25, 0, 8.3],
    [26, 2, 18, 2],
  );
  add(area, "rect", { width: w, height: h, class: "unstable" });
  for (const [name, border] of Object.entries(regions))
    add(area, "polygon", { points: border.map(place).join(" "), class: name });
  for (const [name, ...at] of /** @type {const} */ ([
    ["stable", 0, 1],
    ["erratic", 0.67, 4.5],
    ["unstable", -0.55, 4.5],
  ])) {
    write(name, .../** @type {[number, number]} */ (place(at)), "middle");
  }
  for (const x of [-1, 0, 1]) write(x ? String(x) : "w = 0", place([x, 0])[0], h + 14, "middle");
  for (const y of [0, 8]) write(String(y), -4, place([0, y])[1] + (y ? 6 : 0), "end");
  write("c1 + c2", -8, h / 2, "middle", true);
  const setting = settingsOf(editor.text);
  const [cx, cy] = place([Number(setting.w), Number(setting.c1) + Number(setting.c2)]);
  if (setting.c1 !== setting.c2) write("drawn for c1 = c2", 4, 13, "start");
  if (Number.isFinite(cx + cy)) add(area, "circle", { cx, cy, r: 6, id: "setting" });
}

function runByHand() {
  if (foreign) forgetLink();
  foreign = false;
  if (isEdited(editor.text)) saved.set(editor.text);
  reflect();
  live.run(editor.text);
}

live.onPrint = (/** @type {string} */ text) => $("output").append(text);
/** @param {string} state @param {any} detail */
live.onState = (state, detail) => {
  document.body.dataset.state = state;
  if (state === "busy") $("output").textContent = $("error").textContent = "";
  say(state === "busy" ? python.status("Running…") : "");
  if (state === "done") verdict = detail.verdict;
  caption();
  if (state === "failed")
    $("error").textContent = (detail.line ? `Line ${detail.line}: ` : "") + detail.message;
  editor.pointAt(state === "failed" ? detail.line : null);
  if (state === "failed") python.start();
};

python.watch(() => {
  $("stop").disabled = !python.busy;
  if (live.busy) say(python.status("Running…"));
});

// ---- Links

const forgetLink = () => history.replaceState(null, "", location.pathname + location.search);

function followLink() {
  const { code, length, ...settings } = Object.fromEntries(
    new URLSearchParams(location.hash.slice(1)),
  );
  const known = Object.entries(settings).filter(([name]) => Object.hasOwn(CONTROLS, name));
  if (code === undefined && !known.length) return;
  foreign = code !== undefined;
  $("cut").hidden = !(foreign && code.length < Number(length));
  editor.text =
    code?.replaceAll(/\r\n?/g, "\n") ?? withSettings(program, Object.fromEntries(known));
  if (!foreign) forgetLink();
}

function begin() {
  followLink();
  offer();
}

function offer() {
  reflect();
  python.start();
  // Edited code waits for Run too, since it may be what hung the page last time.
  if (!foreign && !isEdited(editor.text)) live.run(editor.text, { quietly: true });
  else if (!foreign) say("Your edits are back. Press Run to see them fly.");
}

$("share").onclick = async () => {
  const link = linkTo(editor.text);
  Object.assign($("link"), { hidden: false, value: link }).focus();
  try {
    await navigator.clipboard.writeText(link);
    say("The link is copied.");
  } catch {
    say("Copy the link below.");
  }
};
$("download").onclick = async () => {
  $("download").disabled = true;
  say(python.status("Saving…"));
  try {
    const href = URL.createObjectURL(
      new Blob([await live.ask("download")], { type: "application/json" }),
    );
    Object.assign(document.createElement("a"), { href, download: "history.json" }).click();
    say("Draw it with: swarmlab plot history.json");
  } catch (error) {
    say(`There is no run to download. ${/** @type {Error} */ (error).message}`);
  }
  $("download").disabled = false;
};

/** @param {string} code */
function replaceWith(code) {
  foreign = false;
  forgetLink();
  editor.text = code;
  offer();
}

$("run").onclick = runByHand;
$("stop").onclick = () => python.stop();
$("reset").onclick = () => replaceWith(program);
$("restore").onclick = () => replaceWith(saved.get() ?? program);
addEventListener("hashchange", begin);
addEventListener("resize", drawStability);
live.open("opening", program).then((recorded) => {
  regions = recorded.regions;
  if (live.shown === program) verdict = recorded.verdict;
  reflect();
});
begin();
