// The map of the settings (w, c1 + c2) for which a particle settles. It assumes that c1 = c2.
/** @import { Point } from "../../../swarmlab/plot/viewer/page/shapes.js" */
import { add, plotArea } from "../../../swarmlab/plot/viewer/page/shapes.js";
import { Handle } from "./dragging.js";
import { addPicture } from "./picture.js";

const BOX = [-1.05, 1.25, 0, 8.3];
const MARGINS = [30, 2, 20, 4];
// The largest c1 + c2 of each region. These are the formulas of swarmlab.stability.
const LIMITS = {
  erratic: (/** @type {number} */ w) => 4 * (1 + w),
  stable: (/** @type {number} */ w) => (24 * (1 - w * w)) / (7 - 5 * w),
};

/** @param {Point} setting is w and c1 + c2 @param {boolean} isRandom whether r1 and r2 are random */
export function regionOf([w, sum], isRandom) {
  if (!(Math.abs(w) < 1 && sum > 0 && sum < LIMITS.erratic(w))) return "unstable";
  return !isRandom || sum < LIMITS.stable(w) ? "stable" : "erratic";
}

export class StabilityMap {
  #svg;
  #handle;
  #isRandom = true;

  /** @param {Element} parent @param {(setting: Point) => void} onMove */
  constructor(parent, onMove) {
    const { frame, svg } = addPicture(parent, "The stability map", () => this.#draw());
    this.#svg = svg;
    const options = {
      name: "(w, c1 + c2)",
      box: BOX,
      margins: MARGINS,
      steps: [0.05, 0.25],
      onMove,
    };
    this.#handle = new Handle(frame, options);
    frame.classList.add("stability");
  }

  /** @param {Point} setting */
  show(setting, isRandom = true) {
    this.#isRandom = isRandom;
    this.#handle.show(setting);
    this.#draw();
  }

  #draw() {
    const { area, place, write, w: width, h: height } = plotArea(this.#svg, BOX, MARGINS);
    add(area, "rect", { width, height, class: "unstable" });
    const limits = this.#isRandom ? LIMITS : { stable: LIMITS.erratic };
    for (const [name, limit] of Object.entries(limits)) {
      const border = Array.from({ length: 81 }, (_, i) => [i / 40 - 1, limit(i / 40 - 1)]);
      add(area, "polygon", { points: [...border, [1, 0]].map(place).join(" "), class: name });
    }
    const names = {
      stable: [0, 1],
      unstable: [-0.5, 5],
      ...(this.#isRandom && { erratic: [0.67, 4.8] }),
    };
    for (const [name, point] of Object.entries(names)) {
      const [x, y] = place(point);
      write(name, x, y, "middle");
    }
    for (const w of [-1, 0, 1]) {
      write(w ? String(w) : "w = 0", place([w, 0])[0], height + 14, "middle");
    }
    for (const sum of [0, 4, 8]) write(String(sum), -4, place([0, sum])[1] + 4, "end");
    write("c1 + c2", -18, height / 2, "middle", true);
  }
}
