"""Draws the path of the best point: in the search space, and one coordinate of it over time.

A gain is a change of the best point. Legend entries are a dict from each label to its symbol.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from math import inf

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ...problem import Choice, Trial
from ...record.evaluations import LoggedEvaluation
from ...record.history import History, recording_of
from ..common.inputs import is_noisy, restart_indices, skipped_iteration_notes
from ..common.user_values import rounded_position
from ..drawing import Array, LegendEntries, Options
from ..drawing.arrows import PathArrowheads
from ..drawing.colors import color_of, grey, text_color
from ..drawing.label_placement import LabelPlacer
from ..drawing.layout import is_3d
from ..drawing.markers import marker_options
from ..drawing.plane import RunPlane
from ..drawing.scales import drawable
from ..drawing.styles import line_scale, marker_scale
from ..drawing.ticks import set_whole_number_ticks
from .gain_marks import mark_gains, mark_infeasible
from .gains import evaluation_count, gains_of, notable_indices, path_of_best
from .time_axis import gains_come_early, mark_restarts, set_logarithmic_count

_WITHOUT_DOTS = "coordinate search"
_MAX_NUMBERS = 6
_MIN_NUMBER_DISTANCE = 0.1  # as a share of the size of the picture
_VISIBLE_DISTANCE = 0.005  # as a share of the size of the picture
_MARK_SIZE = 0.025  # as a share of the size of the picture
_MANY_DOTS = 2000
_LARGEST_DOT = 3.5  # in points


class BestPath:
    """Holds the gains of a run from the best initial point on, and draws them as a path."""

    def __init__(self, plane: RunPlane) -> None:
        self.plane = plane
        self.gains = path_of_best(plane.history)
        self.visible_gains = self._gains_until_arrival()

    def _gains_until_arrival(self) -> list[LoggedEvaluation]:
        """Return the gains up to the one after which the best point does not visibly move."""
        if not self.gains:
            return []
        points = self.plane.in_widths(self._points([gain.trial for gain in self.gains], False))
        is_away = np.linalg.norm(points - points[-1], axis=1) > _VISIBLE_DISTANCE
        if not self.gains[-1].trial.violation:  # An infeasible point is not yet the answer.
            is_away |= [gain.trial.violation > 0 for gain in self.gains]
        last_away = np.flatnonzero(is_away).max(initial=-1)
        return self.gains[: last_away + 2]

    def draw(self, ax: Axes, until: int | None = None) -> LegendEntries:
        """Draw the path and its marks in 2-D or 3-D, up to the iteration `until` or to its end."""
        gains = [gain for gain in self.gains if until is None or gain.iteration <= until]
        if not gains:
            return {}
        points = self._points([gain.trial for gain in gains], with_height=is_3d(ax))
        entries: LegendEntries = {}
        start = self._last_change_of_a_choice()
        if start > 0 and len(gains) > 1:
            (earlier,) = ax.plot(
                *points[: start + 1].T,
                color=grey(0.7),
                linestyle="--",
                linewidth=line_scale(),
                zorder=3.5,
                gid="earlier path",
            )
            ax.add_artist(PathArrowheads(earlier))
            entries["path before the final choices"] = earlier
        if len(gains) > start + 1:
            (line,) = ax.plot(
                *points[start:].T,
                color=text_color(),
                linestyle="-",
                linewidth=1.2 * line_scale(),
                zorder=3.6,
                gid="best path",
                clip_on=not all(self.plane.problem.contains(gain.trial.position) for gain in gains),
                in_layout=False,
            )
            ax.add_artist(PathArrowheads(line))
            entries["path of the best point"] = line
        marked = gains[: len(self.visible_gains)]
        points = points[: len(marked)]
        apart = self._apart_from_other_methods(marked, points)
        entries |= mark_gains(ax, [marked[i] for i in apart], points[apart], over_time=False)
        return entries | mark_infeasible(ax, [gain.trial.violation for gain in marked], points)

    def _last_change_of_a_choice(self) -> int:
        """Return the index of the gain from which each `Choice` has its final value.

        Other choices give another landscape, so the earlier path jumps about without a pattern.
        """
        problem = self.plane.problem
        choices = [d for d, kind in enumerate(problem.kinds) if isinstance(kind, Choice)]
        if not choices:
            return 0
        rows = [list(rounded_position(problem, gain.trial.position)) for gain in self.gains]
        values = np.array(rows)[:, choices]
        differs = (values != values[-1]).any(axis=1)
        return int(np.flatnonzero(differs).max(initial=-1)) + 1

    def _apart_from_other_methods(self, gains: list[LoggedEvaluation], points: Array) -> list[int]:
        """Return the indices of the gains that do not lie on an earlier one of another method."""
        places = self.plane.in_widths(points)
        methods = np.array([gain.proposed_by for gain in gains])
        apart: list[int] = []
        for index, place in enumerate(places):
            is_near = np.linalg.norm(places[apart] - place, axis=1) < _MARK_SIZE
            if not (is_near & (methods[apart] != methods[index])).any():
                apart.append(index)
        return apart

    def draw_end(self, ax: Axes) -> LegendEntries:
        """Mark the last best point with a star."""
        if not self.gains:
            return {}
        last = self.plane.history[-1]
        best = self.gains[-1].trial
        if is_noisy(self.plane.history):  # Its mean cost has changed since it became the best.
            best = Trial(last.best_position, last.best_cost)
        point = self._points([best], with_height=is_3d(ax))
        options = marker_options("swarm best", clip_on=False, in_layout=False)
        (star,) = ax.plot(*point.T, **options)
        return {self.plane.best_name(last): star}

    def draw_evaluated_points(self, ax: Axes, after: int = -1, until: float = inf) -> LegendEntries:
        """Draw a pale dot at each point that was evaluated between two iterations.

        There is no legend entry if every dot is out of view, or under a mark of the path.
        """
        evaluations = _evaluations_for_dots(self.plane.history)
        trials = [each.trial for each in evaluations if after < each.iteration <= until]
        points = self._points(trials, with_height=False)
        # With one variable, the dots lie on the grey curve of the objective.
        entries = _draw_dots(ax, points, color_of("particle") if self.plane.is_line else None)

        places = self.plane.in_widths(points)
        is_visible = np.ones(len(points), dtype=bool)
        for axis in range(len(self.plane.coordinates)):
            low, high = self.plane.limits(axis)
            is_visible &= (low <= points[:, axis]) & (points[:, axis] <= high)
        marked = [gain.trial for gain in self.visible_gains if gain.iteration <= until]
        for mark in self.plane.in_widths(self._points(marked, with_height=False)):
            is_visible &= np.linalg.norm(places - mark, axis=1) > _MARK_SIZE / 2
        return entries if is_visible.any() else {}

    def number_evaluations(self, ax: Axes, marks: LegendEntries) -> list[str]:
        """Write the number of the evaluation beside some gains. Return a list with a note.

        The star gets the number of the last gain that was more than a rounding error.
        Another number is left out if it could seem to belong to a different one of the `marks`.
        """
        if not self.gains:
            return []
        points = self._points([gain.trial for gain in self.visible_gains], with_height=False)
        size = np.ptp([ax.get_xlim(), ax.get_ylim()], axis=1)
        numbered: list[int] = []
        last = len(points) - 1
        for index in [last, *range(last)]:
            distances = np.linalg.norm((points[numbered] - points[index]) / size, axis=1)
            is_apart = (distances > _MIN_NUMBER_DISTANCE).all()
            if is_apart and len(numbered) < _MAX_NUMBERS and np.isfinite(points[index]).all():
                numbered.append(index)
        if len(numbered) < 2:  # A single number would look like a cost or a coordinate.
            arrival = self.gains[last].number
            return [f"From evaluation {arrival:,} on, the best point was very near the star."]

        labels = LabelPlacer(ax, [line for line in marks.values() if line.get_marker() != "None"])
        for start, end in pairwise(points):
            labels.avoid(start, end)
        final = notable_indices(self.gains, [gain.trial.cost for gain in self.gains])[-1]
        for index in numbered:
            gain = self.gains[final if index == last else index]
            labels.add(f"{gain.number:,}", text_color(), points[index])
        return ["Numbers are evaluations."]

    def notes(self) -> list[str]:
        if not self.gains:
            return ["No finite cost was found."]
        return gain_notes(self.plane.history)

    def _points(self, trials: Sequence[Trial], with_height: bool) -> Array:
        rows = []
        for trial in trials:
            position = rounded_position(self.plane.problem, trial.position)
            rows.append(self.plane.point(position, trial.cost))
        points = np.reshape(rows, (-1, 2))
        if with_height:
            return np.column_stack([points, drawable([trial.cost for trial in trials])])
        return points


def gain_notes(history: History) -> list[str]:
    """Return a list with a note if some of the gains are not known."""
    if has_exact_gains(history):
        return []
    return skipped_iteration_notes(history)


def dot_notes(history: History) -> list[str]:
    """Return a list with a note if some of the evaluated points have no dot."""
    log = recording_of(history).log
    if log.is_complete and any(each.proposed_by == _WITHOUT_DOTS for each in log):
        return ["The points of the coordinate search have no dots."]
    return []


def has_exact_gains(history: History) -> bool:
    """Return whether the gains are known even in the iterations that were not recorded."""
    return recording_of(history).logged is not None and not is_noisy(history)


def draw_coordinate_of_best(ax: Axes, history: History, d: int) -> LegendEntries:
    """Draw coordinate `d` of the best point and of the evaluated points, against evaluations."""

    def points_of(evaluations: Sequence[LoggedEvaluation]) -> Array:
        rows = []
        for evaluation in evaluations:
            position = rounded_position(history.problem, evaluation.trial.position)
            rows.append((evaluation.number, position[d]))
        return np.reshape(rows, (-1, 2))

    entries = _draw_dots(ax, points_of(_evaluations_for_dots(history)))
    gains = gains_of(history)
    count = evaluation_count(history, gains)
    if gains:
        points = points_of(gains)
        x, y = np.vstack([points, [count, points[-1, 1]]]).T
        (entries["best point"],) = ax.plot(
            x, y, "-", color=text_color(), drawstyle="steps-post", zorder=4, gid="swarm best"
        )
        notable = notable_indices(gains, [gain.trial.cost for gain in gains])
        entries.update(mark_gains(ax, [gains[i] for i in notable], points[notable]))
        entries.update(mark_infeasible(ax, [gain.trial.violation for gain in gains], points))
    frames = list(history)
    restarts = [frames[index].evaluations for index in restart_indices(history)]
    entries.update(mark_restarts(ax, restarts, as_lines=False))
    if gains_come_early(gains, count):
        set_logarithmic_count(ax)
    else:
        set_whole_number_ticks(ax.xaxis)
    return entries


def _evaluations_for_dots(history: History) -> list[LoggedEvaluation]:
    """Return the evaluations that get a dot, or none if only some of them were recorded.

    Those of a coordinate search are left out, because their rows would look like lines.
    """
    log = recording_of(history).log
    if not log.is_complete:
        return []
    return [each for each in log if each.proposed_by != _WITHOUT_DOTS]


def _draw_dots(ax: Axes, points: Array, color: str | None = None) -> LegendEntries:
    """Draw small and pale dots. If they have a colour, they are strong enough to see on a line."""
    if not len(points):
        return {}
    size = float(np.clip(40 / np.sqrt(len(points)), 1.5, _LARGEST_DOT))
    alpha = float(np.clip(20 / np.sqrt(len(points)), 0.2, 0.7))
    options: Options = {"marker": "o", "markeredgewidth": 0, "linestyle": "none"}
    options["color"] = color or grey(0.6)
    ax.plot(
        *points.T,
        markersize=(_LARGEST_DOT if color else size) * marker_scale(),
        alpha=1.0 if color else alpha,
        zorder=2,
        rasterized=len(points) > _MANY_DOTS,  # This keeps a PDF or SVG file small.
        gid="evaluated",
        **options,
    )
    # One small dot alone would be hard to see in the legend.
    symbol = Line2D([], [], markersize=_LARGEST_DOT * marker_scale(), **options)
    return {"evaluated point": symbol}
