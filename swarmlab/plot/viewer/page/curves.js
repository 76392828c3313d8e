// Draws curves, such as the best cost in each iteration, with an ordinary or a logarithmic axis.
/** @import { Point } from "./shapes.js" */
import { add, brief, extent, plotArea } from "./shapes.js";

export const CHART_MARGINS = [50, 14, 34, 20];

/**
 * @typedef {object} Curve
 * @property {Point[]} points
 * @property {string} [label]
 * @property {string} [color]
 * @property {"dots" | "earlier"} [kind] an earlier curve is drawn faintly
 * @property {number[][]} [band] for each x, the lower and the upper edge of a shaded band
 */
/** @typedef {{low: number, high: number, log: boolean}} Axis */
/**
 * @typedef {object} Chart
 * @property {string} x the label of the horizontal axis
 * @property {string} y the label of the vertical axis
 * @property {Curve[]} curves
 * @property {Point[]} [covers] points that are not drawn, but that the axes must cover
 * @property {number[]} [xRange]
 * @property {Axis} [axis] the vertical axis, which by default is fitted to the curves
 * @property {boolean | null} [log]
 */

/** @param {Curve[]} curves */
export function heightsOf(curves) {
  const ofPoints = curves.flatMap(({ points }) => points.map(([, y]) => y));
  const ofBands = curves.flatMap(({ band }) => band?.flatMap(([, low, high]) => [low, high]) ?? []);
  return [...ofPoints, ...ofBands];
}

/**
 * Returns a vertical axis that shows all these values.
 * @param {number[]} values
 * @param {boolean | null} [wantsLog] by default, it is logarithmic if the values differ greatly
 * @returns {Axis}
 */
export function axisFor(values, wantsLog = null) {
  const [low, high] = extent(values);
  const [lowestPositive] = extent(values.filter((value) => value > 0));
  const log = low >= 0 && lowestPositive > 0 && (wantsLog ?? high > 20 * lowestPositive);
  if (!log) return { low, high, log };
  // A logarithmic axis has no 0, so a cost of 0 is drawn at its bottom.
  const bottom = Math.floor(Math.log10(lowestPositive)) - (low === 0 ? 1 : 0);
  const top = Math.max(bottom + 1, Math.ceil(Math.log10(high)));
  return { low: Math.max(10 ** bottom, Number.MIN_VALUE), high: 10 ** top, log };
}

/**
 * Returns an axis for new values that still shows the range of an earlier axis. If the axis were
 * fitted to each new curve, every curve would seem to fall equally far.
 * @param {number[]} values
 * @param {Axis | null} earlier
 * @returns {Axis}
 */
export function steadyAxis(values, earlier) {
  const axis = axisFor(earlier ? [...values, earlier.low, earlier.high] : values);
  if (!axis.log) return axis;
  // One extreme run must not squeeze all the later ones into a thin strip.
  const high = Math.min(axis.high, earlier?.log ? Math.max(earlier.high, 1e6) : Infinity);
  const low = Math.max(axis.low, Math.min(high * 1e-14, earlier?.log ? earlier.low : Infinity));
  return { low, high, log: true };
}

/** Returns about four round numbers from `low` to `high`. @param {number} low @param {number} high */
function roundNumbers(low, high, smallestStep = 0) {
  const wanted = Math.max((high - low) / 5, smallestStep);
  const power = 10 ** Math.floor(Math.log10(wanted));
  const step = [1, 2, 5, 10].map((factor) => factor * power).find((size) => size >= wanted) ?? 1;
  const first = Math.ceil(low / step - 1e-9);
  const count = Math.min(7, Math.floor(high / step + 1e-9) - first + 1);
  return Array.from({ length: count || 0 }, (_, index) => (first + index) * step);
}

/** Returns the ends of a range, moved apart by a share of its length. @param {number[]} range */
function padded([low, high], share = 0.05) {
  const margin = (high - low) * share || (high === low ? Math.abs(low) || 1 : 0);
  return [low - margin, high + margin];
}

/** Returns the plotting area, with its height and a function from data to pixels.
 * @param {Element} svg @param {Chart} chart */
export function drawCurves(svg, chart) {
  const covered = [...chart.curves, { points: chart.covers ?? [] }];
  const { low, high, log } = chart.axis ?? axisFor(heightsOf(covered), chart.log);
  const level = (/** @type {number} */ y) => (log ? Math.log10(Math.max(y, low)) : y);
  const xs = covered.flatMap(({ points }) => points.map(([x]) => x));
  const [left, right] = chart.xRange ?? padded(extent(xs), xs.every(Number.isInteger) ? 0 : 0.04);
  const [bottom, top] = padded([level(low), level(high)]);
  const { area, place, write, w, h } = plotArea(svg, [left, right, bottom, top], CHART_MARGINS);
  const toPixels = (/** @type {Point} */ [x, y]) => {
    const [across, down] = place([x, level(y)]);
    return [across, Math.max(-100 * h, Math.min(100 * h, down))];
  };

  for (const tick of roundNumbers(bottom, top, log ? 1 : 0)) {
    const [, y] = place([0, tick]);
    add(area, "line", { x2: w, y1: y, y2: y, class: "grid" });
    const needsExponent = log && (bottom < -3.5 || top > 4.5);
    write(needsExponent ? `1e${tick}` : brief(log ? 10 ** tick : tick), -5, y + 4, "end");
  }
  for (const tick of roundNumbers(left, right, xs.every(Number.isInteger) ? 1 : 0)) {
    write(brief(tick), place([tick, 0])[0], h + 14, "middle");
  }
  add(area, "rect", { width: w, height: h, class: "frame" });
  write(chart.y + (log ? " (log scale)" : ""), 0, -7, "start");
  write(chart.x, w / 2, h + 29, "middle");

  for (const { points, band, color, kind } of chart.curves) {
    const group = add(area, "g", { class: "series", style: color ? `--own: ${color}` : "" });
    if (band) {
      const lower = band.map(([x, y]) => toPixels([x, y]));
      const upper = band.map(([x, , y]) => toPixels([x, y])).reverse();
      add(group, "polygon", { points: [...lower, ...upper].join(" "), class: "band" });
    }
    if (kind === "dots" || points.length === 1) {
      for (const [cx, cy] of points.map(toPixels)) add(group, "circle", { cx, cy, r: 3 });
    } else {
      add(group, "polyline", { points: points.map(toPixels).join(" "), class: kind ?? "curve" });
    }
  }
  return { area, h, toPixels };
}
