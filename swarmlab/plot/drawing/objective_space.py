"""Draws Pareto fronts in the objective space, which has one axis for each objective.

With several objectives, each point has several costs. A point dominates another if it is better in
one cost and worse in none. A front is the set of points found that no other found point dominates.
The true front is the best possible one, which is known for test problems. In matplotlib, an Axes is
a drawing area, and an artist is an object that is drawn, such as a set of markers.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, cast

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from ...fronts.front import Front, has_named_objectives, read_cost_rows, true_front_of
from ..common.phrases import phrase
from ..common.wording import objective_label
from . import Array, LegendEntries, Options
from .colors import background_color, color_of, grey, line_style, text_color
from .layout import (
    add_colorbar,
    characters_across,
    is_3d,
    new_3d_axes,
    one_axes,
    set_3d_labels,
    set_labels,
)
from .markers import marker_options
from .scales import drawable
from .styles import line_scale, marker_scale
from .ticks import set_text_ticks, shortest_distinct_texts

_MARKER_SHAPES = ("o", "s", "^", "D", "v")
_MIN_POINTS_FOR_A_CURVE = 200
_MAX_TRUE_FRONT_LINES = 200


def objective_space(
    fronts: list[Front],
    ax: Axes | None,
    objectives: Sequence[int | str] | None = None,
    true_front: Any = None,
) -> ObjectiveSpace:
    """Prepare the axes for a plot of Pareto fronts, with one axis for each objective.

    Two objectives give a 2-D plot, and three give a 3-D plot. More than three give a row of
    vertical lines, one for each objective, and so do three if `ax` is a 2-D plot.

    `objectives` chooses which objectives to show. `true_front` has the costs of the exact solution,
    which is drawn for comparison.
    """
    reference = max(fronts, key=len)
    _check_same_objectives(fronts, reference)
    columns = _objective_indices(reference.objectives, objectives)
    if true_front is None or true_front is True:
        true_costs: Any = true_front_of(reference)
    elif true_front is False:
        true_costs = []
    else:
        true_costs = read_cost_rows(reference, "true_front", true_front)

    if len(columns) == 3 and (ax is None or is_3d(ax)):
        return _Scatter3D(fronts, columns, true_costs, ax)
    if is_3d(ax):
        raise ValueError("A 3-D Axes needs three objectives. Give ax a 2-D Axes instead.")
    if len(columns) == 2:
        return _Scatter2D(fronts, columns, true_costs, ax)
    return _ParallelCoordinates(fronts, columns, true_costs, ax)


def _check_same_objectives(fronts: list[Front], reference: Front) -> None:
    given_names = {front.objectives for front in fronts if has_named_objectives(front)}
    senses_differ = any(front.costs and front.maximize != reference.maximize for front in fronts)
    if len(given_names) > 1 or senses_differ:
        raise ValueError(
            "These fronts have different objectives. Give the objectives the same names, the same "
            "order and the same maximize=, or draw each front by itself."
        )


def _objective_indices(names: Sequence[str], wanted: Sequence[int | str] | None) -> list[int]:
    """Return the indices of the `wanted` objectives (indices or names), or of all if it is None."""
    index_of: dict[int | str, int] = {}
    for index, name in enumerate(names):
        index_of[index] = index
        index_of[name] = index
    keys = list(names if wanted is None else np.ravel(np.array(wanted, dtype=object)))
    indices = [index_of[key] for key in keys if key in index_of]
    all_known_and_different = len(set(indices)) == len(keys)
    if len(indices) < 2 or not all_known_and_different:
        raise ValueError(f"objectives takes two or more of {list(names)}, not {wanted!r}.")
    return indices


class ObjectiveSpace(ABC):
    """Sets up an Axes on which fronts can be drawn, and draws the true front if it is known.

    Attributes:
        ax: The Axes.
        columns: The indices of the objectives that are shown.
        low: The lowest cost in each of those objectives.
        high: The highest cost in each of those objectives.
        notes: The sentences to print under the figure.
        entries: A dict from the legend label "true front" to its artist. It is empty if no true
            front is drawn.
    """

    def __init__(
        self, fronts: list[Front], columns: list[int], true_costs: Any, ax: Axes | None
    ) -> None:
        reference = max(fronts, key=len)
        self.columns = columns
        self.names = [reference.objectives[i] for i in columns]
        self.maximize = [reference.maximize[i] for i in columns]
        self.labels = [
            objective_label(reference.objectives[i], reference.maximize[i]) for i in columns
        ]
        self.notes: list[str] = []
        if len(columns) < len(reference.objectives):
            self.notes.append(
                f"{len(columns)} of {len(reference.objectives)} objectives are shown."
            )

        true_points = self._points(true_costs)
        front_points = [self._points(front.costs) for front in fronts]
        all_points = np.concatenate([true_points, *front_points])
        self.low = np.zeros(len(columns))
        self.high = np.ones(len(columns))
        if len(all_points):
            self.low = all_points.min(axis=0)
            self.high = all_points.max(axis=0)

        self.ax: Any = self._prepare_axes(ax)
        self.entries: LegendEntries = {}
        if len(true_points):
            self.entries["true front"] = self._draw_true_front(true_points)

    def draw_front(self, front: Front, number: int | None = None) -> Any:
        """Draw a front, and return its artist. With several fronts, `number` picks the colour."""
        color = color_of("particle") if number is None else line_style(number)["color"]
        artist = self._new_artist(front, color, number)
        self.update_front(artist, front)
        return artist

    def update_front(self, artist: Any, front: Front) -> None:
        """Replace the points that `artist` shows by the points of `front`."""
        self._set_points(artist, self._points(front.costs))

    def draw_star(self, costs: Sequence[float]) -> Any:
        """Mark the point that has these costs with a star, and return its artist."""
        places = self._places_of(self._points([costs]))
        (star,) = self.ax.plot(*places.T, **marker_options("swarm best", gid="compromise"))
        return star

    def _places_of(self, points: Array) -> Array:
        """Return where the markers of these points are drawn."""
        return points

    @abstractmethod
    def _prepare_axes(self, ax: Axes | None) -> Any:
        """Set the limits and labels of `ax` (a new Axes if `ax` is None), and return the Axes."""

    @abstractmethod
    def _set_points(self, artist: Any, points: Array) -> None:
        """Replace the points that `artist` shows by `points`, which has a row of costs for each."""

    def _new_artist(self, front: Front, color: str, number: int | None) -> Any:
        """Create and return the artist that will show a front. It has no points yet."""
        no_points = np.empty((len(self.columns), 0))
        shape = _MARKER_SHAPES[(number or 0) % len(_MARKER_SHAPES)]
        (markers,) = self.ax.plot(
            *no_points,
            shape,
            color=color,
            markersize=4.5 * marker_scale(),
            markeredgecolor=background_color(),
            markeredgewidth=0.4 * line_scale(),
            zorder=3,
            gid="front",
        )
        if number:  # The later fronts have open markers, so that the first shows through them.
            markers.set(
                markerfacecolor="none", markeredgecolor=color, markeredgewidth=0.8 * line_scale()
            )
        return markers

    def _draw_true_front(self, points: Array) -> Any:
        """Draw the true front as small dots, and return their artist."""
        size = 3.5 * line_scale()
        options = _true_front_options()
        (dots,) = self.ax.plot(*points.T, ".", markersize=size, markeredgewidth=0, **options)
        return dots

    def _points(self, costs: Sequence[Sequence[float]]) -> Array:
        """Return an array with a row for each point and a column for each objective that is shown.

        A point is left out if one of those costs is NaN or too large to draw.
        """
        rows = []
        for row in costs:
            rows.append([row[i] for i in self.columns])
        points = drawable(rows).reshape(-1, len(self.columns))
        is_finite = np.isfinite(points).all(axis=1)
        if not is_finite.all():
            self.notes.append("Costs past 1e200 are left out.")
        return np.array(points[is_finite])

    def _limits(self, axis: int) -> tuple[float, float]:
        """Return the lowest and highest value of an axis: the range of its costs, plus a margin."""
        low = self.low[axis]
        high = self.high[axis]
        span = high - low
        if span <= 1e-12 * abs(high):  # The costs are equal, apart from rounding errors.
            span = abs(high) or 1.0
        margin = 0.05 * span
        return low - margin, high + margin


def _shades() -> ListedColormap:
    """Return colours from dark to light, without those that are too pale for a white page."""
    return ListedColormap(mpl.colormaps["viridis"](np.linspace(0, 0.85, 64)))


def _true_front_options() -> Options:
    return {"color": grey(0.5), "zorder": 2, "gid": "true front"}


class _Scatter2D(ObjectiveSpace):
    """Draws fronts with two objectives as points in a plane."""

    def _prepare_axes(self, ax: Axes | None) -> Axes:
        ax = one_axes(ax, height=1.1)
        # The limits include a margin already, but an earlier plot on this Axes keeps its own.
        margins: Any = ax.margins() if ax.has_data() else (0, 0)
        ax.update_datalim(np.transpose([self._limits(0), self._limits(1)]))
        ax.margins(*margins)
        ax.autoscale_view()
        ax.grid(alpha=0.25)
        intervals = max(3, min(8, characters_across(ax) // 8))
        ax.locator_params(axis="x", nbins=intervals, min_n_ticks=3)
        ax.locator_params(axis="y", min_n_ticks=3)
        set_labels(ax, x=self.labels[0], y=self.labels[1])
        return ax

    def _set_points(self, artist: Line2D, points: Array) -> None:
        artist.set_data(points[:, 0], points[:, 1])

    def _draw_true_front(self, points: Array) -> Any:
        """Draw the true front as a curve, or as dots if its points are few or form no curve."""
        ordered = points[np.argsort(points[:, 0])]
        spans = np.where(self.high > self.low, self.high - self.low, 1)
        step_x, step_y = np.diff(ordered / spans, axis=0).T
        rises_and_falls = (step_y > 0).any() and (step_y < 0).any()
        if len(points) < _MIN_POINTS_FOR_A_CURVE or rises_and_falls:
            return super()._draw_true_front(points)

        # A front may consist of separate pieces. A NaN breaks the curve at each long step.
        gaps = 1 + np.flatnonzero(np.hypot(step_x, step_y) > 0.04)
        x, y = np.insert(ordered, gaps, np.nan, axis=0).T
        options = _true_front_options()
        (curve,) = self.ax.plot(x, y, linestyle="-", linewidth=line_scale(), **options)
        return curve


class _Scatter3D(ObjectiveSpace):
    """Draws fronts with three objectives as points in a 3-D plot."""

    def _prepare_axes(self, ax: Any) -> Any:
        if ax is None:
            ax = new_3d_axes(height=1.25, rectangle=(0.06, 0.12, 0.9, 0.8))
        ax.set(xlim=self._limits(0), ylim=self._limits(1), zlim=self._limits(2))
        for axis in (ax.xaxis, ax.yaxis, ax.zaxis):
            axis.set_major_locator(MaxNLocator(4, prune="upper"))
            axis.get_major_formatter().set_powerlimits((-3, 4))
        set_3d_labels(ax, self.labels)

        # A front faces the corner in which all the costs are worst, so look at it from there.
        x, y, z = [-1 if maximize else 1 for maximize in self.maximize]
        azimuth = np.degrees(np.arctan2(y * z, x * z)) - 8
        ax.view_init(elev=28 if z > 0 else 18, azim=azimuth)
        ax.set_box_aspect(None, zoom=0.9)
        ax.computed_zorder = False
        return ax

    def draw_star(self, costs: Sequence[float]) -> Any:
        """Add lines from the star to the floor and across it, and a note with its values."""
        floor = self._limits(2)[0]
        style: Options = {"color": text_color(), "linewidth": 0.9 * line_scale(), "zorder": 4}
        for x, y, z in self._points([costs]):
            self.ax.plot([x, x], [y, y], [floor, z], "-", gid="drop line", **style)
            self.ax.plot(self._limits(0), [y, y], [floor, floor], ":", **style)
            self.ax.plot([x, x], self._limits(1), [floor, floor], ":", **style)
            values = [f"{name} = {value:.4g}" for name, value in zip(self.names, (x, y, z))]
            self.notes.append(phrase("A star is at {}, {} and {}.", *values))
        return super().draw_star(costs)

    def _new_artist(self, front: Front, color: str, number: int | None) -> Any:
        if number is not None:  # With several fronts, the colour tells them apart.
            return super()._new_artist(front, color, number)
        self.notes.append(phrase("A lighter colour shows a higher value of {}.", self.names[2]))
        dots = self.ax.scatter(
            [],
            [],
            [],
            s=(5 * marker_scale()) ** 2,
            edgecolors=background_color(),
            linewidths=0.4 * line_scale(),
            depthshade=False,
            zorder=3,
            gid="front",
        )
        dots.set(cmap=_shades(), clim=self._limits(2))
        return dots

    def _set_points(self, artist: Any, points: Array) -> None:
        # A 3-D Axes does not hide the points that are outside its limits.
        inside = ((self.low <= points) & (points <= self.high)).all(axis=1)
        x, y, z = points[inside].T
        if isinstance(artist, Line2D):
            cast(Any, artist).set_data_3d(x, y, z)
            return
        artist.set_offsets(np.column_stack([x, y]))
        artist.set_array(z)
        artist.set_3d_properties(z, "z")


class _ParallelCoordinates(ObjectiveSpace):
    """Draws fronts with any number of objectives, giving each objective its own vertical axis.

    A point of a front is drawn as a line that crosses each axis at the height of that cost.
    """

    def _prepare_axes(self, ax: Axes | None) -> Axes:
        ax = one_axes(ax, height=1.1)
        count = len(self.columns)
        ax.set(xlim=(-0.5, count - 0.5), ylim=(-0.1, 1.1), yticks=[])
        ax.vlines(range(count), 0, 1, color=text_color(), linewidth=0.8 * line_scale(), zorder=3)
        ax.spines[:].set_visible(False)
        set_text_ticks(ax.xaxis, range(count), self.labels)
        has_room_for_numbers = characters_across(ax, font_scale=0.7) >= 7 * count
        if has_room_for_numbers:
            self._write_ranges(ax)
        else:
            set_text_ticks(ax.yaxis, [0, 1], ["lowest", "highest"])
        return ax

    def _write_ranges(self, ax: Axes) -> None:
        """Write the lowest cost under each vertical axis, and the highest cost above it."""
        for x, (low, high) in enumerate(zip(self.low, self.high)):
            if high - low < 0.2 * max(abs(low), abs(high)):
                low_text, high_text = shortest_distinct_texts(np.array([low, high]))
            else:
                low_text = f"{low:.3g}"
                high_text = f"{high:.3g}"
            ax.text(x, -0.015, low_text, ha="center", va="top", fontsize="x-small")
            ax.text(x, 1.015, high_text, ha="center", va="bottom", fontsize="x-small")

    def _new_artist(self, front: Front, color: str, number: int | None) -> LineCollection:
        lines = LineCollection([], linewidths=0.9 * line_scale(), alpha=0.6, gid="front")
        self.ax.add_collection(lines, autolim=False)
        if number is None and front.feasible:  # A single front is coloured by its first objective.
            lines.set(cmap=_shades(), clim=(self.low[0], self.high[0]))
            add_colorbar(self.ax, lines, self.names[0])
            lines.set_array([])
        else:
            lines.set_color(color)
        return lines

    def _set_points(self, artist: LineCollection, points: Array) -> None:
        artist.set_segments(self._lines_of(points))
        is_coloured_by_cost = artist.get_array() is not None
        if is_coloured_by_cost:
            artist.set_array(points[:, 0])

    def _draw_true_front(self, points: Array) -> LineCollection:
        step = 1 + len(points) // _MAX_TRUE_FRONT_LINES
        segments = self._lines_of(points[::step])
        lines = LineCollection(segments, linewidth=0.3, alpha=0.5, **_true_front_options())
        self.ax.add_collection(lines, autolim=False)
        return lines

    def _places_of(self, points: Array) -> Array:
        return np.reshape(self._lines_of(points), (-1, 2))

    def _lines_of(self, points: Array) -> list[Array]:
        """Return, for each point, the corners (x, y) of the line that shows it.

        x is the number of the vertical axis, and y runs from 0 (lowest cost) to 1 (highest cost).
        """
        spans = self.high - self.low
        varies = spans > 0
        heights = np.where(varies, (points - self.low) / np.where(varies, spans, 1), 0.5)
        return [np.column_stack([range(len(row)), row]) for row in heights]
