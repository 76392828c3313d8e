"""Draws a problem's landscape, one variable over time, or all the variables side by side.

The landscape is a picture of the cost at each point. With more than two variables it is a slice
through one point: the variables that are not shown keep the values that they have at that point. A
test function is a built-in objective whose optimum is known. A note is a sentence under a figure.
"""

from __future__ import annotations

from itertools import pairwise
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from ..checks import check_instance
from ..fronts import ParetoProblem
from ..functions import Function, Tradeoff, known_best
from ..problem import Choice, Permutation, Problem
from ..problem.box import is_plain, values_at
from ..problem.variables import Variable
from ..record.frames import Frame
from ..record.history import History, recording_of
from ..record.landscape import sample
from ..record.landscape.sampler import Sampler
from ..vector import Vector
from .best_point.best_path import coordinate_notes, draw_coordinate_of_best
from .best_point.time_axis import mark_restarts
from .common.inputs import is_restart, restart_indices, skipped_iteration_notes
from .common.time_limit import seconds_for_sampling
from .common.user_values import column_values, columns_of, short_text
from .common.view import Coordinates, coordinate_index
from .drawing import Array, LegendEntries, Options, PlotAxes
from .drawing.colors import color_of, text_color
from .drawing.label_placement import LabelPlacer
from .drawing.layout import add_colorbar, characters_across, one_axes, set_labels
from .drawing.legends import finish_figure
from .drawing.markers import draw_markers, marker_options
from .drawing.plane import ProblemPlane, RunPlane, best_label, break_at_restarts
from .drawing.styles import line_scale
from .drawing.ticks import set_text_ticks, set_variable_ticks, set_whole_number_ticks

_MAX_VALUES_IN_NOTE = 8
_MAX_LABELLED_STARS = 16
_MAX_NAMED_VALUES = 24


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
    point and of every evaluated point, against the evaluations.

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
        notes = coordinate_notes(history)
        x_label = "evaluations"
    else:
        entries = _draw_coordinate_of_swarm(ax, history, d)
        notes = skipped_iteration_notes(history)
        x_label = "iteration"
    set_variable_ticks(ax.yaxis, plane.problem.kinds[d])
    ax.grid(alpha=0.25)
    set_labels(ax, plane.title(), x=x_label, y=plane.names[d])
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


def parallel_coordinates(
    history: History, iteration: int = -1, *, ax: Axes | None = None
) -> PlotAxes:
    """Draw each personal best as a line that shows its value in every variable.

    The variables are side by side along the x axis. Where the lines are close together, the
    particles agree on the value of that variable. An `Integer` or a `Choice` is drawn at the value
    that the objective received. A `Permutation` has a column for each place in the order, which
    shows the item in that place.

    Args:
        history: The recorded run. It must have a single objective.
        iteration: The iteration to show. Default: -1, the last.
        ax: The axes to draw on. Default: a new figure.

    Returns:
        The axes.

    Example:
        >>> from swarmlab import History, Integer, minimize, plot
        >>> history = History()
        >>> result = minimize(sum, [Integer(0, 1)] * 6, observers=[history], seed=0)
        >>> plot.parallel_coordinates(history).get_ylabel()
        'value'
    """
    plane = RunPlane(history)
    frame = history[iteration]
    recording_of(history).require_one_objective("Ranking the personal bests")
    problem = plane.problem
    ax = one_axes(ax, height=1.1)
    names, variables = zip(*columns_of(problem))
    has_discrete = any(variable.discrete for variable in variables)
    # If the variables differ, each is rescaled to run from 0 to 1 between its bounds.
    are_alike = all(variable == variables[0] for variable in variables)
    rescale = not are_alike or not (is_plain(problem) or has_discrete)
    entries = _draw_personal_bests(ax, plane, frame, rescale)

    step = 1 + problem.dimensions // max(8, characters_across(ax) // 5)
    ax.set_xlim(-0.4, problem.dimensions - 0.6)
    set_text_ticks(ax.xaxis, range(0, problem.dimensions, step), names[::step])
    ax.grid(axis="x", alpha=0.4)

    notes = _personal_best_notes(plane, frame)
    if rescale:
        ax.set_ylim(-0.04, 1.04)
        set_text_ticks(ax.yaxis, [0, 1], ["low", "high"])
        if has_discrete and problem.dimensions <= _MAX_LABELLED_STARS:
            notes += _label_best_values(ax, problem, frame)
        else:
            notes += _best_values_notes(problem, frame)
    else:
        _set_shared_value_axis(ax, plane, variables[0])

    x_label = ""
    y_label = "place between the bounds" if rescale else "value"
    if len(problem.variables) == 1 and isinstance(problem.variables[0], Permutation):
        x_label = "place in the order"
        y_label = "item"
    set_labels(ax, plane.title(f"iteration {frame.iteration}"), x_label, y_label)
    finish_figure(ax, entries, notes)
    return ax


def _set_shared_value_axis(ax: Axes, plane: RunPlane, variable: Variable) -> None:
    """Fit the y axis to the values of a variable, when all the columns have the same values."""
    if not variable.discrete:
        bottom, top = plane.limits(0)
        margin = 0.03 * (top - bottom)
        ax.set_ylim(bottom - margin, top + margin)
        return
    low, high = variable.span
    ax.set_ylim(low + 0.3, high - 0.3)
    if isinstance(variable, Choice) and variable.count <= _MAX_NAMED_VALUES:
        set_text_ticks(ax.yaxis, range(variable.count), map(short_text, variable.values))
    else:
        set_variable_ticks(ax.yaxis, variable)


def _personal_best_notes(plane: RunPlane, frame: Frame) -> list[str]:
    problem = plane.problem
    notes = []
    rows = [_heights(problem, state.best_position, rescale=True) for state in frame.particles]
    if (np.ptp(rows, axis=0) <= 0.015).all():
        notes.append("The personal bests are too close to tell apart.")
    if plane.shows_best_path and any(map(is_restart, plane.history[: frame.iteration + 1])):
        notes.append("The personal bests are those since the last restart.")
    return notes


def _heights(problem: Problem, position: Vector, rescale: bool) -> Array:
    """Return the value of a position in each column, from 0 to 1 if `rescale` is true."""
    values = np.array(column_values(problem, position), dtype=float)
    if not rescale:
        return values
    ranges = []
    for _, variable in columns_of(problem):
        low, high = variable.span
        # The span of a discrete variable reaches 0.5 beyond its first and its last value.
        ranges.append((low + 0.5, high - 0.5) if variable.discrete else (low, high))
    lows, highs = np.transpose(ranges)
    return np.array((values - lows) / np.where(highs > lows, highs - lows, 1), dtype=float)


def _label_best_values(ax: Axes, problem: Problem, frame: Frame) -> list[str]:
    """Write the value of the global best beside each of its stars. Return a list with a note."""
    points = list(enumerate(_heights(problem, frame.best_position, rescale=True)))
    values: list[object] = []
    for variable, value in zip(problem.variables, values_at(problem, frame.best_position)):
        values += value if isinstance(variable, Permutation) else [value]
    labels = LabelPlacer(ax)
    for start, end in pairwise(points):
        labels.avoid(start, end)
    for point, value in zip(points, values):
        labels.add(short_text(value), text_color(), point)
    return ["The value of each variable is beside its star."]


def _draw_personal_bests(ax: Axes, plane: RunPlane, frame: Frame, rescale: bool) -> LegendEntries:
    """Draw each personal best as a line across the variables, coloured by how good it is.

    The line of the global best has stars on it. Return a dict from legend label to symbol.
    """
    problem = plane.problem
    # A single variable is drawn as a short horizontal line.
    x = np.arange(problem.dimensions) if problem.dimensions > 1 else np.array([-0.2, 0, 0.2])

    def vertices(position: Vector) -> Array:
        y = _heights(problem, position, rescale)
        return np.column_stack([x, np.broadcast_to(y, x.shape)])

    best_first = sorted(
        frame.particles, key=lambda state: problem.rank(state.best_cost, state.best_violation)
    )
    count = len(best_first)
    colormap = mpl.colormaps["viridis"]
    width = 0.8 * line_scale()
    lines = LineCollection(
        [vertices(state.best_position) for state in reversed(best_first)],  # The best is on top.
        array=np.arange(count, 0, -1),
        cmap=colormap,
        linewidths=width,
        alpha=0.7,
        gid="personal bests",
    )
    ax.add_collection(lines)

    size = 10 if len(x) < 15 else 6
    options = marker_options("swarm best", markersize=size, linestyle="-", color=text_color())
    at_a_variable = list(x % 1 == 0)
    (best,) = ax.plot(*vertices(frame.best_position).T, markevery=at_a_variable, **options)

    colorbar = add_colorbar(ax, lines, "rank of personal best")
    colorbar.set_ticks(sorted({1, (count + 1) // 2, count}))
    symbol = Line2D([], [], color=colormap(0.5), linewidth=width, linestyle="-")
    return {"personal best": symbol, plane.best_name(frame): best}


def _best_values_notes(problem: Problem, frame: Frame) -> list[str]:
    """Return a list with a note that gives the value of each variable at the global best.

    The list is empty if there are more than eight variables, or if one is a `Permutation`.
    """
    has_permutation = any(isinstance(variable, Permutation) for variable in problem.variables)
    if problem.dimensions > _MAX_VALUES_IN_NOTE or has_permutation:
        return []
    texts = [short_text(value) for value in values_at(problem, frame.best_position)]
    return [f"The stars are at {', '.join(texts)}."]
