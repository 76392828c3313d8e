"""Finds out which marks can be seen, so that a legend lists only those.

The star marks the best point, and hides what is under it. A point is a length of 1/72 inch.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from mpl_toolkits.mplot3d.proj3d import proj_transform

from . import Array, LegendEntries
from .layout import POINTS_PER_INCH, is_3d

# As a multiple of the star's radius. It is above 1, because a panel may shrink when it is drawn.
_HIDDEN_DISTANCE = 1.3


def pixels_of(line: Any) -> Array:
    """Return where the points of a 2-D or 3-D line are in the picture, as rows (x, y)."""
    ax = line.axes
    points = line.get_xydata()
    if is_3d(ax):
        x, y, _ = proj_transform(*line.get_data_3d(), ax.get_proj())
        points = np.column_stack([x, y])
    return np.array(ax.transData.transform(points))


def distances_from_star(line: Any) -> Array:
    """Return how far each point of a line is from the star, as a multiple of the star's radius."""
    ax = line.axes
    pixels = pixels_of(line)
    for other in ax.lines:
        if other.get_marker() == "*" and len(other.get_xydata()) == 1:
            radius = other.get_markersize() / 2 * ax.figure.dpi / POINTS_PER_INCH
            return np.array(np.linalg.norm(pixels - pixels_of(other), axis=1) / radius)
    return np.full(len(pixels), np.inf)


def without_hidden(ax: Axes, entries: LegendEntries) -> LegendEntries:
    """Hide the lines and marks that lie under the star or out of view. Return the other entries."""
    ax.get_ylim()  # This makes matplotlib update automatic limits.
    ax.apply_aspect()
    visible = {}
    for label, artist in entries.items():
        is_drawn = isinstance(artist, Line2D) and artist.axes is ax
        if is_drawn and artist.get_marker() != "*" and _is_hidden(artist):
            artist.set_visible(False)
        else:
            visible[label] = artist
    return visible


def _is_hidden(line: Any) -> bool:
    is_hidden = distances_from_star(line) < _HIDDEN_DISTANCE
    if line.get_linestyle() == "None":  # A line may cross the picture between two hidden points.
        frame = line.axes.bbox.padded(1)
        pixels = pixels_of(line)
        is_hidden |= ~((frame.min <= pixels) & (pixels <= frame.max)).all(axis=1)
    return bool(is_hidden.all())
