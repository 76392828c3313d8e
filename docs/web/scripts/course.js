// The contents page of the course: a student's progress, and the buttons for handing in.
import { Answer } from "./answers.js";
import { append, findAll } from "./dom.js";
import { setUpHandIn } from "./hand-in.js";
import { stored } from "./storage.js";

/** @typedef {{page: string, exercises: {name: string, step: string}[], questions: string[]}} Lesson */

const [summary] = findAll(document, "[data-course]");
/** @type {{lessons: Lesson[], starts: Record<string, string>}} */
const { lessons, starts } = JSON.parse(summary.dataset.course ?? "");
const answers = Object.fromEntries(
  Object.entries(starts).map(([name, start]) => [name, new Answer(name, start)]),
);

const rows = lessons.map((lesson) => {
  const [link] = findAll(document, `article table a[href="${lesson.page}"]`);
  const cell = append(/** @type {Element} */ (link.closest("tr")), "td", { className: "progress" });
  return { lesson, title: link.textContent, cell };
});
const [header] = findAll(/** @type {Element} */ (rows[0].cell.closest("table")), "thead tr");
append(header, "th", { className: "head", textContent: "Your progress" });

/** A lesson is finished when its exercises are right. @param {Lesson} lesson */
function progressOf({ exercises, questions }) {
  const right = exercises.filter(({ name, step }) => answers[name].isRight(step)).length;
  const answered = questions.filter((question) => stored(`prediction ${question}`).get()).length;
  const isStarted = answered > 0 || exercises.some(({ name }) => answers[name].isStarted);
  const isFinished = right === exercises.length;
  const details = [`${exercises[0].step ? "steps" : "exercises"} ${right} of ${exercises.length}`];
  if (questions.length) details.push(`predictions ${answered} of ${questions.length}`);
  const text = isFinished ? "✓ Finished" : isStarted ? `Started: ${details.join(", ")}` : "";
  return { isStarted, isFinished, text };
}

function showProgress() {
  const states = rows.map(({ lesson }) => progressOf(lesson));
  for (const [index, { cell }] of rows.entries()) {
    cell.textContent = states[index].text;
    cell.classList.toggle("finished", states[index].isFinished);
  }
  // A student who has skipped some lessons goes on from the furthest one, and not from the gap.
  const furthest = states.findLastIndex(({ isStarted }) => isStarted);
  const unfinished = rows.filter((_, index) => !states[index].isFinished);
  const next = unfinished.find((row) => rows.indexOf(row) >= furthest) ?? unfinished[0];

  summary.replaceChildren();
  const bar = append(summary, "p", { className: "buttons" });
  if (next) {
    const textContent = `${furthest < 0 ? "Begin" : "Go on"} with “${next.title}”`;
    append(bar, "a", { className: "go-on", href: next.lesson.page, textContent });
  }
  bar.append(`You have finished ${rows.length - unfinished.length} of ${rows.length} lessons.`);
}

showProgress();
addEventListener("storage", showProgress);
addEventListener("pageshow", showProgress);
setUpHandIn(findAll(document, "#hand-in")[0], answers, showProgress);
