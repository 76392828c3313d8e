// The buttons that download a student's work, and load it again on another computer.
/** @import { Answer } from "./answers.js" */
/** @import { Work } from "./work-file.js" */
import { addButton, append, download } from "./dom.js";
import { stored } from "./storage.js";
import { LARGEST_ZIP, pack, unpack } from "./work-file.js";

/** @param {HTMLElement} element @param {Record<string, Answer>} answers @param {() => void} onLoad */
export function setUpHandIn(element, answers, onLoad) {
  element.classList.add("swarmlab");
  const bar = append(element, "div", { className: "buttons" });
  const input = append(element, "input", { type: "file", accept: ".zip", hidden: true });
  const message = append(element, "p", { role: "status" });
  addButton(bar, "Download my work", save, "primary");
  addButton(bar, "Load my work from a file", () => input.click());

  function save() {
    const bytes = pack(Object.values(answers));
    if (!bytes) {
      message.textContent = "There is no work in this browser yet.";
      return;
    }
    download(
      "swarmlab-answers.zip",
      new Blob([new Uint8Array(bytes)], { type: "application/zip" }),
    );
    const files = Object.values(answers).flatMap(({ isStarted, name }) =>
      isStarted ? `${name}.py` : [],
    );
    message.textContent = `swarmlab-answers.zip has these answers: ${files.join(", ") || "none"}.`;
  }

  input.onchange = async () => {
    const file = input.files?.[0];
    if (!file) return;
    try {
      if (file.size > LARGEST_ZIP) throw new Error("That file is too large to be your work.");
      const work = unpack(new Uint8Array(await file.arrayBuffer()), Object.keys(answers));
      message.textContent = await load(work, answers, element);
    } catch (error) {
      message.textContent = /** @type {Error} */ (error).message;
    }
    input.value = ""; // So that the same file can be chosen again.
    onLoad();
  };
}

/** Returns a sentence about what has happened. @param {Work} work @param {Record<string, Answer>} answers @param {Element} parent */
async function load(work, answers, parent) {
  const differs = (/** @type {string} */ name) =>
    ![null, work.other.get(name)].includes(stored(name).get());
  const clashing = [...work.answers.keys()].filter(
    (name) => answers[name].isStarted && answers[name].text !== work.answers.get(name),
  );
  const cells = [...work.other.keys()].filter((name) => name.startsWith("cell ") && differs(name));
  const clashes = [
    ...clashing.map((name) => `${name}.py`),
    ...new Set(cells.map((name) => `edited cells in ${name.split(" ")[1]}`)),
  ];
  const choice = clashes.length ? await askAbout(clashes, parent) : "keep";
  if (!choice) return "Nothing was loaded.";
  const kept = choice === "keep" ? clashing : [];

  let isStored = true;
  for (const [name, text] of work.answers) {
    if (kept.includes(name)) continue;
    const answer = answers[name];
    if (answer.text !== text) {
      answer.earlier = [answer.text, ...answer.earlier];
      answer.forgetMarkings();
    }
    isStored &&= answer.saved.set(text);
  }
  for (const [name, text] of work.other) {
    const [kind, exercise] = name.split(" ");
    const isForKeptAnswer = kind === "marks" && kept.includes(exercise);
    const mayReplace = kind === "cell" && choice === "replace";
    if (!isForKeptAnswer && (mayReplace || !differs(name))) isStored &&= stored(name).set(text);
  }
  if (!isStored) return "This browser does not let the page store your work. Try another browser.";
  const loaded = [...work.answers.keys()].filter((name) => !kept.includes(name));
  return `Your work is loaded, with these answers: ${loaded.map((name) => `${name}.py`).join(", ") || "none"}.`;
}

/** Returns "replace", "keep", or "" if the student cancels. @param {string[]} clashes @param {Element} parent @returns {Promise<string>} */
function askAbout(clashes, parent) {
  const dialog = append(parent, "dialog", { ariaLabel: "Replace your work?" });
  append(dialog, "p", { textContent: "This browser already has a different version of:" });
  const list = append(dialog, "ul");
  for (const textContent of clashes) append(list, "li", { textContent });
  append(dialog, "p", {
    textContent:
      "If you replace an answer, its button “Back to my earlier work” can bring it back.",
  });
  const bar = append(dialog, "div", { className: "buttons" });
  addButton(bar, "Cancel", () => dialog.close(""));
  addButton(bar, "Keep these, and load the rest", () => dialog.close("keep"));
  addButton(bar, "Replace them", () => dialog.close("replace"), "primary");
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve(dialog.returnValue);
    };
  });
}
