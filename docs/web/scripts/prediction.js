// A question that takes the student's answer before the page shows the result.
import { addButton, append, findAll } from "./dom.js";
import { fromJson, stored } from "./storage.js";

/** @typedef {{label: string, low: number, high: number, text: string}} ExpectedNumber */
/** @typedef {{inputs: HTMLInputElement[], judge: () => {isRight: boolean} | {complaint: string}, rightAnswer: string}} Question */

/** Reads a number as people type it: 2.5, 2,5, 5/2, 1e-3, 1,000, 60% or −1. @param {string} text */
function readNumber(text) {
  const plain = text
    .replace(/[−–]/g, "-")
    .replace(/[\s%]/g, "")
    .replace(/^(-?[1-9]\d{0,2}),(\d{3})$/, "$1$2")
    .replaceAll(",", ".");
  const [top, bottom = "1", ...rest] = plain.split("/");
  return top && bottom && !rest.length ? Number(top) / Number(bottom) : NaN;
}

/** Turns the list of choices into radio buttons. @param {HTMLElement} form @param {number} right @returns {Question} */
function choiceQuestion(form, right) {
  const items = findAll(form, "ol > li");
  const inputs = items.map((item) => {
    const words = [...(item.querySelector("p") ?? item).childNodes];
    const label = document.createElement("label");
    const input = append(label, "input", { type: "radio", name: "choice" });
    append(label, "span").append(...words);
    item.replaceChildren(label);
    return input;
  });
  const judge = () =>
    inputs.some(({ checked }) => checked)
      ? { isRight: inputs[right - 1].checked }
      : { complaint: "Choose an answer first." };
  items[right - 1].classList.add("right");
  return { inputs, judge, rightAnswer: "The right answer has a tick." };
}

/** @param {HTMLElement} form @param {ExpectedNumber[]} expected @returns {Question} */
function numberQuestion(form, expected) {
  const row = append(form, "p", { className: "numbers" });
  const inputs = expected.map(({ label }) => {
    const field = append(row, "label", { textContent: `${label || "Your answer"} ` });
    return append(field, "input", { type: "text", size: 7, autocomplete: "off" });
  });
  function judge() {
    const numbers = inputs.map(({ value }) => readNumber(value));
    if (!numbers.every(Number.isFinite)) return { complaint: "Type a number first, such as 2.5." };
    return {
      isRight: expected.every(({ low, high }, i) => low <= numbers[i] && numbers[i] <= high),
    };
  }
  return {
    inputs,
    judge,
    rightAnswer: `The answer is ${expected.map(({ text }) => text).join(" and ")}.`,
  };
}

/** @param {HTMLElement} element holds the question, its cell and the explanation */
export function setUpPrediction(element) {
  const { choice, numbers } = JSON.parse(element.dataset.prediction ?? "");
  const [form] = findAll(element, "form");
  const saved = stored(`prediction ${element.dataset.question}`);
  const { inputs, judge, rightAnswer } = choice
    ? choiceQuestion(form, choice)
    : numberQuestion(form, numbers);
  const bar = append(form, "div", { className: "buttons" });
  append(bar, "button", { textContent: "Check my answer", className: "primary" });
  addButton(bar, "Skip the question", () => reveal("You skipped this question. " + rightAnswer));
  const message = append(form, "p", { role: "status", className: "verdict", tabIndex: -1 });

  /** @param {string} text */
  function reveal(text) {
    const hadFocus = form.contains(document.activeElement);
    message.textContent = text;
    element.classList.add("answered");
    bar.hidden = true;
    for (const input of inputs) input.disabled = true;
    if (hadFocus) message.focus();
    const answers = inputs.map(({ checked, value }) => ({ checked, value }));
    saved.set(JSON.stringify({ text, answers }));
  }

  form.onsubmit = (event) => {
    event.preventDefault();
    const outcome = judge();
    if ("complaint" in outcome) message.textContent = outcome.complaint;
    else reveal(outcome.isRight ? "That is right." : `Not this time. ${rightAnswer}`);
  };
  element.addEventListener("run", (event) => {
    if (element.classList.contains("answered")) return;
    event.preventDefault();
    message.textContent = "Answer or skip this question first. Then you can run the cell.";
    message.focus();
  });

  const earlier = fromJson(saved.get());
  if (earlier) {
    for (const [index, input] of inputs.entries()) {
      input.checked = Boolean(earlier.answers?.[index]?.checked);
      input.value = String(earlier.answers?.[index]?.value ?? "");
    }
    reveal(earlier.text);
  }
}
