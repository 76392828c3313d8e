"""Animates the user's own picture of the best solution so far, beside the convergence curve.

A step is the best point after a number of evaluations. Each frame of the animation shows one step.
"""

from __future__ import annotations

from collections.abc import Callable
from math import isfinite
from statistics import median
from typing import Any

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes

from ..checks import add_note
from ..problem.calling import name_of
from ..record.history import History, recording_of
from .common.progress import LUCK_NOTE, Step, choose_steps, is_noisy, steps_of
from .common.wording import cost_label, display_text
from .drawing import LegendEntries, Options, SeveralAxes
from .drawing.animation_writer import RunAnimation
from .drawing.colors import color_of, grey, text_color
from .drawing.fonts import font_options
from .drawing.layout import characters_across, figure_of, is_3d, set_labels, several_axes
from .drawing.legends import finish_figure
from .drawing.markers import draw_markers
from .drawing.scales import drawable, set_cost_scale
from .drawing.ticks import set_whole_number_ticks

DrawFunction = Callable[[Any, Any], object]

_FINAL_PAUSE_IN_SECONDS = 2
# If half of the frames are within this share of the run, the evaluations get a logarithmic axis.
_EARLY_SHARE = 0.1


def animate_best(
    runs: list[History],
    draw: DrawFunction,
    fps: float,
    max_frames: int,
    ax: Axes | SeveralAxes | None,
) -> RunAnimation:
    """Return the animation that `plot.animate` makes if it is given `draw`."""
    if not callable(draw):
        raise TypeError(f"draw must be a function that takes (ax, best), not {draw!r}.")
    if len(runs) > 1:
        raise ValueError("An animation with draw shows one run. Give it a single History.")
    history = runs[0]
    recording_of(history).require_one_objective("An animation with draw")

    steps = steps_of(history)
    shown = choose_steps(steps, history.problem, max_frames)
    solution_ax, curve_ax = several_axes(ax, 2)
    try:
        solution = _SolutionPanel(solution_ax, history, shown, draw)
    except BaseException:
        if ax is None:
            plt.close(figure_of(solution_ax))
        raise
    curve = _CurvePanel(curve_ax, history, steps, shown)
    curve.show(0)
    finish_figure(curve_ax, curve.entries, curve.notes)
    frames = list(range(len(shown)))
    return RunAnimation([solution, curve], frames, fps, [], _FINAL_PAUSE_IN_SECONDS)


class _SolutionPanel:
    """Shows what the user's function draws, within limits that are the same in every frame."""

    def __init__(self, ax: Axes, history: History, steps: list[Step], draw: DrawFunction) -> None:
        self.ax = ax
        self.problem = history.problem
        self.steps = steps
        self.draw = draw
        self.entries: LegendEntries = {}
        self.notes: list[str] = []
        self.figure = figure_of(ax)
        self.moving_artists: list[Any] = [self.figure]  # The function may change anything.
        self.name = display_text(self.problem.name, characters_across(ax))
        self.name_options = font_options(self.name)
        # The frames may be drawn after a `with plot.style(...)` block has ended.
        self.settings: Any = {key: mpl.rcParams[key] for key in mpl.rcParams if key != "backend"}
        self.added_axes: list[Axes] = []
        self.earlier_place: tuple[Any, Any] | None = None
        self.limits = self._common_limits()

    def show(self, iteration: int) -> None:
        self._draw_step(self.steps[iteration])
        self.ax.set(**self.limits)
        if not self.added_axes:
            self.ax.set_adjustable("box")  # Or `ax.axis("equal")` would change the limits again.

    def _common_limits(self) -> dict[str, tuple[float, float]]:
        """Draw every step once, and return the axis limits that hold all of these pictures."""
        names = ["xlim", "ylim", "zlim"] if is_3d(self.ax) else ["xlim", "ylim"]
        found: dict[str, list[tuple[float, float]]] = {name: [] for name in names}
        for step in self.steps:
            self._draw_step(step)
            for name in names:
                found[name].append(getattr(self.ax, f"get_{name}")())

        limits = {}
        for name, pairs in found.items():
            low = float(np.min(pairs))
            high = float(np.max(pairs))
            is_inverted = pairs[-1][0] > pairs[-1][1]
            limits[name] = (high, low) if is_inverted else (low, high)
        return limits

    def _draw_step(self, step: Step) -> None:
        with mpl.rc_context(self.settings):
            self._clear()
            earlier_axes = self.figure.axes
            cell = self.ax.get_subplotspec()
            position = self.ax.get_position(original=True)
            self._call_function(step)
            self.added_axes = [ax for ax in self.figure.axes if ax not in earlier_axes]
            if self.ax.get_position(original=True).bounds != position.bounds:
                self.earlier_place = (cell, position)
            if not self.ax.get_title():
                self.ax.set_title(self.name, fontsize="medium", **self.name_options)

    def _call_function(self, step: Step) -> None:
        best = self.problem.decode(step.best.position)
        self.figure.sca(self.ax)  # Functions such as `plt.plot` draw on the current Axes.
        try:
            self.draw(self.ax, best)
        except Exception as error:
            call = f"{name_of(self.draw)}(ax, best) for evaluation {step.evaluation}"
            add_note(error, f"swarmlab: plot.animate called {call}, with best = {best!r}")
            raise

    def _clear(self) -> None:
        """Remove the last picture, together with any colorbar or second axis that it had."""
        for added in self.added_axes:
            added.remove()
        self.added_axes = []
        if self.earlier_place:  # A colorbar has taken some of the room.
            cell, position = self.earlier_place
            if cell is not None:
                self.ax.set_subplotspec(cell)
            self.ax.set_position(position)
            self.earlier_place = None
        self.ax.clear()


class _CurvePanel:
    """Shows the convergence curve, with a marker at the step that the other panel shows."""

    def __init__(self, ax: Axes, history: History, steps: list[Step], shown: list[Step]) -> None:
        self.ax = ax
        self.shown = shown
        self.entries: LegendEntries = {}
        self.notes = []
        if is_noisy(history):
            self.notes = ["The costs are estimates from noisy samples.", LUCK_NOTE]
        self.moving_artists: list[Any] = []  # The other panel draws the whole figure again.
        self.evaluations = np.array([step.evaluation for step in steps])
        self.costs = drawable([step.best.cost for step in steps])

        line: Options = {"drawstyle": "steps-post", "linestyle": "-"}
        ax.plot(self.evaluations, self.costs, color=grey(0.25), **line)
        (self.curve,) = ax.plot([], [], color=text_color(), gid="curve", **line)
        infeasible = [step.best.violation > 0 for step in steps]
        if any(infeasible):
            points = (self.evaluations[infeasible], self.costs[infeasible])
            (crosses,) = ax.plot(*points, "x", color=color_of("infeasible"), linestyle="none")
            self.entries["not yet feasible"] = crosses
        self.marker = draw_markers(ax, "swarm best", [])

        set_cost_scale(ax, self.costs)
        if median(step.evaluation for step in shown) < _EARLY_SHARE * steps[-1].evaluation:
            ax.set_xscale("log")
        else:
            set_whole_number_ticks(ax.xaxis)
        set_labels(ax, x="evaluations", y=cost_label("best cost", history.problem.maximize))

        # The frames may be drawn after a `with plot.labels(...)` block has ended.
        titles = [_title(step, step is shown[-1]) for step in shown]
        self.titles = [display_text(cost_label(each, history.problem.maximize)) for each in titles]
        self.title_options = font_options(*self.titles)

    def show(self, iteration: int) -> None:
        step = self.shown[iteration]
        so_far = self.evaluations <= step.evaluation
        self.curve.set_data(self.evaluations[so_far], self.costs[so_far])
        self.marker.set_data([step.evaluation], drawable([step.best.cost]))
        size = self.ax.xaxis.label.get_fontsize()
        self.ax.set_title(self.titles[iteration], fontsize=size, **self.title_options)


def _title(step: Step, is_answer: bool) -> str:
    """Return a title of two lines, such as "evaluation 90, cost 2.5" above "found by: swarm"."""
    cost = f"cost {step.best.cost:.6g}" if isfinite(step.best.cost) else "no finite cost"
    status = f"evaluation {step.evaluation:,}, {cost}"
    if step.best.violation > 0:
        status += ", infeasible"
    if is_answer:
        return f"{status}\nfinal answer"
    if step.proposed_by:
        return f"{status}\nfound by: {step.proposed_by}"
    return f"{status}\nbest so far"
