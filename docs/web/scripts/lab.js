// The lab: controls, the program that they stand for, and the swarm that it flies.
import {
  buildControls,
  CONTROLS,
  isEdited,
  linkTo,
  PROGRAMS,
  settingsOf,
  withSettings,
} from "./controls.js";
import { download } from "./dom.js";
import { Editor } from "./editor.js";
import { Live } from "./live.js";
import { python } from "./python.js";
import { StabilityMap } from "./stability-map.js";
import { stored } from "./storage.js";

const program = PROGRAMS.lab;
const NOTHING_TO_DRAW =
  "The program has run. To draw a swarm, write history = History(), and pass observers=[history].";
const $ = (/** @type {string} */ id) =>
  /** @type {HTMLButtonElement} */ (document.getElementById(id));
const say = (/** @type {string} */ text) => ($("message").textContent = text);
const saved = stored("lab", { perTab: true });
const live = new Live($("viewer"));
// Code from a link is a stranger's. It is neither run nor saved until the reader presses Run.
let foreign = false;
let verdict = ""; // on the setting of the run that is shown

const editor = new Editor($("editor"), saved.get() ?? program, {
  onRun: runByHand,
  onChange(typed) {
    // A link or Reset must not cost the reader's edits: those go only when they type again.
    if (!foreign && (typed || isEdited(editor.text) || !isEdited(saved.get() ?? program))) {
      saved.set(editor.text);
    }
    $("link").hidden = true;
    reflect();
  },
});
const showControls = buildControls($("controls"), Object.keys(CONTROLS), (name, value) =>
  change({ [name]: value }),
);
const map = new StabilityMap($("stability"), ([w, sum]) => {
  const c = String(Math.min(sum, 8) / 2);
  change({ w: String(Math.max(-1, Math.min(w, 1.2))), c1: c, c2: c });
});

/** @param {Record<string, string>} settings */
function change(settings) {
  editor.text = withSettings(editor.text, settings);
  if (!foreign) live.run(editor.text, { byControl: true });
}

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
  $("verdict").textContent = stale ? "The picture is from an earlier program." : proviso + verdict;
}

function drawStability() {
  const { w, c1, c2 } = settingsOf(editor.text);
  $("stability").hidden = !(w && c1 && c2);
  $("unequal").hidden = c1 === c2;
  map.show([Number(w), Number(c1) + Number(c2)]);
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
  if (state === "done" && detail.run) verdict = detail.verdict;
  if (state === "done" && !detail.run) say(NOTHING_TO_DRAW);
  caption();
  if (state === "failed") $("error").textContent = detail.message;
  editor.pointAt(state === "failed" ? detail.line : null);
  if (state === "failed") python.start();
};

python.watch(() => {
  $("stop").disabled = !python.busy;
  if (live.busy) say(python.status("Running…"));
});

// ---- Links

const forgetLink = () => history.replaceState(null, "", location.pathname + location.search);

/** Returns whether the address has named one of our programs, which will run at once. */
function followLink() {
  const {
    code,
    length,
    program: name,
    ...settings
  } = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  const known = Object.entries(settings).filter(([name]) => Object.hasOwn(CONTROLS, name));
  if (code === undefined && !known.length) return false;
  foreign = code !== undefined;
  $("cut").hidden = !(foreign && code.length < Number(length));
  const linked = Object.hasOwn(PROGRAMS, name) ? PROGRAMS[name] : program;
  editor.text = code?.replaceAll(/\r\n?/g, "\n") ?? withSettings(linked, Object.fromEntries(known));
  if (!foreign) forgetLink();
  return !foreign;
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
    download("history.json", new Blob([await live.ask("download")], { type: "application/json" }));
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
addEventListener("hashchange", () => {
  followLink();
  offer();
});
if (!followLink()) {
  live.open("opening", program).then((recorded) => {
    if (live.shown === program) verdict = recorded.verdict;
    reflect();
  });
}
offer();
