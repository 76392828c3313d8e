// Shows what is typical of a setting: the median and the spread of runs with several seeds.
/** @import { Axis, Curve } from "../../../swarmlab/plot/viewer/page/curves.js" */
/** @import { Point } from "../../../swarmlab/plot/viewer/page/shapes.js" */
import { heightsOf, steadyAxis } from "../../../swarmlab/plot/viewer/page/curves.js";
import { brief } from "../../../swarmlab/plot/viewer/page/shapes.js";
import { append } from "./dom.js";
import { ChartView } from "./picture.js";

const COLOR = "#0072B2";

/** Returns the lower quartile, the median and the upper quartile. @param {number[]} values */
function quartiles(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return [0.25, 0.5, 0.75].map((share) => {
    const place = share * (sorted.length - 1);
    const below = sorted[Math.floor(place)];
    return below + (place % 1) * (sorted[Math.ceil(place)] - below);
  });
}

/** Returns the median of several curves, with a band between their quartiles. @param {Point[][]} curves */
function medianCurve(curves) {
  const longest = curves.reduce((a, b) => ((b.at(-1)?.[0] ?? 0) > (a.at(-1)?.[0] ?? 0) ? b : a));
  const points = [];
  const band = [];
  for (const [x] of longest) {
    const values = curves.flatMap((curve) => curve.findLast(([at]) => at <= x)?.[1] ?? []);
    const [lower, median, upper] = quartiles(values);
    points.push([x, median]);
    band.push([x, lower, upper]);
  }
  return { points, band };
}

export class SeedsChart {
  #view;
  #summary;
  #labels;
  /** @type {Point[][]} One curve for each seed that has finished. */
  #curves = [];
  /** @type {Point[]} The median of the last setting for which all the seeds finished. */
  #earlier = [];
  /** @type {Axis | null} */
  #axis = null;

  /** @param {Element} parent @param {number} count of the seeds @param {{x: string, y: string}} labels */
  constructor(parent, count, labels) {
    this.count = count;
    this.#labels = labels;
    this.#view = new ChartView(parent);
    this.#summary = append(this.#view.element, "p", { className: "summary" });
  }

  get finished() {
    return this.#curves.length;
  }

  /** Begins a new setting. @param {boolean} isNewProblem whose costs cannot be compared with the old ones */
  restart(isNewProblem) {
    if (this.finished === this.count) this.#earlier = medianCurve(this.#curves).points;
    if (isNewProblem) {
      this.#earlier = [];
      this.#axis = null;
    }
    this.#curves = [];
    this.#view.element.dataset.seeds = "0";
  }

  /** @param {Point[][]} curves */
  add(...curves) {
    this.#curves.push(...curves);
    this.#view.element.dataset.seeds = String(this.finished);
    const { points, band } = medianCurve(this.#curves);
    const isComplete = this.finished === this.count;
    /** @type {Curve[]} */
    const shown = [
      { points, band, color: COLOR, label: "median, with the middle half of the runs" },
    ];
    const axis = steadyAxis(heightsOf(shown), this.#axis);
    if (isComplete) this.#axis = axis;
    if (this.#earlier.length) {
      shown.push({
        points: this.#earlier,
        kind: "earlier",
        color: "#777",
        label: "previous setting",
      });
    }
    this.#view.show({ ...this.#labels, curves: shown, axis });

    const [, lower, upper] = band.at(-1) ?? [];
    const before = this.#earlier.at(-1)?.[1];
    const runs = isComplete
      ? `${this.count} runs`
      : `${this.finished} of ${this.count} runs so far`;
    this.#summary.textContent = points.length
      ? `Median of ${runs}: ${brief(points.at(-1)?.[1] ?? NaN, 3)}. ` +
        `The middle half of the runs lies between ${brief(lower, 3)} and ${brief(upper, 3)}.` +
        (before === undefined ? "" : ` The previous median was ${brief(before, 3)}.`)
      : "No run has found a cost that can be drawn.";
    this.#summary.ariaLive = isComplete ? "polite" : "off";
  }
}
