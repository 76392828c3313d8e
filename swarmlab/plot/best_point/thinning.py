"""Leaves out the marks that would hide each other.

Whether they do depends on the size and the limits of the axes, so it is decided whenever the figure
is drawn. A point is a length of 1/72 inch.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.lines import Line2D

from ..drawing import Array
from ..drawing.styles import marker_scale
from ..drawing.visibility import distances_from_star, pixels_of

_SPACING_IN_POINTS = 7.0  # The smallest distance between the centres of two marks.
_VISIBLE_STEP_IN_POINTS = 1.0


class MarkThinner(Artist):
    """Draws nothing, but chooses which markers of some lines are drawn.

    With `over_time`, the marks are on a curve against time. The first and the last mark of each
    line are then always drawn, and the others only where the curve has a visible step. Otherwise,
    the mark that is furthest from the star is always drawn, because the legend lists it.
    """

    def __init__(self, lines: list[Line2D], over_time: bool) -> None:
        super().__init__()
        self.set(zorder=-1, in_layout=False)  # It must run before the marks are drawn.
        self._lines = lines
        self._spacing = _SPACING_IN_POINTS * marker_scale()
        self._over_time = over_time

    def draw(self, renderer: Any) -> None:
        lines = [line for line in self._lines if line.get_visible()]
        places = [pixels_of(line) for line in lines]
        always_shown = [self._always_shown(line) for line in lines]
        taken: list[Array] = []
        for points, shown in zip(places, always_shown):
            taken += [points[index] for index in shown]

        ax: Any = self.axes
        frame = ax.bbox.padded(1)
        spacing = self._spacing * renderer.points_to_pixels(1.0)
        visible_step = renderer.points_to_pixels(_VISIBLE_STEP_IN_POINTS)
        for line, points, shown in zip(lines, places, always_shown):
            is_under_star = distances_from_star(line) < 1
            last_height = points[0, 1]
            for index, point in enumerate(points):
                if self._over_time and abs(point[1] - last_height) < visible_step:
                    continue
                if is_under_star[index] or not frame.contains(*point):
                    continue
                distances = np.hypot(*(np.reshape(taken, (-1, 2)) - point).T)
                if not (distances < spacing).any():
                    shown.add(index)
                    taken.append(point)
                    last_height = point[1]
            if line.get_markevery() != sorted(shown):  # Or a window would draw again and again.
                line.set_markevery(sorted(shown))

    def _always_shown(self, line: Line2D) -> set[int]:
        distances = np.nan_to_num(distances_from_star(line))
        if self._over_time:
            return {0, len(distances) - 1}
        return {int(distances.argmax())}
