// Sets the equations that Sphinx leaves as TeX.
import katex from "katex";

for (const element of document.querySelectorAll(/** @type {"span"} */ (".math"))) {
  const tex = (element.textContent ?? "").trim().slice(2, -2); // without \( \) or \[ \]
  katex.render(tex, element, { displayMode: element.tagName === "DIV", throwOnError: false });
}
