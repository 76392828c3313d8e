"""Draws the cost along each variable through the best point, with one panel for each variable.

Such a line through the search space is a slice. A point is feasible if it satisfies the
constraints. A note is a sentence under the figure.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby
from math import isfinite
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter

from ...advice import suggest
from ...problem import Log, Permutation, Problem, Trial, has_equalities, has_inequalities
from ...problem.box import values_at
from ...problem.encoding import variable_names
from ...problem.problem import may_hang_or_crash
from ...problem.variables import Variable
from ...record.history import History, recording_of
from ...record.landscape.sampler import Sampler
from ...record.landscape.slices import SLICE_SIZES, SlicePoint, sample_count, sample_slices
from ...vector import Vector
from ..common.inputs import checked_history, is_noisy
from ..common.time_limit import (
    ENOUGH_FOR_A_CURVE,
    is_too_slow_to_sample,
    seconds_for_sampling,
    warn_of_slow_objective,
)
from ..common.user_values import rounded_position, value_text
from ..common.view import MAXIMIZED_NOTE
from ..common.wording import cost_label
from ..drawing import LegendEntries, Options, SeveralAxes
from ..drawing.colors import color_of, grey, text_color
from ..drawing.layout import (
    characters_across,
    figure_of,
    one_axes,
    set_labels,
    several_axes,
    top_edge,
)
from ..drawing.legends import finish_figure
from ..drawing.markers import draw_markers, legend_patch
from ..drawing.scales import drawable
from ..drawing.styles import line_scale, marker_scale
from ..drawing.ticks import set_variable_ticks, set_whole_number_ticks
from .flips import FLIPS_NOTE, draw_flips, has_two_values
from .slice_scale import set_slice_scale

_MAX_DEFAULT_PANELS = 40
_FEW_POINTS = 15  # So few points get large dots.
_SMOOTH_POINTS = 100  # A curve with fewer points shows each of them, as the line is only a guess.
_LARGEST_VIOLATION = 1e100
_CLEAR_SHARE = 0.01  # of the best cost, or of the range of the costs in a slice
_ROUNDING_SHARE = 1e-9


def slices(
    history: History,
    *,
    variables: Sequence[int | str] | int | str | None = None,
    ax: Axes | SeveralAxes | None = None,
) -> Figure:
    """Draw the cost along each variable, while the others keep their values at the best point.

    The figure shows how much each variable matters near the answer, and which constraints limit it.
    For a `Permutation`, it shows the cost after each swap of two neighbouring items.

    If each variable has only two values, there is one panel. It has a bar for each variable, which
    shows how the cost changes if that variable alone takes its other value.

    This calls the objective up to 201 times for each variable. If the objective is slow, the slices
    have fewer points or none: see `sampling_time`.

    Args:
        history: The recorded run. It must have a single objective, and must not be from a file.
        variables: The variables to show, by index or name. Default: the first 40 that can have
            more than one value.
        ax: A list of axes to draw on, one for each variable. For the bars, give a single Axes.
            Default: a new figure.

    Returns:
        The figure.

    Example:
        >>> from swarmlab import History, Integer, minimize, plot
        >>> def cost(width, count):
        ...     return (width - 2) ** 2 + abs(count - 3)
        >>> history = History()
        >>> bounds = {"width": (0, 5), "count": Integer(1, 6)}
        >>> result = minimize(cost, bounds, evaluations=300, observers=[history], seed=0)
        >>> [panel.get_xlabel() for panel in plot.slices(history).axes]
        ['width (best: 2)', 'count (best: 3)']
    """
    problem = checked_history(history).problem
    recording_of(history).require_one_objective("plot.slices")
    if problem.objective is None:
        raise ValueError(
            "plot.slices must call the objective, and this history has none, because it was loaded "
            "from a file or recorded with ask and tell. Draw the slices from a run that was given "
            "the objective, or use plot.parallel_coordinates, which needs only the history."
        )
    indices, notes = _chosen_variables(problem, variables)
    best = _best_point(history)
    are_two_valued = all(has_two_values(problem.variables[index]) for index in indices)
    if are_two_valued and len(indices) > 1 and (ax is None or isinstance(ax, Axes)):
        return _flips(history, indices, best, ax, notes)

    axes = _panels(ax, len(indices))
    tolerance = problem.tolerance
    if has_equalities(problem):  # They hold only at single points, so every panel would be shaded.
        tolerance = _LARGEST_VIOLATION
    points_by_variable, sampling_notes = _sample_in_time(history, indices, best, tolerance)

    all_slices = [_Slice(history, index, points_by_variable[index], best) for index in indices]
    # If one label needs two lines, they all get two. The numbers of the y axis need room too.
    room = 0.85 * min(characters_across(panel) for panel in axes)
    separator = " " if all(len(each.label(" ")) <= room for each in all_slices) else "\n"

    entries: LegendEntries = {}
    for panel, one_slice in zip(axes, all_slices):
        entries.update(one_slice.draw(panel))
        set_labels(panel, x=one_slice.label(separator))
        notes += one_slice.notes()
    _label_cost_axes(axes, problem.maximize)
    if _better_point_among(history, points_by_variable, best):
        notes.append("A slice has a better point than the best point of the run.")

    notes = _general_notes(history, best) + notes + sampling_notes
    finish_figure(axes, entries, notes)
    return figure_of(axes[0])


def _label_cost_axes(axes: list[Axes], maximize: bool) -> None:
    """Label the first panel of each row. If the panels differ in their scales, label them all."""
    scales_differ = len({panel.get_yscale() for panel in axes}) > 1
    for order, panel in enumerate(axes):
        label = cost_label("cost", maximize)
        starts_a_row = order == 0 or top_edge(panel) != top_edge(axes[order - 1])
        if starts_a_row or scales_differ:
            set_labels(panel, y=label)


class BetterPoint(NamedTuple):
    """Says which variable must change, and to what, to get a point that beats the best point."""

    variable: int
    coordinate: float
    cost: float


def better_point(history: History, indices: list[int]) -> BetterPoint | None:
    """Return the best point in the slices of these variables, if it beats that of the run."""
    if not _can_be_compared(history):
        return None
    problem = history.problem
    best = _best_point(history)
    points_by_variable, _ = _sample(
        problem, tuple(indices), tuple(best.position), problem.tolerance, seconds_for_sampling()
    )
    return _better_point_among(history, points_by_variable, best)


def _can_be_compared(history: History) -> bool:
    # A noisy sample may be lucky, and a point may only use up the tolerance of an equality.
    return not is_noisy(history) and not has_equalities(history.problem)


def _better_point_among(
    history: History, points_by_variable: dict[int, list[SlicePoint]], best: Trial
) -> BetterPoint | None:
    """Return the best feasible point of the slices, if it is clearly better than `best`."""
    if not _can_be_compared(history):
        return None
    sign = -1 if history.problem.maximize else 1
    found = []
    for index, points in points_by_variable.items():
        feasible = [each for each in points if each.violation <= 0 and isfinite(each.cost)]
        if not feasible:
            continue
        point = min(feasible, key=lambda each: sign * each.cost)
        gain = sign * (best.cost - point.cost)
        spread = max(abs(each.cost - best.cost) for each in feasible)
        is_clear = gain > _CLEAR_SHARE * min(spread, abs(best.cost))
        is_rounding_error = gain <= _ROUNDING_SHARE * max(spread, abs(best.cost))
        if best.violation or (is_clear and not is_rounding_error):
            found.append(BetterPoint(index, point.coordinate, point.cost))
    return min(found, key=lambda each: sign * each.cost, default=None)


def _flips(
    history: History, indices: list[int], best: Trial, ax: Axes | None, notes: list[str]
) -> Figure:
    """Draw one panel with a bar for each of these variables, which all have two values."""
    problem = history.problem
    ax = one_axes(ax, height=max(0.7, 0.35 + 0.05 * len(indices)))
    points_by_variable, sampling_notes = _sample_in_time(history, indices, best, problem.tolerance)
    entries = draw_flips(ax, problem, best, points_by_variable)
    if not has_inequalities(problem) and not has_equalities(problem):
        entries = {}
    notes = [FLIPS_NOTE, *notes, *sampling_notes]
    if problem.maximize:
        notes.append(MAXIMIZED_NOTE)
    if best.violation:
        notes.append("The best point is not feasible.")
    if is_noisy(history):
        notes.append("The objective is noisy, and each bar is one sample.")
    finish_figure(ax, entries, notes)
    return figure_of(ax)


def _chosen_variables(
    problem: Problem, wanted: Sequence[int | str] | int | str | None
) -> tuple[list[int], list[str]]:
    """Return the indices of the variables to show, and a list with a note if some are left out."""
    names = variable_names(problem)
    if wanted is None:
        indices = [i for i, variable in enumerate(problem.variables) if _can_vary(variable)] or [0]
        if len(indices) <= _MAX_DEFAULT_PANELS:
            return indices, []
        note = f"These are {_MAX_DEFAULT_PANELS} of {len(names)} variables."
        return indices[:_MAX_DEFAULT_PANELS], [note]

    indices = []
    for each in [wanted] if isinstance(wanted, int | str) else wanted:
        if each not in names and each not in range(len(names)):
            raise ValueError(
                f"There is no variable {each!r}. Give an index from 0 to {len(names) - 1}, or a "
                f"name. {suggest(str(each), names[:20])}"
            )
        indices.append(names.index(each) if isinstance(each, str) else int(each))
    if not indices:
        raise ValueError("variables is empty. Give at least one index or name, or leave it out.")
    return list(dict.fromkeys(indices)), []


def _can_vary(variable: Variable) -> bool:
    low, high = variable.span
    return low < high and getattr(variable, "count", None) != 1


def _panels(ax: Axes | SeveralAxes | None, count: int) -> list[Axes]:
    if count <= 3:
        return several_axes(ax, count, row_height=1.0 if count == 1 else 0.75)
    if count <= 9:
        return several_axes(ax, count, row_height=0.6, max_columns=3)
    return several_axes(ax, count, row_height=0.62 if count <= 20 else 0.4, max_columns=5)


def _best_point(history: History) -> Trial:
    """Return the best point of the last frame, with the cost that the run reported for it."""
    last = history[-1]
    cost = last.best_cost
    facts = recording_of(history).facts
    if facts and facts.answer and facts.answer["position"] == list(last.best_position):
        cost = float(facts.answer["cost"])
    return Trial(last.best_position, cost, last.best_violation)


def _sample_in_time(
    history: History, indices: list[int], best: Trial, tolerance: float
) -> tuple[dict[int, list[SlicePoint]], list[str]]:
    """Return the points of each slice, and the notes that are needed if the objective is slow."""
    problem = history.problem
    if may_hang_or_crash(problem):
        note = "The objective may hang or crash, so the slices are not drawn."
        return {index: [] for index in indices}, [note]
    if is_too_slow_to_sample(history, sample_count(problem, indices, SLICE_SIZES[0])):
        points: dict[int, list[SlicePoint]] = {index: [] for index in indices}
        seconds_per_sample = recording_of(history).seconds_per_evaluation
    else:
        points, seconds_per_sample = _sample(
            problem, tuple(indices), tuple(best.position), tolerance, seconds_for_sampling()
        )

    full_count = sample_count(problem, indices, SLICE_SIZES[-1])
    lengths = [len(one_slice) for one_slice in points.values()]
    if sum(lengths) == full_count or max(lengths) >= ENOUGH_FOR_A_CURVE:
        return points, []
    if any(lengths):
        note = f"The objective is slow, so each slice has at most {max(lengths)} points."
    else:
        note = "The objective is slow, so the slices are not drawn."
    warn_of_slow_objective(note, full_count * seconds_per_sample)
    return points, [note]


@lru_cache(maxsize=1)  # A report needs the same slices for its text and for its figure.
def _sample(
    problem: Problem,
    indices: tuple[int, ...],
    through: tuple[float, ...],
    tolerance: float,
    seconds: float,
) -> tuple[dict[int, list[SlicePoint]], float]:
    """Return the points of each slice, and the seconds that each sample took."""
    sampler = Sampler(problem, seconds)
    points = sample_slices(problem, indices, Vector(through), sampler, tolerance)
    return points, sampler.seconds_per_sample


def _general_notes(history: History, best: Trial) -> list[str]:
    notes = []
    if len(history.problem.variables) > 1:
        notes.append("The other variables are held at the best point.")
    if history.problem.maximize:
        notes.append(MAXIMIZED_NOTE)
    if is_noisy(history):
        notes.append("Each dot is one noisy sample, and the star is a mean.")
    if not isfinite(best.cost):
        notes.append("No finite cost was found.")
    return notes


class _Slice:
    """Holds the slice of one variable, and draws it in a panel."""

    def __init__(self, history: History, index: int, points: list[SlicePoint], best: Trial) -> None:
        problem = history.problem
        self.variable = problem.variables[index]
        self.name = variable_names(problem)[index]
        self.best_value = values_at(problem, best.position)[index]
        self.is_noisy = is_noisy(history)
        self.maximize = problem.maximize
        self.is_permutation = isinstance(self.variable, Permutation)
        coordinate = 0.0  # For a permutation, 0 stands for no swap.
        if not self.is_permutation:
            coordinate = rounded_position(problem, best.position)[problem.places[index]]
        self.best = SlicePoint(coordinate, best.cost, best.violation)
        # The best point is included, because a narrow minimum may lie between two samples.
        others = [point for point in points if point.coordinate != coordinate]
        self.points = sorted([*others, self.best])

    def draw(self, ax: Axes) -> LegendEntries:
        """Draw the costs, the infeasible parts and the best point. Return the legend entries."""
        if isinstance(self.variable, Log):
            ax.set_xscale("log")
        entries: LegendEntries = {}
        if len(self.points) > 1:
            entries = self._draw_costs(ax)
        best_name = "least violation" if self.best.violation else "best point"
        star = [self._x(self.best.coordinate), drawable(self.best.cost)]
        entries[best_name] = draw_markers(
            ax, "swarm best", star, markersize=11, clip_on=False, in_layout=False
        )
        color = color_of("infeasible")
        shading: Options = {"facecolor": (color, 0.08), "edgecolor": (color, 0.45), "hatch": "/"}
        for start, end in self._infeasible_ranges():
            ax.axvspan(self._x(start), self._x(end), linewidth=0, gid="shade", **shading)
            entries["infeasible"] = legend_patch(**(shading | {"hatch": "//"}))
        self._label_axes(ax)
        return entries

    def label(self, separator: str) -> str:
        """Return the label of the x axis, with `separator` between the name and the best value."""
        if self.is_permutation:
            return "swap (0 is the best order)"
        return f"{self.name}{separator}(best: {value_text(self.variable, self.best_value)})"

    def notes(self) -> list[str]:
        notes = []
        if self.is_permutation:
            notes.append("Swap k exchanges the items in places k and k + 1 of the best order.")
        if not all(isfinite(point.cost) for point in self.points):
            notes.append("A gap means that the objective is undefined or was not computed there.")
        place = self.points.index(self.best)
        neighbours = self.points[max(0, place - 1) : place] + self.points[place + 1 : place + 2]
        is_enclosed = bool(neighbours) and all(point.violation > 0 for point in neighbours)
        if is_enclosed and not self.best.violation and not self.variable.discrete:
            notes.append("The best point is feasible, even where it has shading on both sides.")
        return notes

    def _x(self, coordinate: float) -> float:
        """Return where a coordinate is on the x axis, which has the user's own units."""
        return self.variable.decode(coordinate) if isinstance(self.variable, Log) else coordinate

    def _draw_costs(self, ax: Axes) -> LegendEntries:
        is_curve = not self.variable.discrete and not self.is_noisy
        has_few_points = len(self.points) < _FEW_POINTS
        options: Options = {
            "color": text_color(),
            "linestyle": "-" if is_curve else "none",
            "marker": "" if is_curve and len(self.points) >= _SMOOTH_POINTS else "o",
            "markersize": (4.5 if has_few_points else 3) * marker_scale(),
            "markeredgewidth": 0,
            "gid": "slice",
        }
        x = [self._x(point.coordinate) for point in self.points]
        costs = drawable([point.cost for point in self.points])
        breaks_equality = np.array([point.breaks_equality for point in self.points])
        ax.plot(x, np.where(breaks_equality, np.nan, costs), **options)
        if self.is_permutation and isfinite(self.best.cost):
            ax.axhline(self.best.cost, color=grey(0.5), linewidth=0.7 * line_scale(), linestyle=":")
        if not breaks_equality.any():
            return {}

        options["color"] = color_of("infeasible")
        if is_curve:
            options["linestyle"] = "--"
            breaks_equality[self.points.index(self.best)] = True  # The curve must reach the star.
        else:
            options.update(markerfacecolor="none", markeredgewidth=0.7 * line_scale())
        (line,) = ax.plot(x, np.where(breaks_equality, costs, np.nan), **options)
        return {"breaks an equality" if is_curve else "point that breaks an equality": line}

    def _infeasible_ranges(self) -> list[tuple[float, float]]:
        """Return the first and the last coordinate of each part that is not feasible."""
        ranges = []
        places = range(len(self.points))
        for is_infeasible, group in groupby(places, key=lambda i: self.points[i].violation > 0):
            part = list(group)
            if is_infeasible:
                ranges.append((self._edge(part[0], -1), self._edge(part[-1], +1)))
        return ranges

    def _edge(self, place: int, direction: int) -> float:
        """Estimate where the feasible part begins, to one side of an infeasible point."""
        point = self.points[place]
        if not 0 <= place + direction < len(self.points):
            return point.coordinate + (0.5 * direction if self.variable.discrete else 0.0)
        feasible = self.points[place + direction]
        share = 0.5
        if not self.variable.discrete:  # A straight line between the two violations crosses 0 here.
            violation = min(point.violation, _LARGEST_VIOLATION)
            share = violation / (violation - feasible.violation)
        return point.coordinate + share * (feasible.coordinate - point.coordinate)

    def _label_axes(self, ax: Axes) -> None:
        low, high = self.variable.span
        if isinstance(self.variable, Permutation):
            ax.set_xlim(-0.5, len(self.variable.items) - 0.5)
            set_whole_number_ticks(ax.xaxis)
            set_labels(ax, title=self.name)
        else:
            if low < high:
                ax.set_xlim(self._x(low), self._x(high))
            if not isinstance(self.variable, Log):
                set_variable_ticks(ax.xaxis, self.variable)
            elif high - low > 1:
                ax.xaxis.set_minor_formatter(NullFormatter())
        costs = drawable([point.cost for point in self.points])
        set_slice_scale(ax, costs, self.best.cost, self.maximize)
        ax.tick_params(labelsize="small")
        ax.grid(alpha=0.25)
