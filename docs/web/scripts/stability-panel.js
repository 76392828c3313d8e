// The stability map, beside the path of one particle whose p and g stay at 0.
// It is computed here and not in Python, so that it follows the pointer without any delay.
/** @import { Curve } from "../../../swarmlab/plot/viewer/page/curves.js" */
import { addButton, append } from "./dom.js";
import { ChartView } from "./picture.js";
import { randomNumbers } from "./random.js";
import { regionOf, StabilityMap } from "./stability-map.js";

const ITERATIONS = 50;
const OTHER_PARTICLES = 8;
const AXIS = { low: -4, high: 4, log: false };
const EXPLANATIONS = {
  stable: "The particle settles at p and g.",
  erratic:
    "The mean path settles, but the variance grows. Near the stable region, this comes from rare large swings, and most particles still settle.",
  unstable: "The particle does not settle.",
};

/** @param {number} w @param {number} c is both c1 and c2 @param {() => number} random */
function pathOf(w, c, random) {
  let x = 1;
  let v = 0;
  const points = [[0, x]];
  for (let iteration = 1; iteration <= ITERATIONS; iteration++) {
    v = w * v + c * random() * (0 - x) + c * random() * (0 - x);
    x = x + v;
    points.push([iteration, x]);
  }
  return points;
}

/** @param {HTMLElement} element @param {{w: number, sum: number, random: number}} start */
export function setUpStabilityPanel(element, start) {
  let setting = [start.w, start.sum];
  let seed = 0;
  const columns = append(element, "div", { className: "columns" });
  const map = new StabilityMap(columns, (point) => {
    setting = point;
    draw();
  });
  const chart = new ChartView(columns);
  const verdict = append(element, "p", { role: "status" });
  const bar = append(element, "div", { className: "buttons" });
  const label = append(bar, "label");
  const isRandom = append(label, "input", {
    type: "checkbox",
    checked: Boolean(start.random),
    onchange: draw,
  });
  label.append(" r1 and r2 are random (if not, both are 0.5)");
  const redraw = addButton(bar, "New random numbers", () => {
    seed += 1 + OTHER_PARTICLES;
    draw();
  });

  function draw() {
    const [w, sum] = setting;
    const random = isRandom.checked;
    /** @type {Curve[]} */
    const curves = [];
    for (let other = 1; random && other <= OTHER_PARTICLES; other++) {
      const label = other === 1 ? "with other random numbers" : "";
      curves.push({
        points: pathOf(w, sum / 2, randomNumbers(seed + other)),
        kind: "earlier",
        color: "#777",
        label,
      });
    }
    const points = pathOf(w, sum / 2, random ? randomNumbers(seed) : () => 0.5);
    curves.push({ points, color: "#0072B2", label: "one particle" });
    chart.show({ x: "iteration", y: "position x, with p = g = 0", curves, axis: AXIS });
    map.show(setting, random);
    redraw.hidden = !random;

    const region = regionOf(setting, random);
    const last = points[ITERATIONS][1].toPrecision(2);
    const phi = random ? "" : `, so φ = ${Number((sum / 2).toFixed(3))}`;
    verdict.textContent =
      `w = ${w} and c1 + c2 = ${sum}${phi}. This is ${region}. ${EXPLANATIONS[region]} ` +
      `After ${ITERATIONS} iterations, x = ${last}.`;
  }
  draw();
}
