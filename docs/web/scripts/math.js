// Typesets the equations. Until then, and for the search, they are plain text.
import katex from "katex";

for (const element of document.querySelectorAll(/** @type {"span"} */ (".math"))) {
  const tex = element.dataset.tex ?? "";
  katex.render(tex, element, { displayMode: element.tagName === "DIV", throwOnError: false });
}
