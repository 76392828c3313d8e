// One move of one particle, in which x, v, p and g can be dragged.
// It is computed here and not in Python, so that it follows the pointer without any delay.
/** @import { Point } from "../../../swarmlab/plot/viewer/page/shapes.js" */
import { add, brief, drawForces, plotArea } from "../../../swarmlab/plot/viewer/page/shapes.js";
import { buildControls } from "./controls.js";
import { addButton, append } from "./dom.js";
import { Handle } from "./dragging.js";
import { addPicture } from "./picture.js";
import { randomNumbers } from "./random.js";

const BOX = [-6, 9, -3, 7];
const MARGINS = [22, 4, 20, 4];
const LANDING_POINTS = 400;
/** @type {[string, string][]} */
const COLORS = [
  ["inertia", "#0072B2"],
  ["cognitive", "#009E73"],
  ["social", "#D55E00"],
];
// The move that the lesson works out by hand.
const START = {
  w: 0.5,
  c1: 1,
  c2: 2,
  x: [4, 2],
  v: [2, 2],
  p: [2, 4],
  g: [0, 0],
  r1: [0.5, 0.5],
  r2: [0.25, 0.75],
};

/** @param {typeof START} state @returns {[string, Point][]} */
function forcesOf({ w, c1, c2, x, v, p, g, r1, r2 }) {
  return [
    ["inertia", v.map((_, d) => w * v[d])],
    ["cognitive", v.map((_, d) => c1 * r1[d] * (p[d] - x[d]))],
    ["social", v.map((_, d) => c2 * r2[d] * (g[d] - x[d]))],
  ];
}

/** @param {Point} a @param {Point} b */
const plus = (a, b) => a.map((value, d) => value + b[d]);
/** @param {typeof START} state */
const landingOf = (state) => forcesOf(state).reduce((sum, [, force]) => plus(sum, force), state.x);
/** @param {Point} point */
const asText = (point) => `(${point.map((value) => brief(Number(value.toFixed(2)))).join(", ")})`;

/** @param {HTMLElement} element */
export function setUpForcesPanel(element) {
  let state = START;
  /** @param {object} changes */
  function change(changes) {
    state = { ...state, ...changes };
    draw();
  }

  const controls = append(element, "div", { className: "controls" });
  const showControls = buildControls(controls, ["w", "c1", "c2"], (name, value) =>
    change({ [name]: Number(value) }),
  );
  const columns = append(element, "div", { className: "columns wide-left" });
  const description = "The three forces on one particle, and the points where it may land";
  const { frame, svg } = addPicture(columns, description, () => draw());
  frame.classList.add("forces");
  const side = append(columns, "div");
  const numbers = append(side, "pre", { className: "output", role: "status" });
  const legend = append(side, "p", { className: "legend" });
  for (const [name, color] of [...COLORS, ["possible landing points", "#8796a1"]]) {
    const entry = append(legend, "span");
    append(entry, "b", {
      textContent: name.includes(" ") ? "●" : "→",
      ariaHidden: "true",
    }).style.color = color;
    entry.append(` ${name}`);
  }
  const bar = append(side, "div", { className: "buttons" });
  const newVector = () => [0, 1].map(() => Math.round(100 * Math.random()) / 100);
  addButton(bar, "New random numbers", () => change({ r1: newVector(), r2: newVector() }));
  addButton(bar, "Reset", () => change(START));

  const handles = ["x", "v", "p", "g"].map((name) => {
    // The handle of v is at the tip of its arrow, which begins at x.
    const onMove = (/** @type {Point} */ point) =>
      change({ [name]: name === "v" ? point.map((value, d) => value - state.x[d]) : point });
    return new Handle(frame, { name, box: BOX, margins: MARGINS, steps: [0.5, 0.5], onMove });
  });

  function draw() {
    const { w, c1, c2, x, v, p, g, r1, r2 } = state;
    const { area, place, write, w: width, h: height } = plotArea(svg, BOX, MARGINS);
    for (let at = BOX[0]; at <= BOX[1]; at++) {
      const [across, down] = place([at, at]);
      add(area, "path", { d: `M${across},0v${height} M0,${down}h${width}`, class: "grid" });
      if (at % 2 === 0) write(String(at), across, height + 14, "middle");
      if (at % 2 === 0 && at > BOX[2] && at < BOX[3]) write(String(at), -4, down + 4, "end");
    }
    const random = randomNumbers(0);
    const dots = Array.from({ length: LANDING_POINTS }, () => {
      const landing = landingOf({ ...state, r1: [random(), random()], r2: [random(), random()] });
      return `M${place(landing)}h0`;
    });
    add(area, "path", { d: dots.join(""), class: "cloud" });
    add(area, "path", { d: `M${place(x)}L${place(plus(x, v))}`, class: "velocity" });

    const forces = forcesOf(state);
    const landing = landingOf(state);
    const move = { text: "", cost: "", informants: [], from: x, forces };
    drawForces(area, place, { line: false, colors: COLORS }, move, landing);
    const [cx, cy] = place(landing);
    add(area, "circle", { cx, cy, r: 5, class: "particle" });

    for (const [index, point] of [x, plus(x, v), p, g].entries()) handles[index].show(point);
    showControls(`w = ${w}\nc1 = ${c1}\nc2 = ${c2}`);
    const rows = Object.entries({
      x,
      v,
      p,
      g,
      r1,
      r2,
      ...Object.fromEntries(forces),
      "new x": landing,
    });
    numbers.textContent = rows
      .map(([name, point]) => `${name.padEnd(9)} = ${asText(point)}`)
      .join("\n");
  }
}
