// A point in a picture that can be moved with a mouse, a finger or the arrow keys.
/** @import { Point } from "../../../swarmlab/plot/viewer/page/shapes.js" */
import { append } from "./dom.js";

/** @type {Record<string, Point>} */
const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };

export class Handle {
  #button;
  #options;
  /** @type {Point} */
  #point = [0, 0];

  /**
   * @param {HTMLElement} frame the element that holds the picture
   * @param {object} options
   * @param {string} options.name
   * @param {number[]} options.box the left, right, bottom and top of the picture, in data units
   * @param {number[]} options.margins around the picture, in pixels and in the same order
   * @param {Point} options.steps for one key press. Dragging moves in fifths of a step.
   * @param {(point: Point) => void} options.onMove
   */
  constructor(frame, options) {
    this.#options = options;
    const button = append(frame, "button", { type: "button", className: "handle" });
    this.#button = button;
    button.dataset.name = options.name;
    button.title = "Drag this, or use the arrow keys";
    button.onpointerdown = (event) => button.setPointerCapture(event.pointerId);
    button.onpointermove = (event) => {
      if (!button.hasPointerCapture(event.pointerId)) return;
      const [left, right, bottom, top] = options.box;
      const [before, after, below, above] = options.margins;
      const area = frame.getBoundingClientRect();
      const across = (event.clientX - area.left - before) / (area.width - before - after);
      const down = (event.clientY - area.top - above) / (area.height - above - below);
      this.#moveTo([left + across * (right - left), top + down * (bottom - top)]);
    };
    button.onkeydown = (event) => {
      const direction = DIRECTIONS[event.key];
      if (!direction) return;
      event.preventDefault();
      this.#moveTo(this.#point.map((value, axis) => value + direction[axis] * options.steps[axis]));
    };
  }

  /** @param {Point} point */
  #moveTo(point) {
    const { box, steps, onMove } = this.#options;
    const snapped = point.map((value, axis) => {
      const inside = Math.max(box[2 * axis], Math.min(box[2 * axis + 1], value));
      const fifth = steps[axis] / 5;
      return Number((Math.round(inside / fifth) * fifth).toFixed(6));
    });
    onMove(snapped);
  }

  /** Puts the handle at a point, or at the edge of the picture if the point is outside. @param {Point} point */
  show(point) {
    const { box, margins, name } = this.#options;
    const share = (/** @type {number} */ axis) =>
      Math.max(0, Math.min(1, (point[axis] - box[2 * axis]) / (box[2 * axis + 1] - box[2 * axis])));
    const [before, after, below, above] = margins;
    this.#point = point;
    this.#button.style.left = `calc(${before}px + (100% - ${before + after}px) * ${share(0)})`;
    this.#button.style.top = `calc(${above}px + (100% - ${above + below}px) * ${1 - share(1)})`;
    this.#button.ariaLabel = `${name}, at ${point.join(", ")}. The arrow keys move it.`;
    this.#button.hidden = !point.every(Number.isFinite);
  }
}
