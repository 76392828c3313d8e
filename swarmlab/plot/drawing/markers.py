"""Draws each kind of point with its own marker (symbol), which is the same in every figure."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle

from . import Options
from .colors import background_color, color_of, readable, text_color
from .styles import line_scale, marker_scale


def marker_options(kind: str, **changes: Any) -> Options:
    """Return the keyword arguments with which `ax.plot` draws a kind of point, such as "start".

    Any `changes`, such as `markersize=7`, replace the usual values.
    """
    background = background_color()
    # The shape, the size, the face colour, the edge colour and the drawing order.
    markers = {
        "particle": ("o", 5, color_of("particle"), background, 5),
        "trial": ("+", 4.5, "none", color_of("trial"), 3.5),
        "thin feasible region": ("o", 4.5, "none", readable("#009E73"), 0.9),
        "start": ("s", 5, background, text_color(), 4),
        "restart": ("^", 5, background, text_color(), 4),
        "personal best": ("D", 4.5, color_of("cognitive"), background, 4.5),
        "neighbour's best": ("D", 4.5, color_of("social"), background, 4.4),
        "guide": ("*", 14, color_of("social"), background, 4.4),
        "front": ("o", 4.5, color_of("best"), "#222222", 4.8),
        "swarm best": ("*", 14, color_of("best"), "#222222", 6),
    }
    shape, size, face_color, edge_color, zorder = markers[kind]
    options: Options = {
        "marker": shape,
        "markersize": size,
        "markerfacecolor": face_color,
        "markeredgecolor": edge_color,
        "markeredgewidth": 0.7 * line_scale(),
        "linestyle": "none",
        "zorder": zorder,
        "gid": kind,
    }
    options.update(changes)
    options["markersize"] *= marker_scale()
    return options


def draw_markers(ax: Axes, kind: str, points: Any, **changes: Any) -> Line2D:
    """Draw the marker of this `kind` at one point (x, y), or at each point of a list."""
    x, y = np.reshape(points, (-1, 2)).T
    (markers,) = ax.plot(x, y, **marker_options(kind, **changes))
    return markers


def legend_patch(**options: Any) -> Rectangle:
    """Return a rectangle that stands for a region in a legend, and is not visible in the plot."""
    return Rectangle((np.nan, np.nan), 0, 0, **options)
