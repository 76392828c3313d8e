// The swarm over its landscape, at any moment: between two iterations too.
/** @import { Box, Move, Point, Run } from "./shapes.js" */
import { add, around, between, brief, chain, drawForces, plotArea, star } from "./shapes.js";

const MARGINS = [38, 4, 36, 4];
const TRAIL = 4; // iterations

/** Where each particle is at a time. A restart is a jump, and no flight.
 * @param {Run} run @param {number} time */
function positionsAt(run, time) {
  const next = run.frames[Math.ceil(time)];
  return run.frames[Math.floor(time)].particles.map((from, index) => {
    const to = next.particles[index];
    return from && to && !next.restart ? between(from, to, time % 1) : from;
  });
}

/** @param {Run} run @param {number} time @param {Move | null} move */
function viewOfSwarm(run, time, move) {
  const shape = (run.box[1] - run.box[0]) / (run.box[3] - run.box[2]);
  const arrows = move && !run.line ? chain(move).flatMap(({ ends }) => ends) : [];
  const [before, after] = [Math.floor(time), Math.ceil(time)].map((at) => {
    const points = [...run.frames[at].particles.filter((point) => point !== null), ...arrows];
    return points.length ? around(points, shape, 1.25) : run.box;
  });
  return between(before, after, time % 1);
}

/**
 * Returns where each particle is on the svg, in pixels.
 * @param {Element} svg
 * @param {HTMLCanvasElement} canvas under the svg, for the landscape and the trails
 * @param {{run: Run, time: number, chosen: number | null, move: Move | null, follow: boolean, ground: HTMLCanvasElement | null, wholePaths: boolean}} state
 */
export function drawMap(svg, canvas, { run, time, chosen, move, follow, ground, wholePaths }) {
  const frame = run.frames[Math.floor(time)];
  const view = follow ? viewOfSwarm(run, time, move) : run.box;
  const { area, place, write, w, h } = plotArea(svg, view, MARGINS);
  const now = positionsAt(run, time);
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const scale = devicePixelRatio;
  Object.assign(canvas, { width: Math.round(w * scale), height: Math.round(h * scale) });
  canvas.style.cssText = `left: ${MARGINS[0]}px; top: ${MARGINS[3]}px; width: ${w}px; height: ${h}px`;
  pen.scale(scale, scale);
  const [x, y] = place([run.box[0], run.box[3]]);
  const [right, bottom] = place([run.box[1], run.box[2]]);
  if (ground && right - x < 60 * w) pen.drawImage(ground, x, y, right - x, bottom - y); // any closer is a blur
  pen.strokeStyle = getComputedStyle(canvas).color;
  if (wholePaths) drawWholePaths(pen, run, time, place);
  drawTrails(pen, run, time, place, chosen);

  add(area, "rect", { width: w, height: h, class: "frame" });
  labelAxes(run, view, write, w, h);
  if (run.line && run.ground) {
    const step = (run.box[1] - run.box[0]) / (run.ground.heights.length - 1);
    const d = run.ground.heights.map((cost, i, all) =>
      cost === null
        ? ""
        : `${(all[i - 1] ?? null) === null ? "M" : "L"}${place([run.box[0] + i * step, cost])}`,
    );
    add(area, "path", { d: d.join(""), class: "profile" });
  }
  add(area, "path", {
    d: frame.trials.map((trial) => `M${place(trial)}m-4,0h8m-4,-4v8`).join(""),
    class: "trial",
  });
  const informants = move?.informants ?? [];
  const spots = now.map((point, index) => {
    if (!point) return null;
    const [cx, cy] = place(point);
    const informs = informants === "all" || informants.includes(index);
    const role = index === chosen ? "chosen" : informs ? "informant" : "";
    add(area, "circle", { cx, cy, r: index === chosen ? 7 : 4.5, class: `particle ${role}` });
    return [cx + MARGINS[0], cy + MARGINS[3]];
  });
  for (const [cx, cy] of frame.bests.map(place)) {
    if (frame.front) add(area, "circle", { cx, cy, r: 3.5, class: "swarm-best" });
    else star(area, [cx, cy], "swarm-best");
  }
  if (move && chosen !== null && !run.line) {
    drawForces(area, place, run, move, run.frames[Math.ceil(time)].particles[chosen]);
  }
  return spots;
}

/** @param {CanvasRenderingContext2D} pen @param {Run} run @param {number} time
 * @param {(point: Point) => Point} place */
function drawWholePaths(pen, run, time, place) {
  pen.globalAlpha = Math.min(0.5, 2 / Math.sqrt(run.frames[0].particles.length));
  pen.beginPath();
  for (const index of run.frames[0].particles.keys()) {
    let isJoined = false;
    for (const frame of run.frames.slice(0, Math.floor(time) + 1)) {
      const point = frame.particles[index];
      const [x, y] = place(point ?? [0, 0]);
      if (point && isJoined && !frame.restart) pen.lineTo(x, y);
      else pen.moveTo(x, y);
      isJoined = point !== null;
    }
  }
  pen.stroke();
}

/** Short pieces, each fainter and thinner than the one after it.
 * @param {CanvasRenderingContext2D} pen @param {Run} run @param {number} time
 * @param {(point: Point) => Point} place @param {number | null} chosen */
function drawTrails(pen, run, time, place, chosen) {
  const crowding = Math.min(1, 5 / Math.sqrt(run.frames[0].particles.length));
  for (let end = time; end > Math.max(0, time - TRAIL);) {
    const start = Math.ceil(end * 4 - 1) / 4;
    const fresh = (1 - (time - end) / TRAIL) ** 2;
    if (run.frames[Math.ceil(end)].restart) break;
    const tails = positionsAt(run, start);
    positionsAt(run, end).forEach((head, index) => {
      const tail = tails[index];
      if (!head || !tail) return;
      pen.globalAlpha = fresh * (index === chosen ? 0.9 : crowding * (chosen === null ? 0.5 : 0.2));
      pen.lineWidth = 0.6 + 1.6 * fresh;
      pen.stroke(new Path2D(`M${place(tail)}L${place(head)}`));
    });
    end = start;
  }
}

/** @param {Run} run @param {Box} view @param {ReturnType<typeof plotArea>["write"]} write @param {number} w @param {number} h */
function labelAxes(run, view, write, w, h) {
  for (const axis of [0, 1]) {
    const [low, high] = view.slice(2 * axis);
    const choices = run.choices[axis];
    /** @param {string} text @param {number} share @param {string} anchor */
    const put = (text, share, anchor, away = 0) =>
      axis
        ? write(text, -6 - away, h * (1 - share), anchor, true)
        : write(text, w * share, h + 15 + away, anchor);
    if (choices) {
      choices.forEach(
        (text, i) => i > low && i < high && put(text, (i - low) / (high - low), "middle"),
      );
    } else {
      const digits = Math.min(
        16,
        3 + Math.max(0, Math.ceil(Math.log10(Math.max(-low, high) / (high - low)))),
      );
      [low, high].forEach((end, i) =>
        put(brief(run.logs[axis] ? 10 ** end : end, digits), i, i ? "end" : "start"),
      );
    }
    put(run.axes[axis] + (run.logs[axis] ? " (log scale)" : ""), 0.5, "middle", 16);
  }
}
