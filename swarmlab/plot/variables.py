"""Draws a problem's landscape, or one variable over time.

The landscape is a picture of the cost at each point. With more than two variables it is a slice
through one point: the variables that are not shown keep the values that they have at that point. A
test function is a built-in objective whose optimum is known. A note is a sentence under a figure.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ..checks import check_instance
from ..fronts import ParetoProblem
from ..functions import Function, Tradeoff, known_best
from ..problem import Problem
from ..problem.box import is_plain
from ..record.history import History
from ..record.landscape import sample
from ..record.landscape.sampler import Sampler
from ..vector import Vector
from .best_point.best_path import dot_notes, draw_coordinate_of_best, gain_notes
from .best_point.gain_marks import MARKS_NOTE
from .best_point.time_axis import mark_restarts
from .common.inputs import restart_indices, skipped_iteration_notes
from .common.time_limit import seconds_for_sampling
from .common.view import Coordinates, coordinate_index
from .drawing import LegendEntries, Options, PlotAxes
from .drawing.colors import color_of, text_color
from .drawing.layout import one_axes, set_labels
from .drawing.legends import finish_figure
from .drawing.markers import draw_markers
from .drawing.plane import ProblemPlane, RunPlane, best_label, break_at_restarts
from .drawing.rests import shade_rests
from .drawing.styles import line_scale
from .drawing.ticks import set_variable_ticks, set_whole_number_ticks, variable_label


def landscape(
    problem: Problem | Function | Tradeoff,
    *,
    coordinates: Coordinates = None,
    through: Any = None,
    ax: Axes | None = None,
) -> PlotAxes:
    """Draw the contours (lines of equal cost) of an objective, without running a swarm.

    With one variable, draw the curve of the objective instead.

    Args:
        problem: A problem or a test function.
        coordinates: The two variables to show, by index or name. Default: the first two whose
            bounds are not equal.
        through: With more than two variables, the picture is a slice through this point.
            Default: the optimum for a test function, and the centre of the search space for any
            other objective.
        ax: The axes to draw on. Default: a new figure.

    Returns:
        The axes.

    Example:
        >>> from swarmlab import functions, plot
        >>> ax = plot.landscape(functions.himmelblau)
        >>> ax.get_title()
        'himmelblau'
    """
    if isinstance(problem, Function | Tradeoff):
        problem = problem.problem()
    check_instance("problem", problem, Problem)
    if problem.objective is None:
        raise ValueError("This problem has no objective, and so no landscape to draw.")
    plane = ProblemPlane(problem, coordinates)
    optimal_cost = known_best(problem)
    optimum = _optimal_position(problem) if optimal_cost is not None else None
    point, point_name = _slice_point(problem, through, optimum)
    sampler = Sampler(problem, seconds_for_sampling())
    sampled = sample(problem, plane.coordinates, point, sampler)
    plane.report_if_slow(sampled, sampler.seconds_per_sample)

    ax = plane.fitting_axes(ax, height=1.0 if plane.is_line else 1.1)
    entries = plane.draw_search_space(ax, sampled, colorbar=True)
    slice_may_miss_optimum = plane.is_slice and through is not None
    if optimum is not None and optimal_cost is not None and not slice_may_miss_optimum:
        position = plane.point(optimum, optimal_cost)
        entries["an optimum"] = draw_markers(ax, "swarm best", position, gid="optimum")

    notes = []
    if plane.is_slice:
        notes.append(f"{plane.slice_text()}: a slice through the {point_name}.")
    notes += plane.grid_notes(sampled)
    set_labels(ax, problem.name)
    finish_figure(ax, entries, notes)
    return ax


def _optimal_position(problem: Problem) -> Vector | None:
    """Return the position of the optimum, if the objective is a test function.

    Return None for any other objective, if the variables are not plain real numbers, or if the
    optimum is outside the bounds.
    """
    if not isinstance(problem.objective, Function) or not is_plain(problem):
        return None
    position = problem.objective.best_position(problem.dimensions)
    return position if problem.contains(position) else None


def _slice_point(problem: Problem, through: Any, optimum: Vector | None) -> tuple[Vector, str]:
    """Return the point that the slice goes through, and a name for that point.

    The point is `through` if that is given, and otherwise `optimum`. If both are None, it is the
    centre of the search space.
    """
    if through is not None:
        try:
            return problem.encode(through), "given point"
        except ValueError as error:
            raise ValueError(f"through does not fit the bounds: {error}.") from None
    if optimum is not None:
        return optimum, "optimum"
    return (problem.low + problem.high) / 2, "centre"


def coordinate(history: History, which: int | str = 0, *, ax: Axes | None = None) -> PlotAxes:
    """Draw one coordinate of every particle, and of the global best, against the iteration.

    For a run with local searches, such as a run of `minimize`, draw that coordinate of the best
    point and of the evaluated points, against the evaluations.

    Args:
        history: The recorded run.
        which: The variable to show, by index or name. Default: 0, the first.
        ax: The axes to draw on. Default: a new figure.

    Returns:
        The axes.

    Example:
        >>> from swarmlab import History, functions, plot, presets
        >>> history = History()
        >>> result = presets.tutorial(functions.sphere.problem(), observers=[history]).run(10)
        >>> plot.coordinate(history, "y").get_ylabel()
        'y'
    """
    plane = RunPlane(history)
    ax = one_axes(ax)
    d = coordinate_index(plane.problem, which)
    if plane.shows_best_path:
        entries = draw_coordinate_of_best(ax, history, d)
        notes = [MARKS_NOTE, *gain_notes(history), *dot_notes(history)]
        x_label = "evaluations"
    else:
        entries = _draw_coordinate_of_swarm(ax, history, d)
        notes = skipped_iteration_notes(history)
        x_label = "iteration"
    set_variable_ticks(ax.yaxis, plane.problem.kinds[d])
    ax.grid(alpha=0.25)
    y_label = variable_label(plane.names[d], plane.problem.kinds[d])
    set_labels(ax, plane.title(), x=x_label, y=y_label)
    finish_figure(ax, entries, notes)
    return ax


def _draw_coordinate_of_swarm(ax: Axes, history: History, d: int) -> LegendEntries:
    """Draw coordinate `d` of the particles, the trials and the global best, and the restarts."""
    entries: LegendEntries = {"particles": _draw_particle_curves(ax, history, d)}

    trials = []
    for frame in history:
        trials += [(frame.iteration, trial.position[d]) for trial in frame.trials]
    if trials:
        entries["trial"] = draw_markers(ax, "trial", trials, alpha=0.75, markersize=3.5, zorder=1.9)
    if not isinstance(history.problem, ParetoProblem):
        entries[best_label(history[-1])] = _draw_best_curve(ax, history, d)
    iterations = history.iterations
    entries.update(mark_restarts(ax, [iterations[index] for index in restart_indices(history)]))
    entries.update(shade_rests(ax, history, iterations))
    set_whole_number_ticks(ax.xaxis)
    return entries


def _draw_particle_curves(ax: Axes, history: History, d: int) -> Line2D:
    """Draw coordinate `d` of each particle against the iteration. Return a legend symbol."""
    rows = []
    for frame in history:
        rows.append([state.position[d] for state in frame.particles])
    particle_count = len(rows[0])
    iterations = np.array(history.iterations, dtype=float)
    options: Options = {
        "color": color_of("particle"),
        "linewidth": 0.7 * line_scale(),
        "linestyle": "-",
    }
    ax.plot(
        break_at_restarts(iterations, history),
        break_at_restarts(np.array(rows), history),
        alpha=np.clip(2 / np.sqrt(particle_count), 0.08, 0.8),
        marker="." if len(iterations) < 3 else "",
        gid="particles",
        **options,
    )
    return Line2D([], [], **options)


def _draw_best_curve(ax: Axes, history: History, d: int) -> Line2D:
    """Draw coordinate `d` of the global best against the iteration, wherever its cost is finite."""
    values = []
    for frame in history:
        values.append(frame.best_position[d] if np.isfinite(frame.best_cost) else np.nan)
    (curve,) = ax.plot(
        history.iterations,
        values,
        color=text_color(),
        linestyle="-",
        drawstyle="steps-post",
        zorder=4,
        gid="swarm best",
    )
    return curve
