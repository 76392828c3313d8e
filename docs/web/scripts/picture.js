// Gives the site's own pictures the same styles as the viewer's.
/** @import { Chart } from "../../../swarmlab/plot/viewer/page/curves.js" */
import curvesCss from "../../../swarmlab/plot/viewer/page/curves.css";
import { drawCurves } from "../../../swarmlab/plot/viewer/page/curves.js";
import viewerCss from "../../../swarmlab/plot/viewer/page/viewer.css";
import picturesCss from "../styles/pictures.css";
import { append } from "./dom.js";

export const VIEWER_CSS = curvesCss + viewerCss;
// From the palette of Okabe and Ito, which people with colour blindness can tell apart.
const COLORS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"];

/**
 * Adds a picture, and calls `draw` whenever its size changes.
 * @param {Element} parent
 * @param {string} description for a reader who cannot see it
 * @param {() => void} draw
 */
export function addPicture(parent, description, draw) {
  const frame = append(parent, "div", { className: "picture" });
  const shadow = append(frame, "div").attachShadow({ mode: "open" });
  shadow.append(
    Object.assign(document.createElement("style"), { textContent: VIEWER_CSS + picturesCss }),
  );
  const svg = shadow.appendChild(document.createElementNS("http://www.w3.org/2000/svg", "svg"));
  Object.assign(svg, { role: "img", ariaLabel: description });
  new ResizeObserver(draw).observe(frame);
  return { frame, svg };
}

/** Draws curves, with a legend under them. */
export class ChartView {
  /** @type {Chart | null} */
  #chart = null;
  #svg;
  #legend;

  /** @param {Element} parent */
  constructor(parent) {
    this.element = append(parent, "div", { className: "chart" });
    this.#svg = addPicture(this.element, "A chart", () => this.#draw()).svg;
    this.#legend = append(this.element, "p", { className: "legend" });
  }

  /** @param {Chart} chart */
  show(chart) {
    const curves = chart.curves.map((curve, index) => ({
      color: COLORS[index % COLORS.length],
      ...curve,
    }));
    this.#chart = { ...chart, curves };
    this.#svg.ariaLabel = `A chart of ${chart.y} against ${chart.x}`;
    this.#legend.replaceChildren();
    for (const { label, color, kind } of curves.filter(({ label }) => label)) {
      const entry = append(this.#legend, "span");
      const sign = kind === "earlier" ? "┅" : kind === "dots" ? "●" : "━";
      append(entry, "b", { textContent: sign, ariaHidden: "true" }).style.color = color;
      entry.append(` ${label}`);
    }
    this.#draw();
  }

  #draw() {
    if (this.#chart) drawCurves(this.#svg, this.#chart);
  }
}
