// The smaller pictures: how the run is going, and one move from close up.
/** @import { Move, Point, Run } from "./shapes.js" */
import { add, around, brief, chain, drawForces, extent, plotArea, tint } from "./shapes.js";

export const CHART_MARGINS = [70, 8, 20, 20];

/** The best cost by iteration, or with several objectives the front.
 * @param {Element} svg @param {Run} run @param {number} at */
export function drawProgress(svg, run, at) {
  const { frames } = run;
  const { front } = frames[at];
  const found = frames.flatMap(({ iteration, cost }) => (cost === null ? [] : [[iteration, cost]]));
  const points = front ? [...front, ...(frames[frames.length - 1].front ?? [])] : found;
  const [left, right] = front
    ? extent(points.map(([x]) => x))
    : [0, frames[frames.length - 1].iteration || 1];
  const [low, high] = extent(points.map(([, y]) => y));
  const [floor] = extent(points.map(([, y]) => y).filter((y) => y > 0));
  const log = !front && low >= 0 && high > 50 * floor;
  /** @param {number} cost */
  const level = (cost) => (!log ? cost : cost ? Math.log10(cost) : Math.log10(floor) - 1);
  const pad = (level(high) - level(low)) * 0.06 || Math.abs(low) || 1;
  const side = front ? (right - left) * 0.02 || Math.abs(left) || 1 : 0;
  const box = [left - side, right + side, level(low) - pad, level(high) + pad];
  const { area, place, write, w, h } = plotArea(svg, box, CHART_MARGINS);
  add(area, "rect", { width: w, height: h, class: "frame" });
  if (front) {
    for (const [cx, cy] of front.map(place))
      add(area, "circle", { cx, cy, r: 3, class: "swarm-best" });
  } else {
    const curve = found.map(([iteration, cost]) => place([iteration, level(cost)]));
    add(area, "polyline", { points: curve.join(" "), class: "curve" });
    const [x] = place([frames[at].iteration, 0]);
    add(area, "line", { x1: x, x2: x, y2: h, id: "cursor" });
  }
  write(front ? run.measures[1] : run.measures[0] + (log ? " (log scale)" : ""), 0, -7, "start");
  write(front ? run.measures[0] : "iteration", w / 2, h + 15, "middle");
  write(brief(left), 0, h + 15, "start");
  write(brief(right), w, h + 15, "end");
  if (!points.length) return;
  write(brief(high, 3), -5, 10, "end");
  write(brief(low, 3), -5, h - 2, "end");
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
  for (const goal of [move.p, move.g])
    if (goal && distance(flat(goal)) < 2.5 * reach) points.push(flat(goal));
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
