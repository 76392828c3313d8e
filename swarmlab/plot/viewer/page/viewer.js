// Plays recorded runs. Every number that it shows came from Python: nothing is simulated here.
/** @import { Axis } from "./curves.js" */
/** @import { Move, Point, Run } from "./shapes.js" */
import { bestCosts, drawMove, drawProgress } from "./charts.js";
import { CHART_MARGINS, steadyAxis } from "./curves.js";
import { paintGround } from "./ground.js";
import { drawMap } from "./map.js";
import { add, brief, tint } from "./shapes.js";

const ITERATIONS_A_SECOND = 3.5;
const PAUSE_BEFORE_LOOP = 4; // the pause is in iterations
const MARKUP = `
<header>
  <b id="title"></b>
  <label id="runs" hidden><input id="run" type="range" min="0" value="0" aria-label="Run"> <b id="run-label"></b></label>
</header>
<nav>
  <button id="back" aria-label="Step back">&lsaquo;</button>
  <button id="play">Play</button>
  <button id="forward" aria-label="Step forward">&rsaquo;</button>
  <input id="time" type="range" min="0" value="0" aria-label="Iteration">
  <label><input id="follow" type="checkbox"> Zoom in</label>
  <span id="status"></span>
</nav>
<div id="panes">
  <section>
    <div id="field" tabindex="0" role="application" aria-label="The swarm" aria-describedby="keys">
      <canvas id="ground"></canvas><svg id="map" aria-hidden="true"></svg>
    </div>
    <p id="key"></p>
    <p id="notes"></p>
  </section>
  <section>
    <slot><svg id="chart" role="img" aria-label="The progress of the run"></svg></slot>
    <p id="hint">Click a particle to see why it moved.</p>
    <div id="detail" hidden>
      <svg id="move" role="img" aria-label="The forces, head to tail"></svg>
      <pre id="equation"></pre>
      <p id="informants"></p>
    </div>
  </section>
</div>
<p id="keys">Keys: space plays, &larr; &rarr; step, Home and End jump, &uarr; &darr; choose a particle, Esc clears the choice, F zooms in on the swarm<span id="more-keys">, [ and ] switch runs</span>.</p>
<p id="spoken" role="status"></p>`;

export class Viewer {
  /** @type {Run[]} */
  #runs = [];
  #index = 0;
  #time = 0; // a place among the frames, and a fraction of the way to the next
  /** @type {number | null} */
  #chosen = null;
  /** @type {Move | null} */
  #move = null;
  /** @type {HTMLCanvasElement | null} */
  #ground = null;
  /** @type {(Point | null)[]} */
  #spots = [];
  #painted = ""; // what the ground shows
  #request = 0; // for an animation frame, while it plays
  #visible = true;
  #hasWholePaths = false;
  /** @type {{axis: Axis, earlier: Point[]} | null} */
  #steady = null;
  #host;
  #root;
  #options;

  /**
   * @param {HTMLElement} host an element in it takes the place of the chart of the best cost
   * @param {string} css
   * @param {object} [options]
   * @param {EventTarget} [options.keys] what to take keys from, if not just the viewer itself
   * @param {boolean} [options.loop]
   * @param {(particle: number, iteration: number) => Promise<Move | null>} [options.askMove] for frames that lack `moves`
   */
  constructor(host, css, options = {}) {
    this.#options = options;
    this.#host = host;
    const shadow = host.attachShadow({ mode: "open" });
    shadow.append(Object.assign(document.createElement("style"), { textContent: css }));
    this.#root = shadow.appendChild(
      Object.assign(document.createElement("div"), { id: "root", innerHTML: MARKUP, hidden: true }),
    );
    this.#listen();
    const scheme = matchMedia("(prefers-color-scheme: dark)");
    const retheme = () => {
      // a page may overrule the system
      const { theme } = document.body.dataset;
      this.#root.classList.toggle(
        "dark",
        theme === "dark" || (theme !== "light" && scheme.matches),
      );
      this.#redraw();
    };
    scheme.onchange = retheme;
    new MutationObserver(retheme).observe(document.body, { attributeFilter: ["data-theme"] });
    new ResizeObserver(() => this.#redraw()).observe(this.#$("field"));
    new IntersectionObserver(
      (seen) => (this.#visible = seen[seen.length - 1].isIntersecting),
    ).observe(host);
    retheme();
  }

  /**
   * @param {Run[]} runs
   * @param {object} [how]
   * @param {boolean} [how.keepTime] whether to stay at the iteration that is on show
   * @param {boolean} [how.steady] whether to keep the cost axis and the curve of the run before,
   *   if that run was on the same landscape
   */
  show(runs, { keepTime = false, steady = false } = {}) {
    if (!keepTime) this.#steady = steady ? this.#steadyChartFor(runs[0]) : null;
    this.#runs = runs;
    this.#root.hidden = false;
    this.#root.classList.toggle("empty", !runs[0].frames[0].particles.length);
    this.#$("runs").hidden = runs.length < 2;
    this.#$("more-keys").hidden = runs.length < 2;
    this.#$("run").max = String(runs.length - 1);
    this.#switchRun(0, keepTime ? this.#time : 0);
  }

  /** @param {Run} run */
  #steadyChartFor(run) {
    const costs = bestCosts(run).map(([, cost]) => cost);
    const before = this.#steady;
    if (before && JSON.stringify(run.ground) === JSON.stringify(this.#run.ground)) {
      return { axis: steadyAxis(costs, before.axis), earlier: bestCosts(this.#run) };
    }
    return { axis: steadyAxis(costs, null), earlier: [] };
  }

  /**
   * Pauses at an iteration.
   * @param {number} iteration
   * @param {object} [how]
   * @param {number | null} [how.particle] the particle whose move is shown from close up
   * @param {boolean} [how.wholePaths] whether each particle's path is drawn from its start
   */
  pauseAt(iteration, { particle = null, wholePaths = false } = {}) {
    this.#chosen = particle;
    this.#hasWholePaths = wholePaths;
    this.#$("follow").checked = particle !== null;
    this.#stopAt(this.#placeOf(this.#run, iteration));
  }

  /** @param {boolean} on */
  play(on) {
    cancelAnimationFrame(this.#request);
    this.#request = 0;
    this.#$("play").textContent = on ? "Pause" : "Play";
    if (!on) return this.#goTo(Math.round(this.#time));
    if (this.#time >= this.#last) this.#goTo(0);
    const jerky = matchMedia("(prefers-reduced-motion: reduce)").matches;
    let before = performance.now();
    let spare = 0;
    /** @param {number} now */
    const tick = (now) => {
      this.#request = requestAnimationFrame(tick);
      spare += this.#visible
        ? Math.max(0, Math.min(0.25, (now - before) / 1000)) * ITERATIONS_A_SECOND
        : 0;
      before = now;
      if (this.#time < this.#last) {
        const step = jerky ? Math.floor(spare) : spare;
        spare -= step;
        if (step) this.#goTo(this.#time + step);
      } else if (!this.#options.loop) {
        this.play(false);
      } else if (spare > PAUSE_BEFORE_LOOP) {
        spare = 0;
        this.#goTo(0);
      }
    };
    this.#request = requestAnimationFrame(tick);
  }

  get #run() {
    return this.#runs[this.#index];
  }

  get #last() {
    return this.#run.frames.length - 1;
  }

  /** @param {string} id */
  #$(id) {
    return /** @type {HTMLInputElement} */ (this.#root.querySelector(`#${id}`));
  }

  // ---- Drawing

  #redraw() {
    if (!this.#run) return;
    const { ground } = this.#run;
    const dark = this.#root.classList.contains("dark");
    const wanted = JSON.stringify([ground, dark]);
    if (wanted !== this.#painted) {
      [this.#ground, this.#painted] = [ground && paintGround(ground, dark), wanted];
    }
    this.#drawIteration();
  }

  #drawMoment() {
    const state = {
      run: this.#run,
      time: this.#time,
      chosen: this.#chosen,
      move: this.#move,
      ground: this.#ground,
      wholePaths: this.#hasWholePaths,
    };
    const canvas = /** @type {HTMLCanvasElement} */ (this.#root.querySelector("canvas"));
    this.#spots = drawMap(this.#$("map"), canvas, { ...state, follow: this.#$("follow").checked });
  }

  /** All that changes only from one iteration to the next. In between, the move shown is that under way. */
  async #drawIteration() {
    const run = this.#run;
    const chosen = this.#chosen;
    const at = Math.ceil(this.#time);
    const frame = run.frames[at];
    const best = frame.front
      ? `front of ${frame.front.length}`
      : `best ${frame.cost === null ? "undefined" : brief(frame.cost)}`;
    const hasOwnChart = this.#host.childElementCount === 0;
    const outcome = hasOwnChart ? `, ${frame.feasible ? best : "none feasible"}` : "";
    this.#$("status").textContent = `iteration ${frame.iteration}${outcome}`;
    this.#$("time").value = String(at);
    this.#$("hint").hidden = chosen !== null;
    this.#$("detail").hidden = chosen === null;
    this.#root.classList.toggle("choosing", chosen !== null);
    if (hasOwnChart) drawProgress(this.#$("chart"), run, at, this.#steady);
    let move = chosen === null ? null : (frame.moves?.[chosen] ?? null);
    if (chosen !== null && !move) {
      this.#move = null;
      this.#drawMoment();
      move = (await this.#options.askMove?.(chosen, frame.iteration)) ?? null;
      if (run !== this.#run || chosen !== this.#chosen || at !== Math.ceil(this.#time)) return;
    }
    this.#move = move;
    this.#drawMoment();
    this.#drawKey();
    if (chosen === null) return;
    const informants = move?.informants === "all" ? "the whole swarm" : move?.informants.join(", ");
    this.#$("equation").textContent = move
      ? `${move.text}\ncost = ${move.cost}`
      : "Run it again to see this move.";
    this.#$("informants").textContent = informants ? `Neighbours: ${informants}` : "";
    this.#$("move").toggleAttribute("hidden", !move?.from || !move.forces.length);
    if (move?.from && move.forces.length) {
      drawMove(this.#$("move"), run, move, frame.particles[chosen]);
    }
    if (move && !this.#request) this.#announce(move, frame.particles[chosen], frame.iteration);
  }

  /** @param {Move} move @param {Point | null} point @param {number} iteration */
  #announce(move, point, iteration) {
    const where = point
      ? ` at ${point
          .slice(0, this.#run.line ? 1 : 2)
          .map((x) => brief(x))
          .join(", ")},`
      : "";
    const sizes = move.forces.map(
      ([name, force]) => `${name} ${brief(Math.hypot(...(force ?? [NaN])), 2)}`,
    );
    const forces = sizes.length ? ` Lengths of the forces: ${sizes.join(", ")}.` : "";
    this.#$("spoken").textContent =
      `Particle ${this.#chosen}, iteration ${iteration}:${where} cost ${move.cost}.${forces}`;
  }

  #drawKey() {
    const run = this.#run;
    const move = this.#move;
    const { ground } = run;
    const keys = [
      ["●", "particle", "particle"],
      run.frames[0].front ? ["●", "swarm-best", "front"] : ["★", "swarm-best", "global best"],
    ];
    if (!run.frames[0].particles.length) keys.length = 0;
    if (run.frames.some((frame) => frame.trials.length)) keys.push(["+", "trial", "trial"]);
    if (move?.informants.length) keys.push(["○", "guide", "neighbour"]);
    if (move?.from) keys.push(["○", "origin", "came from x"]);
    if (move?.g) keys.push(["★", "guide", "guide g"]);
    if (move?.p) keys.push(["◆", "personal-best", "personal best p"]);
    for (const [name] of move?.forces ?? []) keys.push(["→", "force", name]);
    if (ground?.violations?.some((excess) => excess === null || excess > 0)) {
      keys.push(["▨", "limit", "infeasible"]);
    }
    if (ground?.equalities.length) keys.push(["—", "limit", "equality"]);
    if (
      ground?.heights.some((height, i) => height === null && !((ground.violations?.[i] ?? 0) > 0))
    ) {
      keys.push(["▨", "gap", "undefined"]);
    }
    if (ground && !run.line) {
      keys.push([
        "▒",
        "gap",
        `${this.#root.classList.contains("dark") ? "darker" : "paler"} is better`,
      ]);
    }
    this.#$("key").replaceChildren();
    for (const [sign, kind, name] of keys) {
      const entry = add(this.#$("key"), "span", {});
      add(
        entry,
        "b",
        { class: kind, style: kind === "force" ? tint(run, name) : "", "aria-hidden": true },
        sign,
      );
      entry.append(` ${name}`);
    }
  }

  // ---- Controls

  /** @param {number} time */
  #goTo(time) {
    const before = Math.ceil(this.#time);
    this.#time = Math.max(0, Math.min(this.#last, time));
    if (this.#request && Math.ceil(this.#time) === before) this.#drawMoment();
    else this.#drawIteration();
  }

  /** @param {number} time */
  #stopAt(time) {
    this.#time = Math.max(0, Math.min(this.#last, time));
    this.play(false);
  }

  /** The frame nearest to an iteration. @param {Run} run @param {number} iteration */
  #placeOf(run, iteration) {
    const gap = (/** @type {number} */ at) => Math.abs(run.frames[at].iteration - iteration);
    return [...run.frames.keys()].reduce((best, at) => (gap(at) < gap(best) ? at : best));
  }

  /** @param {number} index @param {number} [time] by default, that of the same iteration */
  #switchRun(index, time) {
    const run = this.#runs[index];
    if (!run) return;
    time ??= this.#placeOf(run, this.#run.frames[Math.ceil(this.#time)].iteration);
    [this.#index, this.#time] = [index, Math.min(time, run.frames.length - 1)];
    if (this.#chosen !== null && this.#chosen >= run.frames[0].particles.length) {
      this.#chosen = null;
    }
    this.#$("run").value = String(index);
    this.#$("time").max = String(this.#last);
    this.#$("title").textContent = run.title;
    this.#$("run-label").textContent = run.label;
    this.#$("notes").textContent = run.notes;
    this.#redraw();
  }

  /** @param {number | null} index */
  #choose(index) {
    this.#chosen = index;
    if (index === null) this.#drawIteration();
    else this.#stopAt(Math.round(this.#time)); // a move cannot be read while it flies by
  }

  #listen() {
    const step = (/** @type {number} */ by) => this.#stopAt(Math.round(this.#time) + by);
    const chooseNext = (/** @type {number} */ by) => {
      const size = this.#run.frames[0].particles.length;
      if (!size) return;
      this.#choose(this.#chosen === null ? 0 : (this.#chosen + by + size) % size);
    };
    const actions = new Map(
      Object.entries({
        " ": () => this.play(!this.#request),
        arrowleft: () => step(-1),
        arrowright: () => step(1),
        home: () => step(-Infinity),
        end: () => step(Infinity),
        arrowdown: () => chooseNext(1),
        arrowup: () => chooseNext(-1),
        escape: () => this.#choose(null),
        f: () => this.#$("follow").click(),
        "[": () => this.#switchRun(this.#index - 1),
        "]": () => this.#switchRun(this.#index + 1),
      }),
    );
    (this.#options.keys ?? this.#root).addEventListener("keydown", (pressed) => {
      const event = /** @type {KeyboardEvent} */ (pressed);
      const target = /** @type {Element} */ (event.composedPath()[0]);
      const own =
        event.key === " "
          ? target.matches("button, #follow")
          : target.id === "run" && event.key.startsWith("Arrow");
      const action = actions.get(event.key.toLowerCase());
      if (own || event.ctrlKey || event.metaKey || event.altKey || !action) return;
      event.preventDefault();
      event.stopPropagation();
      action();
    });
    this.#$("play").onclick = () => this.play(!this.#request);
    this.#$("back").onclick = () => step(-1);
    this.#$("forward").onclick = () => step(1);
    this.#$("time").oninput = () => this.#stopAt(this.#$("time").valueAsNumber);
    this.#$("follow").onchange = () => this.#drawMoment();
    this.#$("run").oninput = () => this.#switchRun(this.#$("run").valueAsNumber);
    this.#$("field").onclick = (event) => {
      // the nearest particle within a fingertip
      const { left, top } = this.#$("map").getBoundingClientRect();
      const gaps = this.#spots.map((spot) =>
        spot ? Math.hypot(spot[0] + left - event.clientX, spot[1] + top - event.clientY) : Infinity,
      );
      const nearest = gaps.reduce((a, b) => Math.min(a, b), Infinity);
      this.#choose(nearest < 30 ? gaps.indexOf(nearest) : null);
    };
    this.#$("chart").onpointerdown = this.#$("chart").onpointermove = (event) => {
      if (!event.buttons || this.#run.frames[0].front) return;
      const { left, width } = this.#$("chart").getBoundingClientRect();
      const share =
        (event.clientX - left - CHART_MARGINS[0]) / (width - CHART_MARGINS[0] - CHART_MARGINS[1]);
      this.#stopAt(this.#placeOf(this.#run, share * this.#run.frames[this.#last].iteration));
    };
  }
}
