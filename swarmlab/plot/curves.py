"""Draws curves that show how a run changed over time.

A frame is the recorded state of the swarm after one iteration. A force is one named part of a
particle's move, such as the inertia term of the velocity equation. A point is feasible if it
satisfies the constraints, and its violation says how far it is from satisfying them. A restart puts
particles at new positions. A gain is a change of the best point. A note is a sentence under the
figure.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from statistics import median
from typing import Literal, cast

import numpy as np
from matplotlib.axes import Axes

from ..record import measures
from ..record.frames import Frame
from ..record.history import History, recording_of
from ..vector import Vector
from .best_point.best_path import has_exact_gains
from .best_point.gain_marks import MARKS_NOTE, mark_gains, mark_infeasible
from .best_point.gains import (
    evaluation_count,
    gains_by_frame,
    gains_of,
    is_drawn_as_best_path,
    notable_indices,
)
from .best_point.time_axis import gains_come_early, mark_restarts, set_logarithmic_count
from .common.inputs import (
    Histories,
    checked_history,
    histories_by_label,
    is_noisy,
    restart_indices,
    skipped_iteration_notes,
)
from .common.progress import LUCK_NOTE, samples_of_best
from .common.wording import cost_label, label_text
from .drawing import Array, LegendEntries, Options, PlotAxes
from .drawing.arrows import force_styles
from .drawing.colors import line_style
from .drawing.layout import one_axes, set_labels
from .drawing.legends import finish_figure
from .drawing.markers import draw_markers
from .drawing.rests import rests_of, shade_rests
from .drawing.scales import cut_off_early_costs, drawable, set_cost_scale
from .drawing.ticks import set_whole_number_ticks
from .drawing.visibility import without_hidden

Against = Literal["iterations", "evaluations"]

_ROUNDING_ERROR = 1e-9  # A force that is a smaller share of the total than this counts as 0.
_RELIABLE_SAMPLES = 5


class _DefaultText(str):
    """A text that is a default value. `is` tells it apart from the same text given by the user."""


_UNLESS_GIVEN = cast(Against, _DefaultText("iterations"))


def convergence(
    history: Histories,
    *,
    against: Against = _UNLESS_GIVEN,
    log: bool | None = None,
    log_x: bool | None = None,
    marks: bool = True,
    error: bool = False,
    optimum: float | None = None,
    ax: Axes | None = None,
) -> PlotAxes:
    """Draw the best cost found so far, over the course of a run.

    A run with local searches, such as a run of `minimize`, is drawn with a step at each evaluation
    that found a new best point. A mark on the step shows which method found it. In a noisy run,
    the curve is the mean cost of the best point. It is dotted where that mean has few samples.

    Args:
        history: The recorded run, or a list or dict of runs.
        against: What the x axis counts: "iterations" or "evaluations". Default: "iterations" for
            plain swarms, and "evaluations" if a run has local searches or is noisy.
        log: Whether the y axis is logarithmic. Default: only if the costs span a wide range, and
            none is negative.
        log_x: Whether the x axis is logarithmic. Default: only if it counts the evaluations of a
            run with local searches, and most new best points were found early.
        marks: Whether to mark the new best points and the restarts of a single run. Best points
            that are not feasible are always marked. Default: True.
        error: Whether to draw the distance from the optimal cost in place of the cost. This needs
            `optimum`, unless the objective is a built-in test function. Default: False.
        optimum: The optimal cost. Giving it also turns `error` on. Default: the known optimal
            cost of the test function.
        ax: The axes to draw on. Default: a new figure.

    Returns:
        The axes.

    Example:
        >>> from swarmlab import History, functions, plot, presets
        >>> history = History()
        >>> result = presets.tutorial(functions.sphere.problem(), observers=[history]).run(20)
        >>> ax = plot.convergence(history, against="evaluations", log=True)
        >>> ax.get_xlabel(), ax.get_ylabel()
        ('evaluations', 'best cost (log scale)')
    """
    runs = list(histories_by_label(history).values())
    for run in runs:
        recording_of(run).require_one_objective("A convergence curve")
    best_path_runs = [run for run in runs if is_drawn_as_best_path(run)]
    if against is _UNLESS_GIVEN:
        against = _unit_of_earlier_curves(ax) or ("evaluations" if best_path_runs else "iterations")
    chart = _Chart(history, against, ax)
    error = error or optimum is not None
    if against == "evaluations" and all(map(has_exact_gains, best_path_runs)):
        chart.notes = skipped_iteration_notes(*(run for run in runs if run not in best_path_runs))

    for label, run in chart.runs.items():
        target = _optimal_cost(run, optimum) if error else None
        has_marks = marks and len(runs) == 1
        if run in best_path_runs and against == "evaluations" and not is_noisy(run):
            _draw_each_gain(chart, label, run, target, has_marks)
        else:
            _draw_each_frame(chart, label, run, target, has_marks)

    if log_x is None and against == "evaluations":
        log_x = any(gains_come_early(gains_of(run), run[-1].evaluations) for run in best_path_runs)
    chart.is_logarithmic = bool(log_x)
    chart.shows_restarts = marks
    chart.restarts_may_be_lines = not best_path_runs

    maximized = [run.problem.maximize for run in runs]
    if any(maximized) and not all(maximized) and not error:
        chart.notes.append("Some of these runs maximize the objective.")
    if not np.isfinite(chart.values).any():
        chart.notes.append("No finite cost was found.")
    chart.notes += _noise_notes(runs)
    set_cost_scale(chart.ax, chart.values, log, are_errors=error)
    if log is None:
        curves = [line for line in chart.ax.lines if line.get_gid() == "curve"]
        cut_notes = cut_off_early_costs(chart.ax, curves)
        chart.notes += cut_notes
        if cut_notes:
            chart.entries = without_hidden(chart.ax, chart.entries)
    if all(map(is_noisy, runs)):
        name = "error of the mean cost" if error else "mean cost of the best point"
    else:
        name = "error of the best cost" if error else "best cost"
    return chart.finish(cost_label(name, all(maximized)))


def _unit_of_earlier_curves(ax: Axes | None) -> Against | None:
    """Return what the x axis counts, if `ax` already has curves. A new curve must agree."""
    if not isinstance(ax, Axes) or not ax.lines:
        return None
    return vars(ax).get("_swarmlab_against")


def _optimal_cost(run: History, optimum: float | None) -> float:
    if optimum is None:
        optimum = recording_of(run).known_best
    if optimum is None:
        raise ValueError("The optimal cost of this problem is not known: give it as optimum=.")
    return optimum


def _heights(run: History, costs: list[float], optimum: float | None) -> list[float]:
    """Return the costs, or how far each is from the optimal cost if that is given."""
    if optimum is None:
        return costs
    if run.problem.maximize:
        return [optimum - cost for cost in costs]
    return [cost - optimum for cost in costs]


def _draw_each_gain(
    chart: _Chart, label: str, run: History, optimum: float | None, has_marks: bool
) -> None:
    """Draw the best cost as a curve with a step at the evaluation of each gain."""
    gains = gains_of(run)
    if not gains:
        _draw_each_frame(chart, label, run, optimum, has_marks=False)
        return
    times = [gain.number for gain in gains]
    heights = _heights(run, [gain.trial.cost for gain in gains], optimum)
    # One more point continues the last step to the end of the run.
    times.append(evaluation_count(run, gains))
    heights.append(heights[-1])
    points = chart.add_steps(label, times, heights)[:-1]
    if has_marks:
        notable = notable_indices(gains, heights[:-1])
        chart.entries.update(mark_gains(chart.ax, [gains[i] for i in notable], points[notable]))
        chart.notes.append(MARKS_NOTE)
    _mark_infeasible_bests(chart, [gain.trial.violation for gain in gains], points)


def _draw_each_frame(
    chart: _Chart, label: str, run: History, optimum: float | None, has_marks: bool
) -> None:
    """Draw the best cost as a curve with a point for each frame."""
    points = chart.add_curve(label, run, _heights(run, run.best_costs, optimum))
    if is_noisy(run):
        _dot_unreliable_means(chart, run, points)
    if has_marks and is_drawn_as_best_path(run):
        gains = gains_by_frame(run)
        frames = list(gains)
        notable = [frames[i] for i in notable_indices(list(gains.values()), points[frames, 1])]
        chart.entries.update(mark_gains(chart.ax, [gains[i] for i in notable], points[notable]))
        chart.notes += [MARKS_NOTE] if gains else []
    elif has_marks:
        _mark_bests_found_by_trials(chart, run, points)
    _mark_infeasible_bests(chart, [frame.best_violation for frame in run], points)


def _dot_unreliable_means(chart: _Chart, run: History, points: Array) -> None:
    """Make the newest curve dotted where the best point has only a few samples."""
    counts = samples_of_best(run)
    if counts is None or min(counts) >= _RELIABLE_SAMPLES:
        return
    curve = chart.ax.lines[-1]
    x, y = points.T
    curve.set_ydata(np.where(np.array(counts) >= _RELIABLE_SAMPLES, y, np.nan))
    (dotted,) = chart.ax.plot(
        x, y, ":", color=curve.get_color(), alpha=0.6, zorder=1.9, gid="few samples"
    )
    chart.entries[f"fewer than {_RELIABLE_SAMPLES} samples"] = dotted


def _noise_notes(runs: list[History]) -> list[str]:
    if not any(map(is_noisy, runs)):
        return []
    if len(runs) > 1:
        return ["The curve of a noisy run is the mean of the samples of its best point.", LUCK_NOTE]
    notes = ["The objective is noisy.", LUCK_NOTE]
    facts = recording_of(runs[0]).facts
    if facts and facts.answer:
        note = f"The run reported a cost of {float(facts.answer['cost']):.4g}."
        notes.append(cost_label(note, runs[0].problem.maximize))
    return notes


def _mark_bests_found_by_trials(chart: _Chart, run: History, points: Array) -> None:
    """Mark the points of the curve at which a trial found a new global best.

    A trial is an extra position that is evaluated, besides those of the particles.
    """
    from_trial = []
    previous_best = None
    for frame in run:
        is_new = previous_best is None or frame.best_position != previous_best
        trial_positions = [trial.position for trial in frame.trials]
        from_trial.append(is_new and frame.best_position in trial_positions)
        previous_best = frame.best_position
    if any(from_trial):
        markers = draw_markers(chart.ax, "trial", points[from_trial], markersize=6)
        chart.entries["found by a trial"] = markers


def _mark_infeasible_bests(chart: _Chart, violations: list[float], points: Array) -> None:
    size = 10 if MARKS_NOTE in chart.notes else 4
    chart.entries.update(mark_infeasible(chart.ax, violations, points, size))


def diversity(
    history: Histories,
    *,
    against: Against = "iterations",
    log: bool | None = None,
    ax: Axes | None = None,
) -> PlotAxes:
    """Draw how spread out the swarm is: the mean distance of the particles from their centre.

    If the variables have different ranges, each variable is first divided by the width of its
    bounds. For a single run, the parts in which the particles rest are shaded.

    Args:
        history: The recorded run, or a list or dict of runs.
        against: What the x axis counts: "iterations" or "evaluations". Default: "iterations".
        log: Whether the y axis is logarithmic. Default: only if the values span a wide range.
        ax: The axes to draw on. Default: a new figure.

    Returns:
        The axes.
    """
    chart = _Chart(history, against, ax)
    in_widths = _ranges_differ(chart.runs.values())
    for label, run in chart.runs.items():
        units = _units(run, in_widths)
        chart.add_curve(label, run, [measures.diversity(frame, units) for frame in run])
    chart.explain_rests()
    set_cost_scale(chart.ax, chart.values, log)
    return chart.finish(_distance_label("mean distance from the centre", in_widths))


def violation(
    history: Histories,
    *,
    against: Against = "iterations",
    log: bool | None = None,
    ax: Axes | None = None,
) -> PlotAxes:
    """Draw how far the best point is from satisfying the constraints, over the course of a run.

    This amount is the violation, and 0 means that all constraints are satisfied. For a single run,
    the median violation of the particles is drawn too.

    Args:
        history: The recorded run, or a list or dict of runs.
        against: What the x axis counts: "iterations" or "evaluations". Default: "iterations".
        log: Whether the y axis is logarithmic. Default: only if the values span a wide range.
        ax: The axes to draw on. Default: a new figure.

    Returns:
        The axes.
    """
    chart = _Chart(history, against, ax)
    for label, run in chart.runs.items():
        of_best = [frame.best_violation for frame in run]
        if len(chart.runs) == 1:
            prefix = f"{label}: " if label else ""
            medians = [_median_violation(frame) for frame in run]
            chart.add_curve(f"{prefix}median particle", run, medians, style_index=1)
            chart.add_curve(f"{prefix}best point", run, of_best, style_index=0)
            chart.explain_rests()
        else:
            chart.add_curve(label, run, of_best)
    if all(map(_became_feasible_in_iteration_0, chart.runs.values())):
        chart.notes.append(
            "The best point starts at 0, because the initial swarm has a feasible point."
        )
    if not np.any(chart.values):
        chart.notes.append("The violation is always 0.")
        chart.ax.set_ylim(-0.05, 1)
    set_cost_scale(chart.ax, chart.values, log)
    return chart.finish("violation (0 is feasible)")


def _became_feasible_in_iteration_0(run: History) -> bool:
    """Return whether the first points were infeasible, although the curve starts at 0."""
    gains = recording_of(run).log.improvements
    return run[0].best_violation == 0 and any(gain.trial.violation for gain in gains)


def _median_violation(frame: Frame) -> float:
    return median(state.violation for state in frame.particles)


def force_sizes(
    history: History, *, share: bool = False, log: bool | None = None, ax: Axes | None = None
) -> PlotAxes:
    """Draw a curve for each force that shows its mean length in each iteration.

    The mean is taken over the particles that moved.

    Args:
        history: The recorded run.
        share: Whether to draw each length as a share of the sum of the lengths. Default: False.
        log: Whether the y axis is logarithmic. With `share`, the axis is always linear.
            Default: only if the lengths span a wide range.
        ax: The axes to draw on. Default: a new figure.

    Returns:
        The axes.
    """
    chart = _Chart(checked_history(history), "iterations", ax)
    styles = force_styles(history)
    styles.pop("restart", None)  # A restart is not a force of the rule. It gets its own mark.
    in_widths = _ranges_differ([history])
    units = _units(history, in_widths)
    frames = [frame for frame in history if frame.iteration > 0]
    sizes = [measures.force_sizes(frame, units) for frame in frames]

    table = _force_table(list(styles), sizes, share)
    set_cost_scale(chart.ax, table[table > 0], False if share else log)
    iterations = [frame.iteration for frame in frames]
    for index, (name, style) in enumerate(styles.items()):
        values = table[index]
        label = name if np.nan_to_num(values).any() else f"{label_text(name)} = 0"
        if chart.ax.get_yscale() == "log":  # A logarithmic axis cannot show 0.
            values = np.where(values > 0, values, np.nan)
        dots = _dots_for_isolated_values(values)
        (curve,) = chart.ax.plot(
            iterations, values, color=style.color, linestyle=style.dashes, gid=name, **dots
        )
        chart.entries[label] = curve

    chart.explain_rests()
    if share:
        chart.ax.set_ylim(0, 1)
        return chart.finish("share of the forces")
    return chart.finish(_distance_label("mean length of force", in_widths))


def _force_table(names: list[str], sizes: list[dict[str, float]], share: bool) -> Array:
    """Return the `sizes` as a table, with a row for each force and a column for each iteration.

    If `share` is true, divide each column by its sum. A column is NaN if no particle moved.
    """
    table: Array = np.zeros((len(names), len(sizes)))
    for row, name in enumerate(names):
        table[row] = [size_of.get(name, 0.0) for size_of in sizes]
    totals = table.sum(axis=0)
    table = np.where(table > _ROUNDING_ERROR * totals, table, 0.0)
    table = np.where(totals > 0, table, np.nan)
    return table / totals if share else table


def _dots_for_isolated_values(values: Array) -> Options:
    """Return the `ax.plot` options that put a dot on each value whose neighbours are both missing.

    A line needs two points, so such a value would be invisible without a dot.
    """
    present = np.pad(np.isfinite(values), 1)
    isolated = present[1:-1] & ~present[:-2] & ~present[2:]
    if not isolated.any():
        return {}
    return {"marker": ".", "markevery": list(isolated)}


def _ranges_differ(runs: Iterable[History]) -> bool:
    """Return whether the variables' bounds have different widths. A width of 0 is ignored."""
    widths: set[float] = set()
    for run in runs:
        widths.update(run.problem.high - run.problem.low)
    widths.discard(0)
    return len(widths) > 1


def _units(run: History, in_widths: bool) -> Vector:
    """Return the width of each coordinate's bounds if `in_widths` is true, and otherwise 1.

    A width of 0 is replaced by 1, because distances are divided by these numbers.
    """
    widths = run.problem.high - run.problem.low
    return Vector(width if in_widths and width else 1.0 for width in widths)


def _distance_label(name: str, in_widths: bool) -> str:
    return f"{name}, in box widths" if in_widths else name


class _Chart:
    """Draws curves against the iterations or evaluations, and collects their legend and notes."""

    def __init__(self, histories: Histories, against: Against, ax: Axes | None) -> None:
        if against not in ("iterations", "evaluations"):
            raise ValueError(f"against must be 'iterations' or 'evaluations', not {against!r}.")
        self.runs = histories_by_label(histories)
        self.against = against
        self.ax = one_axes(ax)
        self.entries: LegendEntries = {}
        self.values: list[float] = []  # The heights of all the points of all the curves.
        self.notes = skipped_iteration_notes(*self.runs.values())
        self.is_logarithmic = False  # This is about the x axis.
        self.shows_restarts = True
        self.restarts_may_be_lines = True
        vars(self.ax)["_swarmlab_against"] = str(against)

    def add_curve(
        self, label: str, run: History, values: Sequence[float], style_index: int | None = None
    ) -> Array:
        """Draw a curve with one value for each frame of a run, and return its points (x, y).

        `style_index` chooses the colour and the dashes. By default it is the number of curves that
        are already in the plot, so that the new curve looks different from those.
        """
        if style_index is None:
            style_index = self._count_curves()
        return self._add_line(label, self._times(run), values, line_style(style_index))

    def add_steps(self, label: str, times: list[int], values: Sequence[float]) -> Array:
        """Draw a curve that keeps each value until the next time, and return its points (x, y)."""
        options = line_style(self._count_curves()) | {"drawstyle": "steps-post"}
        return self._add_line(label, times, values, options)

    def _add_line(self, label: str, x: list[int], values: Sequence[float], style: Options) -> Array:
        y = drawable(values)
        marker = "o" if np.isfinite(y).sum() == 1 else None  # One point makes no line.
        (curve,) = self.ax.plot(x, y, marker=marker, gid="curve", **style)
        if label:
            self.entries[label] = curve
        self.values.extend(y)
        return np.column_stack([x, y])

    def explain_rests(self) -> None:
        """Shade where the particles of a single run rest. With several runs, add a note."""
        runs = list(self.runs.values())
        if len(runs) == 1:
            self.entries.update(shade_rests(self.ax, runs[0], self._times(runs[0])))
        elif any(map(rests_of, runs)):
            self.notes.append("A curve is flat while its particles rest.")

    def finish(self, y_label: str) -> PlotAxes:
        """Mark the restarts of a single run, add the labels, legend and notes, and return `ax`."""
        runs = list(self.runs.values())
        if len(runs) == 1 and self.shows_restarts:
            self._mark_restarts(runs[0])
        if self.is_logarithmic:
            set_logarithmic_count(self.ax, starts_at_zero=self.against == "iterations")
        elif self.ax.get_xscale() == "linear":
            set_whole_number_ticks(self.ax.xaxis)

        title = ""
        problem_names = {run.problem.name for run in runs}
        if len(problem_names) == 1 and not self.ax.get_title():
            title = problem_names.pop()
        x_label = "iteration" if self.against == "iterations" else "evaluations"
        set_labels(self.ax, title, x_label, y_label)
        finish_figure(self.ax, self.entries, self.notes)
        return self.ax

    def _times(self, run: History) -> list[int]:
        if self.against == "iterations":
            return [frame.iteration for frame in run]
        return [frame.evaluations for frame in run]

    def _count_curves(self) -> int:
        """Count the curves that are already in the plot, including lines that the user drew."""
        lines = [line for line in self.ax.lines if line.get_linestyle() != "None"]
        return sum(line.get_gid() in ("curve", None) for line in lines)

    def _mark_restarts(self, run: History) -> None:
        times = self._times(run)
        restarts = [times[index] for index in restart_indices(run)]
        self.entries.update(mark_restarts(self.ax, restarts, self.restarts_may_be_lines))
