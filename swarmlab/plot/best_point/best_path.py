"""Draws the path of the best point: in the search space, and one coordinate of it over time.

A gain is a change of the best point. Legend entries are a dict from each label to its symbol.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from math import inf

import numpy as np
from matplotlib.axes import Axes

from ...problem import Trial
from ...record.evaluations import LoggedEvaluation
from ...record.history import History, recording_of
from ..common.inputs import is_noisy, restart_indices, skipped_iteration_notes
from ..common.user_values import rounded_position
from ..drawing import Array, LegendEntries
from ..drawing.arrows import PathArrowheads
from ..drawing.colors import grey, text_color
from ..drawing.label_placement import LabelPlacer
from ..drawing.layout import is_3d
from ..drawing.markers import marker_options
from ..drawing.plane import RunPlane
from ..drawing.scales import drawable
from ..drawing.styles import line_scale, marker_scale
from ..drawing.ticks import set_whole_number_ticks
from .gain_marks import MARKS_NOTE, mark_gains, mark_infeasible
from .gains import evaluation_count, gains_of, path_of_best
from .time_axis import gains_come_early, mark_restarts, set_logarithmic_count

_MAX_NUMBERS = 6
_MIN_NUMBER_DISTANCE = 0.1  # as a share of the size of the picture
_VISIBLE_DISTANCE = 0.005  # as a share of the size of the picture
_MANY_DOTS = 2000
_DOTS_IN_A_ROW = 20
_ROWS_NOTE = "Rows of dots are coordinate searches."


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
        if len(gains) > 1:
            (line,) = ax.plot(
                *points.T,
                color=text_color(),
                linestyle="-",
                linewidth=1.2 * line_scale(),
                zorder=3.6,
                gid="best path",
            )
            ax.add_artist(PathArrowheads(line))
            entries["path of the best point"] = line
        marked = gains[: len(self.visible_gains)]
        points = points[: len(marked)]
        entries |= mark_gains(ax, marked, points, over_time=False)
        return entries | mark_infeasible(ax, [gain.trial.violation for gain in marked], points)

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
        """Draw a pale dot at each point that was evaluated between two iterations."""
        evaluations = _every_evaluation(self.plane.history)
        trials = [each.trial for each in evaluations if after < each.iteration <= until]
        return _draw_dots(ax, self._points(trials, with_height=False))

    def dot_notes(self, until: float = inf) -> list[str]:
        """Return a list with a note if the dots up to an iteration form straight rows."""
        searches = _coordinate_searches(self.plane.history)
        trials = [each.trial for each in searches if each.iteration <= until]
        if self.plane.is_line:
            return []
        points = self._points(trials, with_height=False)
        low, high = np.transpose([self.plane.limits(0), self.plane.limits(1)])
        in_view = points[((low <= points) & (points <= high)).all(axis=1)]
        separate_dots = np.unique(self.plane.in_widths(in_view).round(2), axis=0)
        if len(separate_dots) < _DOTS_IN_A_ROW:
            return []
        return [_ROWS_NOTE]

    def number_evaluations(self, ax: Axes) -> list[str]:
        """Write the number of the evaluation beside some gains. Return a list with a note.

        The star gets the number with which the best point came too near the answer to see a gap.
        """
        if not self.gains:
            return []
        points = self._points([gain.trial for gain in self.visible_gains], with_height=False)
        labels = LabelPlacer(ax)
        for start, end in pairwise(points):
            labels.avoid(start, end)
        size = np.ptp([ax.get_xlim(), ax.get_ylim()], axis=1)
        numbered: list[Array] = []
        last = len(points) - 1
        for index in [last, *range(last)]:
            distances = [np.hypot(*((points[index] - other) / size)) for other in numbered]
            is_apart = all(distance > _MIN_NUMBER_DISTANCE for distance in distances)
            if is_apart and len(numbered) < _MAX_NUMBERS and np.isfinite(points[index]).all():
                labels.add(f"{self.gains[index].number:,}", text_color(), points[index])
                numbered.append(points[index])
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
    """Return the notes that say what the marks of the gains mean."""
    notes = [MARKS_NOTE]
    if is_noisy(history):
        notes.append("The objective is noisy, so points are compared by their means.")
    if not has_exact_gains(history):
        notes += skipped_iteration_notes(history)
    return notes


def coordinate_notes(history: History) -> list[str]:
    """Return the notes for the figure that `draw_coordinate_of_best` draws."""
    has_rows = len(_coordinate_searches(history)) >= _DOTS_IN_A_ROW
    return gain_notes(history) + ([_ROWS_NOTE] if has_rows else [])


def _coordinate_searches(history: History) -> list[LoggedEvaluation]:
    return [each for each in _every_evaluation(history) if each.proposed_by == "coordinate search"]


def has_exact_gains(history: History) -> bool:
    """Return whether the gains are known even in the iterations that were not recorded."""
    return recording_of(history).logged is not None and not is_noisy(history)


def draw_coordinate_of_best(ax: Axes, history: History, d: int) -> LegendEntries:
    """Draw coordinate `d` of the best point and of every evaluated point, against evaluations."""

    def points_of(evaluations: Sequence[LoggedEvaluation]) -> Array:
        rows = []
        for evaluation in evaluations:
            position = rounded_position(history.problem, evaluation.trial.position)
            rows.append((evaluation.number, position[d]))
        return np.reshape(rows, (-1, 2))

    entries = _draw_dots(ax, points_of(_every_evaluation(history)))
    gains = gains_of(history)
    count = evaluation_count(history, gains)
    if gains:
        points = points_of(gains)
        x, y = np.vstack([points, [count, points[-1, 1]]]).T
        (entries["best point"],) = ax.plot(
            x, y, "-", color=text_color(), drawstyle="steps-post", zorder=4, gid="swarm best"
        )
        entries.update(mark_gains(ax, gains, points))
        entries.update(mark_infeasible(ax, [gain.trial.violation for gain in gains], points))
    frames = list(history)
    restarts = [frames[index].evaluations for index in restart_indices(history)]
    entries.update(mark_restarts(ax, restarts, as_lines=False))
    if gains_come_early(gains, count):
        set_logarithmic_count(ax)
    else:
        set_whole_number_ticks(ax.xaxis)
    return entries


def _every_evaluation(history: History) -> list[LoggedEvaluation]:
    """Return all the evaluations, or none if only some of them were recorded."""
    log = recording_of(history).log
    return list(log) if log.is_complete else []


def _draw_dots(ax: Axes, points: Array) -> LegendEntries:
    if not len(points):
        return {}
    (dots,) = ax.plot(
        *points.T,
        marker="o",
        markersize=float(np.clip(40 / np.sqrt(len(points)), 1.5, 3.5)) * marker_scale(),
        markeredgewidth=0,
        linestyle="none",
        color=grey(0.6),
        alpha=float(np.clip(20 / np.sqrt(len(points)), 0.2, 0.7)),
        zorder=2,
        rasterized=len(points) > _MANY_DOTS,  # This keeps a PDF or SVG file small.
        gid="evaluated",
    )
    return {"evaluated point": dots}
