// The data that Python sends, and small tools for drawing it.

/** @typedef {number[]} Point */
/** @typedef {number[]} Box left, right, bottom and top */
/**
 * @typedef {object} Move
 * @property {string} text its equation
 * @property {string} cost
 * @property {[string, Point | null][]} forces
 * @property {number[] | "all"} informants
 * @property {Point | null} [from]
 * @property {Point | null} [p]
 * @property {Point | null} [g]
 */
/**
 * @typedef {object} Frame
 * @property {number} iteration
 * @property {number | null} cost
 * @property {boolean} feasible
 * @property {boolean} restart
 * @property {(Point | null)[]} particles
 * @property {Point[]} bests
 * @property {Point[]} trials
 * @property {Point[]} [front] its first two costs
 * @property {Move[]} [moves]
 */
/**
 * @typedef {object} Ground
 * @property {number[]} size
 * @property {(number | null)[]} heights
 * @property {(number | null)[] | null} violations
 * @property {(number | null)[][]} equalities
 */
/**
 * @typedef {object} Run
 * @property {string} label
 * @property {string} title
 * @property {string} notes
 * @property {string[]} measures
 * @property {number} stretch
 * @property {string[]} axes
 * @property {(string[] | null)[]} choices
 * @property {boolean[]} logs
 * @property {Box} box
 * @property {boolean} line one variable, drawn against the cost
 * @property {Ground | null} ground
 * @property {[string, string][]} colors
 * @property {Frame[]} frames
 */

/** @param {Element} parent @param {string} tag @param {Record<string, unknown>} attributes @param {string} [text] */
export function add(parent, tag, attributes, text) {
  const element = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  if (text !== undefined) element.textContent = text; // users' words stay words
  return parent.appendChild(element);
}

/** Empties an svg, and returns its plotting area with a function from data to pixels.
 * @param {Element} svg @param {Box} box @param {number[]} margins in the order of a Box */
export function plotArea(svg, [left, right, bottom, top], margins) {
  const w = Math.max(1, svg.clientWidth - margins[0] - margins[1]);
  const h = Math.max(1, svg.clientHeight - margins[2] - margins[3]);
  svg.replaceChildren();
  const area = add(svg, "svg", { x: margins[0], y: margins[3], width: w, height: h });
  /** @param {Point} point */
  const place = ([x, y]) => [((x - left) / (right - left)) * w, ((top - y) / (top - bottom)) * h];
  /** @param {string} text @param {number} x @param {number} y @param {string} anchor */
  const write = (text, x, y, anchor, turned = false) => {
    const transform = `translate(${margins[0] + x},${margins[3] + y}) rotate(${turned ? -90 : 0})`;
    add(svg, "text", { "text-anchor": anchor, transform }, text);
  };
  return { area, place, write, w, h };
}

/** The smallest box of a shape (width over height) that holds the points, padded.
 * @param {Point[]} points @param {number} shape @param {number} padding */
export function around(points, shape, padding) {
  const [xs, ys] = [0, 1].map((axis) => extent(points.map((point) => point[axis])));
  const [x, y] = [xs, ys].map(([low, high]) => (low + high) / 2);
  const needed = Math.max((xs[1] - x) / shape, ys[1] - y) * padding;
  const half = Math.max(needed, 1e-12 * Math.max(Math.abs(x) / shape, Math.abs(y))) || 1;
  return [x - half * shape, x + half * shape, y - half, y + half];
}

/** @param {number[]} values */
export function extent(values) {
  if (!values.length) return [0, 1];
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/** @param {number[]} a @param {number[]} b @param {number} share */
export const between = (a, b, share) => a.map((value, i) => value + share * (b[i] - value));

/** @param {number} value */
export function brief(value, digits = 4) {
  const plain = !value || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e6);
  return plain
    ? String(Number(value.toPrecision(digits)))
    : value.toExponential(digits - 1).replace(/\.?0+e/, "e");
}

/** @param {Element} parent @param {Point} at @param {string} kind */
export function star(parent, at, kind) {
  const corners = [...Array(10).keys()].map((i) => {
    const radius = i % 2 ? 4 : 10;
    const angle = (i * Math.PI) / 5;
    return [at[0] + radius * Math.sin(angle), at[1] - radius * Math.cos(angle)];
  });
  add(parent, "polygon", { points: corners.join(" "), class: kind });
}

/** A force's colour, which the stylesheet lightens on a dark ground. @param {Pick<Run, "colors">} run @param {string} name */
export const tint = (run, name) => `--own: ${new Map(run.colors).get(name) ?? "currentColor"}`;

/** The arrows of a move, head to tail. With one variable each gets a lane of its own.
 * @param {Move} move */
export function chain(move) {
  let tail = move.from ?? [];
  return move.forces.flatMap(([name, force], index) => {
    if (!force || !tail.length) return [];
    const ends = [tail, (tail = tail.map((value, axis) => value + force[axis]))];
    return force.some(Boolean) ? [{ name, ends: ends.map(([x, y]) => [x, y ?? -index - 1]) }] : [];
  });
}

/** Draws a move that ended at `end`: its goals, its forces head to tail, and their sum.
 * @param {Element} area @param {(point: Point) => Point} place @param {Pick<Run, "line" | "colors">} run @param {Move} move @param {Point | null} end */
export function drawForces(area, place, run, move, end) {
  /** @param {Point} point */
  const spot = ([x, y], lane = 0) => place([x, run.line ? lane : y]);
  /** @param {string} name @param {Point} tail @param {Point} head @param {string} kind */
  function arrow(name, [x1, y1], [x2, y2], kind) {
    const group = add(area, "g", { class: kind, style: kind === "force" ? tint(run, name) : "" });
    add(group, "line", { x1, y1, x2, y2, class: "arrow", "data-name": name });
    const size = Math.min(10, Math.hypot(x2 - x1, y2 - y1) / 2);
    const transform = `translate(${x2},${y2}) rotate(${(Math.atan2(y2 - y1, x2 - x1) * 180) / Math.PI})`;
    add(group, "path", { d: `M1,0 L${-size},${size / 2} L${-size},${-size / 2}Z`, transform });
  }
  if (!move.from) return;
  if (move.g) star(area, spot(move.g), "guide");
  if (move.p) {
    add(area, "path", { d: `M${spot(move.p)} m0,-7 l7,7 l-7,7 l-7,-7Z`, class: "personal-best" });
  }
  const [cx, cy] = spot(move.from);
  const last = -move.forces.length - 1;
  add(area, "circle", { cx, cy, r: 4, class: "origin" });
  for (const { name, ends } of chain(move)) arrow(name, place(ends[0]), place(ends[1]), "force");
  if (end && move.forces.length) arrow("move", spot(move.from, last), spot(end, last), "sum");
}
