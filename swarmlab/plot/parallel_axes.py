"""Draws points as lines across all the variables, which are side by side.

Each variable has a column, which is a vertical axis. A note is a sentence under the figure.
"""

from __future__ import annotations

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke

from ..problem import Choice, Log, Permutation, Problem, Trial
from ..problem.box import is_plain, values_at
from ..problem.variables import Variable
from ..record.frames import Frame
from ..record.history import History, recording_of
from ..vector import Vector
from .common.inputs import is_noisy
from .common.phrases import phrase
from .common.user_values import column_values, columns_of, short_text, value_text
from .common.wording import cost_label, display_text
from .drawing import Array, LegendEntries, PlotAxes
from .drawing.colors import background_color, grey, text_color
from .drawing.fonts import font_options
from .drawing.layout import add_colorbar, characters_across, one_axes, set_labels
from .drawing.legends import finish_figure
from .drawing.markers import marker_options
from .drawing.plane import RunPlane
from .drawing.styles import line_scale
from .drawing.ticks import set_text_ticks, set_variable_ticks, shortest_distinct_texts

_MAX_LABELLED_COLUMNS = 16
_MAX_LONG_NAMES = 6
_MAX_NAMED_VALUES = 24
_MAX_NAMED_CHOICES = 6  # on a column of its own
_FEWEST_CHARACTERS = 7  # A narrower column has room only for its two end values.
_MOST_LINES = 30
_FEWEST_LINES = 10
_GOOD_SHARE = 0.25
_RESOLUTION = 0.03  # Lines that are closer than this share of each column look like one line.


def parallel_coordinates(
    history: History, iteration: int = -1, *, ax: Axes | None = None
) -> PlotAxes:
    """Draw each personal best as a line that shows its value in every variable.

    The variables are side by side along the x axis. Where the lines are close together, the
    particles agree on the value of that variable. An `Integer` or a `Choice` is drawn at the value
    that the objective received. A `Permutation` has a column for each place in the order, which
    shows the item in that place.

    A run with local searches, such as a run of `minimize`, may restart its swarm at any time. So
    its lines are up to 30 points from the best quarter of the different points evaluated so far.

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
    variables = [variable for _, variable in columns_of(problem)]
    names, notes = _names_of_columns(problem)
    has_discrete = any(variable.discrete for variable in variables)
    # If the variables differ, each is rescaled to run from 0 to 1 between its bounds.
    are_alike = all(variable == variables[0] for variable in variables)
    rescale = not are_alike or not (is_plain(problem) or has_discrete)
    if plane.shows_best_path:
        points = _good_points(history, frame)
        subject = f"{frame.evaluations:,} evaluations"
    else:
        points = _personal_bests(problem, frame)
        subject = f"iteration {frame.iteration}"
    entries = _draw_points(ax, plane, frame, points, rescale)

    step = 1 + problem.dimensions // max(8, characters_across(ax) // 5)
    ax.set_xlim(-0.4, problem.dimensions - 0.6)
    set_text_ticks(ax.xaxis, range(0, problem.dimensions, step), names[::step])
    ax.grid(axis="x", alpha=0.4)

    y_label = ""
    if not rescale:
        _set_shared_value_axis(ax, plane, variables[0])
        y_label = "value"
    elif problem.dimensions <= _MAX_LABELLED_COLUMNS:
        notes += _label_columns(ax, problem, frame)
    else:
        ax.set_ylim(-0.04, 1.04)
        set_text_ticks(ax.yaxis, [0, 1], ["lower bound", "upper bound"])

    rows = [_heights(problem, point.position, rescale=True) for point in points]
    if not plane.shows_best_path and (np.ptp(rows, axis=0) <= 0.015).all():
        notes.append("The personal bests are too close to tell apart.")

    x_label = ""
    if len(problem.variables) == 1 and isinstance(problem.variables[0], Permutation):
        x_label = "place in the order"
        y_label = "item"
    set_labels(ax, plane.title(subject), x_label, y_label)
    finish_figure(ax, entries, notes)
    return ax


def _names_of_columns(problem: Problem) -> tuple[list[str], list[str]]:
    """Return the name under each column, and a note if there is no room to mark a log scale."""
    columns = columns_of(problem)
    names = [name for name, _ in columns]
    logarithmic = [i for i, (_, variable) in enumerate(columns) if isinstance(variable, Log)]
    if len(columns) <= _MAX_LONG_NAMES:
        for i in logarithmic:
            names[i] = phrase("{} (log scale)", names[i])
        return names, []
    if len(logarithmic) == len(columns):
        return names, ["All the axes are logarithmic."]
    if logarithmic:
        return names, [phrase("Logarithmic axes: {}.", ", ".join(names[i] for i in logarithmic))]
    return names, []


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


def _personal_bests(problem: Problem, frame: Frame) -> list[Trial]:
    """Return the personal bests, from the best to the worst."""
    points = [Trial(p.best_position, p.best_cost, p.best_violation) for p in frame.particles]
    return sorted(points, key=lambda point: problem.rank(point.cost, point.violation))


def _good_points(history: History, frame: Frame) -> list[Trial]:
    """Return good points that were evaluated up to this frame, from the best to the worst."""
    problem = history.problem
    log = recording_of(history).log
    points = []
    for each in log if log.is_complete else log.improvements:
        # A coordinate search makes many points that are copies of one point in most columns.
        is_copy = each.proposed_by == "coordinate search"
        is_as_feasible = bool(each.trial.violation) == bool(frame.best_violation)
        is_usable = is_as_feasible and np.isfinite(each.trial.cost) and not is_copy
        if is_usable and each.iteration <= frame.iteration:
            points.append(each.trial)
    points.sort(key=lambda point: problem.rank(point.cost, point.violation))

    by_cell: dict[tuple[float, ...], Trial] = {}
    for point in points:
        cell = np.round(_heights(problem, point.position, rescale=True) / _RESOLUTION)
        by_cell.setdefault(tuple(cell), point)
    count = max(_FEWEST_LINES, int(_GOOD_SHARE * len(by_cell)))
    good = list(by_cell.values())[:count]
    places = np.linspace(0, len(good) - 1, min(len(good), _MOST_LINES))
    return [good[round(place)] for place in places]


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


def _label_columns(ax: Axes, problem: Problem, frame: Frame) -> list[str]:
    """Give each column its own axis, with its end values and its best value. Return the notes."""
    room = characters_across(ax, font_scale=0.8) // problem.dimensions
    is_narrow = room < _FEWEST_CHARACTERS
    margin = 0.3 if is_narrow else 0.2
    ax.set(ylim=(-margin, 1 + margin), yticks=[])
    ax.grid(False)
    ax.vlines(range(problem.dimensions), 0, 1, color=grey(0.6), linewidth=0.7 * line_scale())

    for x, (_, variable) in enumerate(columns_of(problem)):
        for y, text in _column_texts(variable).items():
            if y in (0, 1) or not is_narrow:
                _write_column_value(ax, text, x, y, room)
    if is_narrow:
        return []
    _write_best_values(ax, problem, frame, room)
    return ["The bold row gives the values at the stars."]


def _write_best_values(ax: Axes, problem: Problem, frame: Frame, room: int) -> None:
    """Write the values of the best point in a row above the columns, where there are no lines."""
    best_values: list[object] = []
    for variable, value in zip(problem.variables, values_at(problem, frame.best_position)):
        best_values += value if isinstance(variable, Permutation) else [value]
    ax.set_ylim(top=1.4)
    for x, ((_, variable), value) in enumerate(zip(columns_of(problem), best_values)):
        shown = display_text(value_text(variable, value), width=room, max_lines=2)
        options = font_options(shown)
        ax.text(x, 1.36, shown, ha="center", va="top", size="x-small", weight="bold", **options)


def _column_texts(variable: Variable) -> dict[float, str]:
    """Return a dict from a height between 0 and 1 to the value that a column has there."""
    if isinstance(variable, Choice) and variable.count <= _MAX_NAMED_CHOICES:
        heights = np.linspace(0, 1, variable.count)
        return {float(y): short_text(value) for y, value in zip(heights, variable.values)}
    assert not isinstance(variable, Permutation)  # Its columns are choices.
    low, high = variable.span
    if variable.discrete:
        low += 0.5
        high -= 0.5
    return {y: value_text(variable, variable.decode(end)) for y, end in [(0, low), (1, high)]}


def _write_column_value(ax: Axes, text: str, x: int, y: float, room: int) -> None:
    """Write the value at the height y of a column that has room for `room` characters."""
    is_upright = room < _FEWEST_CHARACTERS and len(text) > room
    ax.plot(x, y, "_", color=grey(0.6))
    shown = display_text(text, width=max(room, _FEWEST_CHARACTERS), max_lines=2)
    ax.text(
        x,
        y + 0.04 if y else -0.05,
        shown,
        ha="center",
        va="bottom" if y else "top",
        rotation=90 if is_upright else 0,
        fontsize="x-small",
        color=grey(0.75),
        zorder=7,
        path_effects=[withStroke(linewidth=2.5, foreground=background_color())],
        **font_options(shown),
    )


def _draw_points(
    ax: Axes, plane: RunPlane, frame: Frame, points: list[Trial], rescale: bool
) -> LegendEntries:
    """Draw each point as a line across the variables, coloured by its place in the list.

    The line of the global best has stars on it. Return a dict from legend label to symbol.
    """
    problem = plane.problem
    # A single variable is drawn as a short horizontal line.
    x = np.arange(problem.dimensions) if problem.dimensions > 1 else np.array([-0.2, 0, 0.2])

    def vertices(position: Vector) -> Array:
        y = _heights(problem, position, rescale)
        return np.column_stack([x, np.broadcast_to(y, x.shape)])

    count = len(points)
    colormap = mpl.colormaps["viridis"]
    width = 0.8 * line_scale()
    lines = LineCollection(
        [vertices(point.position) for point in reversed(points)],  # The best is on top.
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

    entries: LegendEntries = {}
    symbol = Line2D([], [], color=colormap(0.5), linewidth=width, linestyle="-")
    ranks = sorted({1, (count + 1) // 2, count})
    if not plane.shows_best_path:
        add_colorbar(ax, lines, "rank of personal best").set_ticks(ranks)
        entries["personal best"] = symbol
    elif count > 1:
        name = "violation" if frame.best_violation else plane.cost_label
        if is_noisy(plane.history) and not frame.best_violation:
            name = cost_label("cost of one sample", plane.maximize)
        values = [point.violation if frame.best_violation else point.cost for point in points]
        texts = shortest_distinct_texts(np.array([values[rank - 1] for rank in ranks]), 3)
        colorbar = add_colorbar(ax, lines, name)
        colorbar.set_ticks(ranks, labels=texts, fontsize="small")
        if values[0] > values[-1]:  # The numbers must rise from the bottom to the top.
            colorbar.ax.invert_yaxis()
        entries["good evaluated point"] = symbol
    return entries | {plane.best_name(frame): best}
