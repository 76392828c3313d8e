"""Leaves out the marks that would hide each other.

Whether they do depends on the size and the limits of the axes, so it is decided whenever the figure
is drawn. A point is a length of 1/72 inch.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.lines import Line2D
from mpl_toolkits.mplot3d.proj3d import proj_transform

from ..drawing import Array
from ..drawing.layout import is_3d
from ..drawing.styles import marker_scale

_SPACING_IN_POINTS = 7.0  # The smallest distance between the centres of two marks.
_VISIBLE_STEP_IN_POINTS = 1.0


class MarkThinner(Artist):
    """Draws nothing, but chooses which markers of some lines are drawn.

    With `over_time`, the marks are on a curve against time. The first and the last mark of each
    line are then always drawn, and the others only where the curve has a visible step.
    """

    def __init__(self, lines: list[Line2D], over_time: bool) -> None:
        super().__init__()
        self.set(zorder=-1, in_layout=False)  # It must run before the marks are drawn.
        self._lines = lines
        self._spacing = _SPACING_IN_POINTS * marker_scale()
        self._over_time = over_time

    def draw(self, renderer: Any) -> None:
        places = [self._pixels(line) for line in self._lines]
        taken: list[Array] = []
        if self._over_time:
            for points in places:
                taken += [points[0], points[-1]]

        ax: Any = self.axes
        frame = ax.bbox.padded(1)
        spacing = self._spacing * renderer.points_to_pixels(1.0)
        visible_step = renderer.points_to_pixels(_VISIBLE_STEP_IN_POINTS)
        for line, points in zip(self._lines, places):
            shown = {0, len(points) - 1} if self._over_time else set()
            last_height = points[0, 1]
            for index, point in enumerate(points):
                if self._over_time and abs(point[1] - last_height) < visible_step:
                    continue
                if not frame.contains(*point):
                    continue
                distances = np.hypot(*(np.reshape(taken, (-1, 2)) - point).T)
                if not (distances < spacing).any():
                    shown.add(index)
                    taken.append(point)
                    last_height = point[1]
            if line.get_markevery() != sorted(shown):  # Or a window would draw again and again.
                line.set_markevery(sorted(shown))

    def _pixels(self, line: Any) -> Array:
        ax: Any = self.axes
        points = line.get_xydata()
        if is_3d(ax):
            x, y, _ = proj_transform(*line.get_data_3d(), ax.get_proj())
            points = np.column_stack([x, y])
        return np.array(ax.transData.transform(points))
