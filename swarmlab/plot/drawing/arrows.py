"""Draws arrows for forces, and arrowheads on the paths of particles.

A force is one named part of a particle's move, such as the inertia term of the velocity equation.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch
from matplotlib.quiver import Quiver
from matplotlib.transforms import IdentityTransform

from . import Array
from .styles import line_scale, marker_scale

_MAX_HEADS_PER_PATH = 12


class Arrow(FancyArrowPatch):
    """Draws an arrow from the point `tail` exactly to the point `head`.

    If `name` is "move", the arrow is thin and dashed.
    """

    def __init__(self, name: str, tail: Array, head: Array, color: str) -> None:
        super().__init__(
            tuple(tail),
            tuple(head),
            arrowstyle="-|>",
            shrinkA=0,
            shrinkB=0,
            color=color,
            gid=name,
            linewidth=2 * line_scale(),
            zorder=3,
            joinstyle="miter",
            capstyle="butt",
        )
        if name == "move":
            self.set(linewidth=1.1 * line_scale(), zorder=3.5, linestyle=(0, (4, 2)))
        self.ends = np.array([tail, head])

    def draw(self, renderer: Any) -> None:
        # A short arrow gets a small head, or else the head would be longer than the arrow.
        tail, head = self.get_data_transform().transform(self.ends)
        length_in_points = np.hypot(*(head - tail)) / renderer.points_to_pixels(1)
        head_size = min(13 * marker_scale(), 0.9 * length_in_points)
        self.set_mutation_scale(max(0.1, head_size))
        super().draw(renderer)


def draw_arrows(ax: Axes, name: str, tails: Array, vectors: Array, color: str) -> Quiver:
    """Draw an arrow from each point in `tails` to that point plus its row of `vectors`."""
    return ax.quiver(
        tails[:, 0],
        tails[:, 1],
        vectors[:, 0],
        vectors[:, 1],
        angles="xy",
        scale_units="xy",
        scale=1,
        minlength=0,
        color=color,
        width=0.005,
        zorder=3,
        gid=name,
    )


class PathArrowheads(Line2D):
    """Draws arrowheads on the long steps of a path, to show the direction of travel.

    The arrowheads are computed in pixels whenever the figure is drawn, so they work in 3-D too.
    """

    def __init__(self, path: Line2D) -> None:
        super().__init__([], [], color=path.get_color(), linewidth=path.get_linewidth())
        self.set(
            linestyle="-",
            zorder=path.get_zorder() + 0.01,
            transform=IdentityTransform(),
            in_layout=False,
        )
        self._followed_path = path

    def draw(self, renderer: Any) -> None:
        path = self._followed_path
        head_length = renderer.points_to_pixels(4.5 * marker_scale())
        points = path.get_transform().transform(path.get_xydata())
        steps = np.diff(points, axis=0)
        lengths = np.hypot(steps[:, 0], steps[:, 1])
        chosen = np.flatnonzero(lengths > 4 * head_length)[:_MAX_HEADS_PER_PATH]

        tips = points[chosen] + 0.55 * steps[chosen]
        forward = head_length * steps[chosen] / lengths[chosen, None]
        sideways = 0.5 * np.column_stack([forward[:, 1], -forward[:, 0]])
        bases = tips - forward
        # Each head is a V of three points. A NaN after it breaks the line before the next one.
        gaps = np.full_like(tips, np.nan)
        outline = np.stack([bases + sideways, tips, bases - sideways, gaps], axis=1).reshape(-1, 2)
        self.set_data(outline[:, 0], outline[:, 1])
        super().draw(renderer)
        self.stale = False  # Or an interactive window would draw the figure again and again.
