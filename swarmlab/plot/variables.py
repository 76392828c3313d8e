"""A problem's variables: its landscape, one of them over time, and all of them at once."""

from __future__ import annotations

from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from ..checks import check_instance
from ..functions import Function, Tradeoff, known_best
from ..problem import Permutation, Problem
from ..problem.encoding import plain_value
from ..record.history import History
from ..record.landscape import sample
from .common.inputs import restarts, thinning
from .common.view import Coordinates, coordinate_index
from .drawing.colors import color_of, ink
from .drawing.layout import add_colorbar, finish, letters, one_axes, set_text, set_ticks
from .drawing.plane import Plane, Slice, best_label, look_of, mark
from .drawing.scales import count_axis
from .drawing.styles import weight


def landscape(
    problem: Problem | Function | Tradeoff,
    *,
    coordinates: Coordinates = None,
    through: Any = None,
    ax: Axes | None = None,
) -> Axes:
    """The contours of a problem or a test function, or with one variable its curve. No run is made.

    With more than two variables it is a slice `through` a point: by default a test function's
    optimum, or else the centre of the box.
    """
    problem = problem.problem() if isinstance(problem, Function | Tradeoff) else problem
    check_instance("problem", problem, Problem)
    if problem.objective is None:
        raise ValueError("This problem has no objective, and so no landscape to draw.")
    view, cost = Slice(problem, coordinates), known_best(problem)
    optimum = None
    if cost is not None and isinstance(problem.objective, Function) and problem._plain:
        optimum = problem.objective.best_position(problem.dimensions)
        optimum = optimum if problem.contains(optimum) else None
    point, where = optimum or (problem.low + problem.high) / 2, "optimum" if optimum else "centre"
    if through is not None:
        try:
            point, where = problem.encode(through), "given point"
        except ValueError as error:
            raise ValueError(f"through does not fit the bounds: {error}.") from None
    ground = sample(problem, view.coordinates, point)
    ax = one_axes(ax, tall=1.0 if view.is_line else 1.1)
    entries = view.draw(ax, view.terrain(ground), colorbar=True)
    if optimum and cost is not None and (point is optimum or not view.is_partial):
        entries["an optimum"] = mark(ax, "swarm best", view.point(optimum, cost), gid="optimum")
    set_text(ax, problem.name)
    notes = [f"{view.share()}: a slice through the {where}."] * view.is_partial
    finish(ax, entries, notes + view.ripple_note(ground))
    return ax


def coordinate(history: History, which: int | str = 0, *, ax: Axes | None = None) -> Axes:
    """One coordinate of every particle, and of the swarm's best, against the iteration."""
    plane, ax = Plane(history), one_axes(ax)
    d, gaps = coordinate_index(plane.problem, which), restarts(history)
    values = np.array([[p.position[d] for p in frame.particles] for frame in history])
    times = np.array(history.iterations, dtype=float)
    look: dict[str, Any] = {"color": color_of("particle"), "lw": 0.7 * weight(), "ls": "-"}
    faint = np.clip(2 / np.sqrt(values.shape[1]), 0.08, 0.8)
    flights = np.insert(times, gaps, np.nan), np.insert(values, gaps, np.nan, axis=0)
    ax.plot(*flights, alpha=faint, marker="." if len(times) < 3 else "", gid="particles", **look)
    entries = {"particles": Line2D([], [], **look)}
    trials = [(frame.iteration, trial.position[d]) for frame in history for trial in frame.trials]
    if trials:
        entries["trial"] = mark(ax, "trial", trials, alpha=0.75, ms=3.5, zorder=1.9)
    best = [frame.best_position[d] if np.isfinite(frame.best_cost) else np.nan for frame in history]
    if not plane.problem._several:
        (entries[best_label(history[-1])],) = ax.plot(
            times, best, color=ink(), ls="-", drawstyle="steps-post", zorder=4, gid="swarm best"
        )
    for place in gaps:
        entries["restart"] = ax.axvline(times[place], color=ink(0.5), lw=0.7 * weight(), ls=":")
    count_axis(ax.xaxis)
    plane.tick(ax.yaxis, d)
    ax.grid(alpha=0.25)
    set_text(ax, plane.title(), "iteration", plane.names[d])
    finish(ax, entries, thinning(history))
    return ax


def parallel_coordinates(history: History, iteration: int = -1, *, ax: Axes | None = None) -> Axes:
    """Each personal best as a line across all the variables. Bunched lines mean agreement."""
    plane, frame = Plane(history), history[iteration]
    history._need_one_objective("Ranking the personal bests")
    problem, ax = plane.problem, one_axes(ax, tall=1.1)
    low, high = np.array(problem.low), np.array(problem.high)
    same_box = problem._plain and len(set(problem.variables)) == 1
    places = np.arange(problem.dimensions) if problem.dimensions > 1 else np.array([-0.2, 0, 0.2])

    def line(position: Any) -> Any:
        values = np.array(position)
        values = values if same_box else (values - low) / np.where(high > low, high - low, 1)
        return np.column_stack(np.broadcast_arrays(places, values))

    states = sorted(frame.particles, key=lambda p: problem.rank(p.best_cost, p.best_violation))
    lines = LineCollection(
        [line(state.best_position) for state in reversed(states)],
        array=np.arange(len(states), 0, -1),
        cmap=mpl.colormaps["viridis"],
        linewidths=0.8 * weight(),
        alpha=0.7,
        gid="personal bests",
    )
    ax.add_collection(lines)
    star = look_of("swarm best", ms=10 if len(places) < 15 else 6, ls="-", color=ink())
    (best,) = ax.plot(*line(frame.best_position).T, markevery=list(places % 1 == 0), **star)
    bar = add_colorbar(ax, lines, "rank of personal best")
    bar.set_ticks(sorted({1, (len(states) + 1) // 2, len(states)}))
    ticks = range(0, problem.dimensions, 1 + problem.dimensions // max(8, letters(ax) // 5))
    set_ticks(ax.xaxis, ticks, (plane.names[d] for d in ticks))
    ax.set_xlim(-0.4, problem.dimensions - 0.6)
    spread = np.ptp([np.array(state.best_position) for state in states], axis=0)
    hidden = bool((spread <= 0.015 * (high - low)).all())
    notes = ["The personal bests are too close to tell apart."] * hidden
    if same_box:
        bottom, top = plane.limits(0)
        ax.set_ylim(bottom - 0.03 * (top - bottom), top + 0.03 * (top - bottom))
    else:
        ax.set_ylim(-0.04, 1.04)
        set_ticks(ax.yaxis, [0, 1], ["low", "high"])
        if problem.dimensions <= 8 and not any(
            isinstance(v, Permutation) for v in problem.variables
        ):
            values = (plain_value(value) for value in problem._values(frame.best_position))
            texts = (f"{value:.3g}" if isinstance(value, float) else str(value) for value in values)
            notes.append(f"The stars are at {', '.join(texts)}.")
    ax.grid(axis="x", alpha=0.4)
    own = Line2D([], [], color=mpl.colormaps["viridis"](0.5), lw=0.8 * weight(), ls="-")
    up = "value" if same_box else "place between the bounds"
    set_text(ax, plane.title(f"iteration {frame.iteration}"), y=up)
    finish(ax, {"personal best": own, best_label(frame): best}, notes)
    return ax
