// Paints a sampled landscape: bands of height, contour lines, and hatching where it is off limits.
/** @import { Ground } from "./shapes.js" */

const PIXELS = 720;
const BANDS = 12;
const SHADES = {
  // the best ground, the worst, the contour lines, and the edge of a constraint
  light: [
    [255, 253, 245],
    [150, 170, 188],
    [84, 104, 124],
    [178, 24, 43],
  ],
  dark: [
    [10, 13, 20],
    [62, 80, 104],
    [136, 158, 184],
    [255, 128, 128],
  ],
};

/** The samples at every pixel, by Catmull-Rom splines. Undefined is NaN, and the first row is the top.
 * @param {(number | null)[]} values @param {number[]} size */
function enlarged(values, size) {
  let grid = Float32Array.from(values, (value) => value ?? NaN);
  let [width, height] = [size[0], size[1] ?? 1];
  for (const flipped of [false, true]) {
    // each pass stretches the rows, and makes columns of them
    const next = new Float32Array(PIXELS * height);
    const last = width - 1;
    for (let x = 0; x < PIXELS; x++) {
      const at = ((flipped ? PIXELS - 1 - x : x) / (PIXELS - 1)) * last;
      const i = Math.floor(at);
      const t = at - i;
      const before = Math.max(i - 1, 0);
      const after = Math.min(i + 1, last);
      const beyond = Math.min(i + 2, last);
      for (let y = 0, row = 0; y < height; y++, row += width) {
        const a = grid[row + before];
        const b = grid[row + i];
        const c = grid[row + after];
        const d = grid[row + beyond];
        const curved =
          b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
        next[x * height + y] = Number.isNaN(curved)
          ? t < 0.5
            ? b
            : c
          : Math.min(Math.max(curved, Math.min(a, b, c, d)), Math.max(a, b, c, d));
      }
    }
    [grid, width, height] = [next, height, PIXELS];
  }
  return grid;
}

/** How much of a line at `level` covers pixel `i`, from 0 to 1.
 * @param {Float32Array} field @param {number} i @param {number} level */
function inkAt(field, i, level) {
  const across = field[i % PIXELS ? i - 1 : i + 1] - field[i];
  const down = field[i < PIXELS ? i + PIXELS : i - PIXELS] - field[i];
  return (
    Math.max(0, 1 - Math.abs(field[i] - level) / Math.sqrt(across * across + down * down)) || 0
  );
}

/** @param {Ground} ground @param {boolean} dark */
export function paintGround(ground, dark) {
  const canvas = Object.assign(document.createElement("canvas"), { width: PIXELS, height: PIXELS });
  const image = new ImageData(PIXELS, PIXELS);
  const [best, worst, contour, red] = SHADES[dark ? "dark" : "light"];
  const heights = enlarged(ground.heights, ground.size);
  const flat = ground.size.length === 1;
  const violations = ground.violations && enlarged(ground.violations, ground.size);
  const edges = [
    ...ground.equalities.map((values) => enlarged(values, ground.size)),
    ...(violations ? [violations] : []),
  ];
  for (let i = 0; i < heights.length; i++) {
    const height = flat ? 0 : heights[i] * BANDS;
    const level = Math.round(height);
    const stripe = (Math.floor(i / PIXELS) + (i % PIXELS)) % 14 < 2;
    const broken = violations && !(violations[i] <= 0);
    const band = Math.min(1, Math.floor(height) / (BANDS - 1)) || 0;
    const line = level > 0 && level < BANDS ? 0.5 * inkAt(heights, i, level / BANDS) : 0;
    const grey = Number.isNaN(heights[i]) && !broken ? (stripe ? 0.6 : 0.12) : line;
    let warning = broken ? (stripe ? 0.4 : 0.1) : 0;
    for (const edge of edges) warning = Math.max(warning, Math.sqrt(inkAt(edge, i, 0)));
    for (let channel = 0; channel < 3; channel++) {
      let value = best[channel] + band * (worst[channel] - best[channel]);
      value += grey * (contour[channel] - value);
      image.data[4 * i + channel] = value + warning * (red[channel] - value);
    }
    image.data[4 * i + 3] = 255;
  }
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}
