"""How a run changed over time."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from statistics import median
from typing import Any, Literal

import numpy as np
from matplotlib.axes import Axes

from ..problem import Problem
from ..record import measures
from ..record.frames import Frame
from ..record.history import History
from ..vector import Vector
from .common.inputs import Histories, labelled, recorded, restarts, thinning
from .common.wording import cost_label
from .drawing.colors import DASHES, color_of, force_colors, ink, series
from .drawing.layout import finish, one_axes, set_text
from .drawing.plane import mark
from .drawing.scales import cost_scale, count_axis, drawable
from .drawing.styles import weight

Against = Literal["iterations", "evaluations"]


def convergence(
    history: Histories,
    *,
    against: Against = "iterations",
    log: bool | None = None,
    error: bool = False,
    optimum: float | None = None,
    ax: Axes | None = None,
) -> Axes:
    """The best cost so far, of one history or of a dict of them. Log scale where it suits.

    With `error`, it is the distance from a test function's optimal cost, or from your `optimum`.
    """
    for run in labelled(history).values():
        run._need_one_objective("A convergence curve")
    chart, error = _Chart(history, against, ax), error or optimum is not None

    def measure(run: History, frame: Frame) -> float:
        if not error:
            return frame.best_cost
        if (best := run._known_best if optimum is None else optimum) is None:
            raise ValueError("The optimal cost of this problem is not known: give it as optimum=.")
        return (best - frame.best_cost) if run.problem.maximize else (frame.best_cost - best)

    for name, run in chart.runs.items():
        points = chart.curve(name, run, measure)
        found = [frame.best_position for frame in run]
        by_trial = [
            any(trial.position is x or trial.position == x for trial in frame.trials)
            for frame, x in zip(run, found)
        ]
        if any(by_trial) and len(chart.runs) == 1:
            chart.entries["found by a trial"] = mark(chart.ax, "trial", points[by_trial], ms=6)
        if any(infeasible := [0 < frame.best_violation < np.inf for frame in run]):
            look: dict[str, Any] = {"color": color_of("bad"), "ms": 4 * weight(), "ls": "none"}
            (chart.entries["not yet feasible"],) = chart.ax.plot(*points[infeasible].T, "x", **look)
    maximized = [run.problem.maximize for run in chart.runs.values()]
    if any(maximized) and not (all(maximized) or error):
        chart.notes.append("Some of these runs maximize the cost.")
    label = "error of the best cost" if error else cost_label("best cost", all(maximized))
    return chart.finish(label, log, empty="No finite cost was found.")


def diversity(
    history: Histories,
    *,
    against: Against = "iterations",
    log: bool | None = None,
    ax: Axes | None = None,
) -> Axes:
    """How spread out the swarm is: the mean distance of its particles from their centre.

    If the variables have different ranges, each is measured in widths of its own.
    """
    chart = _Chart(history, against, ax)
    in_widths = _uneven(run.problem for run in chart.runs.values())
    for name, run in chart.runs.items():
        chart.curve(name, run, lambda run, frame: measures.diversity(frame, _units(run, in_widths)))
    return chart.finish("mean distance from the centre" + ", in box widths" * in_widths, log)


def violation(
    history: Histories,
    *,
    against: Against = "iterations",
    log: bool | None = None,
    ax: Axes | None = None,
) -> Axes:
    """By how much the best point breaks the constraints. One run also shows its middle particle."""
    chart = _Chart(history, against, ax)
    for name, run in chart.runs.items():
        alone = len(chart.runs) == 1
        if alone:
            typical = lambda _, frame: median(p.violation for p in frame.particles)  # noqa: E731
            chart.curve(f"{name}: median particle" if name else "median particle", run, typical, 1)
        label = (f"{name}: best point" if name else "best point") if alone else name
        chart.curve(label, run, lambda _, frame: frame.best_violation, 0 if alone else None)
    if not np.any(chart.values):
        chart.notes.append("It is 0 throughout.")
        chart.ax.set_ylim(-0.05, 1)
    return chart.finish("violation (0 is feasible)", log)


def force_sizes(
    history: History, *, share: bool = False, log: bool | None = None, ax: Axes | None = None
) -> Axes:
    """The mean length of each force over the particles that moved, or its `share` of the total."""
    chart = _Chart(recorded(history), "iterations", ax)
    in_widths, colors = _uneven([history.problem]), force_colors(history)
    colors.pop("restart", None)  # a jump, which the chart marks, and no force of the rule
    frames = [frame for frame in history if frame.iteration]
    sizes = [measures.force_sizes(frame, _units(history, in_widths)) for frame in frames]
    table = np.reshape(
        [[row.get(name, 0.0) for row in sizes] for name in colors], (-1, len(frames) or 1)
    )
    totals = table.sum(axis=0)
    table = np.where(table > 1e-9 * totals, table, 0.0)  # what is less is only rounding
    table = table / np.where(totals > 0, totals if share else 1.0, np.nan)
    cost_scale(chart.ax, table[table > 0], False if share else log)
    for number, ((name, color), values) in enumerate(zip(colors.items(), table)):
        look: dict[str, Any] = {"color": color, "ls": DASHES[number % len(DASHES)], "gid": name}
        label = name if np.nan_to_num(values).any() else f"{name} = 0"
        if chart.ax.get_yscale() == "log":  # a zero has no place on it
            values = np.where(values > 0, values, np.nan)
        drawn = np.pad(np.isfinite(values), 1)
        if (lonely := drawn[1:-1] & ~drawn[:-2] & ~drawn[2:]).any():
            look |= {"marker": ".", "markevery": list(lonely)}
        (chart.entries[label],) = chart.ax.plot(
            [frame.iteration for frame in frames], values, **look
        )
    if share:
        chart.ax.set_ylim(0, 1)
    if not all(sizes):
        chart.notes.append("Where all the curves break off, every particle rests.")
    label = "mean length of force" + ", in box widths" * in_widths
    return chart.finish("share of the forces" if share else label, None)


def _uneven(problems: Iterable[Problem]) -> bool:
    return len({width for problem in problems for width in problem.high - problem.low} - {0}) > 1


def _units(run: History, in_widths: bool) -> Vector:
    return Vector(w if w and in_widths else 1.0 for w in run.problem.high - run.problem.low)


class _Chart:
    """What the curves share. Drawn on an Axes that has some already, they carry on its colours."""

    def __init__(self, histories: Histories, against: Against, ax: Axes | None) -> None:
        if against not in ("iterations", "evaluations"):
            raise ValueError(f"against must be 'iterations' or 'evaluations', not {against!r}.")
        self.runs, self.against, self.ax = labelled(histories), against, one_axes(ax)
        self.entries: dict[str, Any] = {}
        self.values: list[float] = []
        self.notes = thinning(*self.runs.values())

    def _times(self, run: History) -> list[int]:
        return [f.iteration if self.against == "iterations" else f.evaluations for f in run]

    def curve(
        self,
        name: str,
        run: History,
        measure: Callable[[History, Frame], float],
        number: int | None = None,
    ) -> Any:
        x, y = self._times(run), drawable([measure(run, frame) for frame in run])
        earlier = sum(
            line.get_gid() in ("curve", None) and line.get_linestyle() != "None"
            for line in self.ax.lines
        )
        look = {**series(earlier if number is None else number), "gid": "curve"}
        (line,) = self.ax.plot(x, y, marker="o" if np.isfinite(y).sum() == 1 else None, **look)
        self.entries |= {name: line} if name else {}
        self.values += list(y)
        return np.column_stack([x, y])

    def finish(self, label: str, log: bool | None, empty: str = "") -> Axes:
        ax, (run, *others) = self.ax, self.runs.values()
        if self.values:
            cost_scale(ax, self.values, log)
            self.notes += [empty] * bool(empty and not np.isfinite(self.values).any())
        for place in () if others else restarts(run):
            look: dict[str, Any] = {
                "color": ink(0.5),
                "lw": 0.7 * weight(),
                "ls": ":",
                "gid": "restart",
            }
            self.entries["restart"] = ax.axvline(self._times(run)[place], **look)
        count_axis(ax.xaxis)
        title = run.problem.name if all(o.problem.name == run.problem.name for o in others) else ""
        set_text(
            ax,
            "" if ax.get_title() else title,
            "iteration" if self.against == "iterations" else self.against,
            label,
        )
        finish(ax, self.entries, self.notes, inside=True)
        return ax
