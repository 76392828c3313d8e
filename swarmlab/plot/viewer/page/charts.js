// The smaller pictures: how the run is going, and one move from close up.
/** @import { Axis, Curve } from "./curves.js" */
/** @import { Move, Point, Run } from "./shapes.js" */
import { drawCurves } from "./curves.js";
import { add, around, chain, drawForces, plotArea, tint } from "./shapes.js";

/** Returns the best cost in each iteration. @param {Run} run */
export const bestCosts = (run) =>
  run.frames.flatMap(({ iteration, cost }) => (cost === null ? [] : [[iteration, cost]]));

/**
 * Draws the best cost in each iteration, or with several objectives the front.
 * @param {Element} svg
 * @param {Run} run
 * @param {number} at the index of the frame that is on show
 * @param {{axis: Axis, earlier: Point[]} | null} steady an axis to keep, and the previous curve
 */
export function drawProgress(svg, run, at, steady) {
  const { front, iteration } = run.frames[at];
  if (front) {
    const [x, y] = run.measures;
    // The axes also cover the last front, so that they stay still while the front grows.
    const covers = run.frames.at(-1)?.front;
    drawCurves(svg, { x, y, curves: [{ points: front, kind: "dots" }], covers, log: false });
    return;
  }
  /** @type {Curve[]} */
  const curves = [{ points: bestCosts(run) }];
  if (steady?.earlier.length) curves.push({ points: steady.earlier, kind: "earlier" });
  const xRange = [0, run.frames.at(-1)?.iteration || 1];
  const chart = { x: "iteration", y: run.measures[0], curves, axis: steady?.axis, xRange };
  const { area, h, toPixels } = drawCurves(svg, chart);
  const [x] = toPixels([iteration, 1]);
  add(area, "line", { x1: x, x2: x, y2: h, id: "cursor" });
}

/** @param {Element} svg @param {Run} run @param {Move} move @param {Point | null} end */
export function drawMove(svg, run, move, end) {
  /** @param {Point} point */
  const flat = ([x, y]) => [x, run.line ? 0 : y];
  const arrows = chain(move);
  const origin = flat(move.from ?? [0, 0]);
  const points = [origin, ...arrows.flatMap(({ ends }) => ends.map(flat))];
  /** @param {Point} point */
  const distance = ([x, y]) => Math.hypot((x - origin[0]) / run.stretch, y - origin[1]);
  const reach = Math.max(...points.map(distance)); // a distant goal must not shrink the arrows
  for (const goal of [move.p, move.g]) {
    if (goal && distance(flat(goal)) < 2.5 * reach) points.push(flat(goal));
  }
  const view = run.line
    ? [...around(points, 1, 1.4).slice(0, 2), -move.forces.length - 2, 1]
    : around(points, (run.stretch * svg.clientWidth) / (svg.clientHeight || 1), 1.4);
  const { area, place, w, h } = plotArea(svg, view, [0, 0, 0, 0]);
  drawForces(area, place, run, move, end);
  /** @type {Point[]} */
  const taken = [];
  for (const { name, ends } of arrows) {
    const [[x1, y1], [x2, y2]] = ends.map(place);
    const steep = Math.abs(y2 - y1) > Math.abs(x2 - x1);
    const side = (x1 + x2) / 2 < w / 2 ? -1 : 1;
    const x = (x1 + x2) / 2 + (steep ? 10 * side : 0);
    let y = (y1 + y2) / 2 + (steep ? 4 : (y1 + y2) / 2 <= h / 2 || run.line ? -10 : 20);
    while (taken.some(([u, v]) => Math.abs(u - x) < 70 && Math.abs(v - y) < 14)) y += 14;
    taken.push([x, y]);
    const anchor = steep ? (side < 0 ? "end" : "start") : "middle";
    add(
      area,
      "text",
      { x, y, "text-anchor": anchor, class: "force label", style: tint(run, name) },
      name,
    );
  }
}
