"""Places text labels beside arrows and points, where they cover as little as possible.

Many possible positions, the candidates, are tried for each label. A candidate gets a penalty (a
number) for each fault, such as covering other text, and the lowest total wins. A connector is a
thin line from a label to the thing that it names.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke
from matplotlib.text import Annotation, Text

from ..common.wording import display_text
from . import Array
from .colors import background_color, faded
from .fonts import font_options
from .styles import line_scale, marker_scale
from .visibility import pixels_of

# Each label tries many positions, and takes the one with the lowest sum of penalties.
_PENALTY_OUTSIDE_AXES = 2000
_PENALTY_COVERS_TEXT = 1000
_PENALTY_AMBIGUOUS = 1000
_PENALTY_LONG_CONNECTOR = 300
_PENALTY_CONNECTOR_CROSSES_TEXT = 150
_PENALTY_COVERS_LINE = 60

_LONGEST_CONNECTOR = 14  # in points, for the label of a mark
_CLEAR_RATIO = 1.6  # Other marks must be this many times as far from a label as its own mark.
_SAME_PLACE = 3  # in points
_SMALLEST_FONT_SIZE = 6  # in points
_LINES_PER_PANEL = 16


class _Label(NamedTuple):
    """Holds a text, and the two ends of the line that it names. For a point, the ends are equal."""

    annotation: Annotation
    start: Array
    end: Array
    font_size: float

    def names_a_line(self) -> bool:
        return bool((self.start != self.end).any())


class LabelPlacer(Artist):
    """Holds the labels of one drawing area, and places them whenever the figure is drawn.

    The sizes of the texts are not known before that. A label that ends up far from what it names
    gets a connector.

    If the labels name some of the `marks`, a label is left out unless it clearly belongs to one
    mark that is drawn. The first label is always kept, and each has a connector.
    """

    def __init__(self, ax: Axes, marks: Sequence[Line2D] = ()) -> None:
        super().__init__()
        self._marks = marks
        self._ax = ax
        self._labels: list[_Label] = []
        self._obstacles: list[Array] = []
        self.set(zorder=-1, in_layout=False)  # It must run before the labels are drawn.
        ax.add_artist(self)

    def avoid(self, start: Any, end: Any = None) -> None:
        """Keep the labels away from the point `start`, or from the line from `start` to `end`."""
        points = np.linspace(start, start if end is None else end, 50)
        if np.isfinite(points).all():
            self._obstacles.append(points)

    def add(self, text: str, color: str, start: Any, end: Any = None, **options: Any) -> None:
        """Add a label for the point `start`, or for the line from `start` to `end`."""
        self.add_prepared(display_text(text, width=22), color, start, end, **options)

    def add_prepared(self, text: str, color: str, start: Any, end: Any, **options: Any) -> None:
        """Add a label for the line from `start` to `end`, or for `start` if `end` is None.

        The text is used exactly as given: no words are replaced, and no lines are broken.
        """
        start = np.array(start, dtype=float)
        end = np.array(start if end is None else end, dtype=float)
        # A connector is thin and pale, so that nobody takes it for a path or a force.
        connector = {
            "arrowstyle": "-",
            "color": faded(color, 0.5),
            "lw": 0.4 * line_scale(),
            "shrinkA": 0,
            "shrinkB": 3,
        }
        annotation = self._ax.annotate(
            text,
            xy=tuple(start),
            xytext=(0, 0),
            textcoords="offset points",
            color=color,
            ha="center",
            va="center",
            fontsize="small",
            zorder=10,
            in_layout=False,
            path_effects=[withStroke(linewidth=2.5, foreground=background_color())],
            arrowprops=connector,
            **(font_options(text) | options),
        )
        self._labels.append(_Label(annotation, start, end, float(annotation.get_fontsize())))
        self.avoid(start, end)

    def draw(self, renderer: Any) -> None:
        if not self._labels:
            return
        obstacles = self._ax.transData.transform(np.concatenate(self._obstacles))
        layout = _Layout(self._ax, renderer, obstacles, self._drawn_marks())
        # The labels of points go first, because the label of a line has more positions to try.
        for label in sorted(self._labels, key=_Label.names_a_line):
            layout.place(label, is_optional=bool(self._marks) and label is not self._labels[0])

    def _drawn_marks(self) -> Array:
        """Return the pixels of the marks that have not been left out."""
        pixels: list[Array] = []
        for line in self._marks:
            shown: Any = line.get_markevery()
            pixels += list(pixels_of(line) if shown is None else pixels_of(line)[shown])
        return np.reshape(pixels, (-1, 2))


class _Layout:
    """Places labels one after the other, and remembers which pixels are taken."""

    def __init__(self, ax: Axes, renderer: Any, obstacles: Array, marks: Array) -> None:
        self.ax = ax
        self.marks = marks
        self.renderer = renderer
        self.obstacles = obstacles
        self.pixels_per_point = renderer.points_to_pixels(1.0)
        # Gaps are measured in this unit. It grows with the markers of the style.
        self.unit = self.pixels_per_point * max(1.0, marker_scale())
        # The lower left and upper right corners of each text that has its position already.
        self.text_boxes: list[tuple[Array, Array]] = []
        for text in ax.texts:
            if not isinstance(text, Annotation):
                lower_left, upper_right = text.get_window_extent(renderer).get_points()
                self.text_boxes.append((lower_left, upper_right))

    def place(self, label: _Label, is_optional: bool) -> None:
        """Move a label to the candidate position that has the lowest penalty, or leave it out."""
        annotation, start, end, font_size = label
        annotation.set_visible(True)  # A hidden text cannot be measured.
        # In a small panel the labels are smaller, or else there would be no room for all of them.
        side_in_points = min(self.ax.bbox.size) / self.pixels_per_point
        fitting_size = max(_SMALLEST_FONT_SIZE, side_in_points / _LINES_PER_PANEL)
        annotation.set_fontsize(min(font_size, fitting_size))
        to_pixels = self.ax.transData.transform
        # The method of Text measures the text alone, without the connector.
        half_size = np.array(Text.get_window_extent(annotation, self.renderer).size) / 2
        direction = to_pixels(end) - to_pixels(start)
        fractions, offsets, penalties = _candidates(direction, half_size, self.unit)
        names_a_mark = len(self.marks) > 0
        if names_a_mark:
            gaps = np.linalg.norm(np.maximum(np.abs(offsets) - half_size, 0), axis=1)
            penalties += _PENALTY_LONG_CONNECTOR * (gaps > _LONGEST_CONNECTOR * self.unit)

        # Each of these arrays has one row for each candidate.
        anchors = start + fractions[:, None] * (end - start)
        centres = to_pixels(anchors) + offsets
        connectors = np.linspace(to_pixels(anchors), centres, 7)[1:-1].swapaxes(0, 1)
        self._add_overlap_penalties(penalties, centres, half_size, connectors)
        is_ambiguous = self._is_ambiguous(to_pixels(start), centres, half_size)
        penalties += _PENALTY_AMBIGUOUS * is_ambiguous

        best = int(penalties.argmin())
        if is_optional:
            has_mark = self._is_at(to_pixels(start)).any()
            if not has_mark or penalties[best] >= _PENALTY_AMBIGUOUS:
                annotation.set_visible(False)
                return
        annotation.xy = tuple(anchors[best])
        annotation.xyann = tuple(offsets[best] / self.pixels_per_point)
        gap_x, gap_y = np.maximum(np.abs(offsets[best]) - half_size, 0)
        largest_gap = 13 if label.names_a_line() else 9
        needs_connector = names_a_mark or bool(np.hypot(gap_x, gap_y) > largest_gap * self.unit)
        if annotation.arrow_patch is not None:
            annotation.arrow_patch.set_visible(needs_connector or bool(is_ambiguous[best]))

        self.obstacles = np.concatenate([self.obstacles, connectors[best]])
        self.text_boxes.append((centres[best] - half_size, centres[best] + half_size))

    def _is_at(self, anchor: Array) -> Any:
        """Return for each mark whether it is at the pixel `anchor`."""
        return np.linalg.norm(self.marks - anchor, axis=1) <= _SAME_PLACE * self.unit

    def _is_ambiguous(self, anchor: Array, centres: Array, half_size: Array) -> Any:
        """Return for each candidate whether another mark is almost as near to it as `anchor`."""
        points = np.vstack([anchor, self.marks[~self._is_at(anchor)]])
        gaps = np.maximum(np.abs(centres[:, None] - points) - half_size, 0)
        distances = np.linalg.norm(gaps, axis=2)
        return (distances[:, 1:] < _CLEAR_RATIO * distances[:, :1]).any(axis=1)

    def _add_overlap_penalties(
        self, penalties: Array, centres: Array, half_size: Array, connectors: Array
    ) -> None:
        """Increase the penalty of each candidate that covers something or leaves the plot."""
        lower_left = centres - half_size
        upper_right = centres + half_size

        # These two tables have a row for each candidate, and a column for each obstacle.
        reach_x, reach_y = half_size + 4 * self.unit
        near_in_x = np.abs(self.obstacles[:, 0] - centres[:, 0, None]) < reach_x
        near_in_y = np.abs(self.obstacles[:, 1] - centres[:, 1, None]) < reach_y
        covered_count = (near_in_x & near_in_y).sum(axis=1)
        penalties += _PENALTY_COVERS_LINE * (covered_count > 0) + covered_count

        frame = self.ax.bbox
        outside = (lower_left < frame.min + self.unit) | (upper_right > frame.max - self.unit)
        penalties += _PENALTY_OUTSIDE_AXES * outside.any(axis=1)

        for box_min, box_max in self.text_boxes:
            low = box_min - 2 * self.unit
            high = box_max + 2 * self.unit
            overlaps = ((lower_left < high) & (upper_right > low)).all(axis=1)
            penalties += _PENALTY_COVERS_TEXT * overlaps
            points_in_box = ((connectors < high) & (connectors > low)).all(axis=2)
            penalties += _PENALTY_CONNECTOR_CROSSES_TEXT * points_in_box.any(axis=1)


def _candidates(direction: Array, half_size: Array, unit: float) -> tuple[Array, Array, Array]:
    """Return the candidate positions for a label beside a line or around a point.

    The result is three arrays, with a row for each candidate: the place on the line that it belongs
    to (0 is the start, 1 the end), its offset from there in pixels, and its penalty. The penalty is
    lowest right beside the middle of the line.
    """
    is_line = np.hypot(direction[0], direction[1]) > 12 * unit
    if is_line:
        line_angle = np.arctan2(direction[1], direction[0])
        fraction_choices = [0.5, 0.65, 0.35, 0.8, 0.2, 1.0]
        smallest_gap = 5.0
    else:
        line_angle = 0.0
        fraction_choices = [0.5]
        smallest_gap = 7.5
    angle_choices = np.arange(16) * np.pi / 8
    gap_choices = [smallest_gap, 10.0, 15.0, 24.0, 38.0, 56.0]
    combinations = np.meshgrid(fraction_choices, angle_choices, gap_choices)
    fractions, angles, gaps = np.reshape(combinations, (3, -1))

    outward = np.column_stack([np.cos(line_angle + angles), np.sin(line_angle + angles)])
    distances = np.abs(outward) @ half_size + gaps * unit
    offsets = outward * distances[:, None]
    penalties = gaps + 12 * np.abs(fractions - 0.5)
    if is_line:
        penalties += 4 * np.abs(np.cos(angles))
    return fractions, offsets, penalties
