// Small tools for building the page.

/** @template {keyof HTMLElementTagNameMap} Tag @param {Element} parent @param {Tag} tag @param {object} properties */
export const append = (parent, tag, properties = {}) =>
  parent.appendChild(Object.assign(document.createElement(tag), properties));

/** @param {Element} parent @param {string} text @param {() => unknown} onclick */
export const addButton = (parent, text, onclick, className = "") =>
  append(parent, "button", { type: "button", textContent: text, onclick, className });

/** @param {ParentNode} parent @param {string} selector */
export const findAll = (parent, selector) =>
  /** @type {HTMLElement[]} */ ([...parent.querySelectorAll(selector)]);

export const prefersStillness = () => matchMedia("(prefers-reduced-motion: reduce)").matches;

/** Calls a function once, when an element first comes into view. @param {Element} element @param {() => void} action */
export function whenSeen(element, action) {
  const observer = new IntersectionObserver((entries) => {
    if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
    observer.disconnect();
    action();
  });
  observer.observe(element);
}

/** Offers a file for download. @param {string} name @param {Blob} contents */
export function download(name, contents) {
  const href = URL.createObjectURL(contents);
  Object.assign(document.createElement("a"), { href, download: name }).click();
}
