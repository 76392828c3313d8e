"""Draws arrows for forces, and arrowheads on the paths of particles.

A force is one named part of a particle's move, such as the inertia term of the velocity equation.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch
from matplotlib.path import Path
from matplotlib.quiver import Quiver
from matplotlib.transforms import IdentityTransform

from ...record.history import History
from ..common.palette import COLORS
from . import Array
from .colors import background_color, force_colors, text_color
from .styles import line_scale, marker_scale

_MAX_HEADS_PER_PATH = 12

# The corners of each arrowhead. Its tip is at (0, 0), it points to the right, and its length is 1.
_TRIANGLE = ((0, 0), (-1, 0.42), (-1, -0.42))
_DIAMOND = ((0, 0), (-0.5, 0.42), (-1, 0), (-0.5, -0.42))
_BARBED = ((0, 0), (-1, 0.65), (-0.45, 0), (-1, -0.65))
_SQUARE = ((0, 0.33), (-0.66, 0.33), (-0.66, -0.33), (0, -0.33))
# Each head is a shape, and whether it is filled. The numbers of heads and of dash patterns differ,
# so that their combinations do not repeat soon.
_HEADS = (
    (_TRIANGLE, True),
    (_TRIANGLE, False),
    (_BARBED, True),
    (_DIAMOND, True),
    (_DIAMOND, False),
    (_SQUARE, True),
    (_SQUARE, False),
)
_DASHES = ("-", (0, (3, 1.2)), (0, (1, 0.9)), (0, (4, 1, 1, 1)), (0, (7, 1.5)))


class ArrowStyle(NamedTuple):
    """Says how the arrows of one force look. Without colour, the dashes and the head differ."""

    color: str
    dashes: Any = "-"
    head: tuple[tuple[float, float], ...] = _TRIANGLE
    is_filled: bool = True

    def head_color(self) -> str:
        return self.color if self.is_filled else background_color()

    def legend_symbol(self) -> Line2D:
        """Return a short line with an arrowhead on it, which stands for the force in a legend."""
        corners = np.array([*self.head, self.head[0]]) + np.array([0.5, 0])
        return Line2D(
            [],
            [],
            color=self.color,
            linestyle=self.dashes,
            linewidth=1.3 * line_scale(),
            marker=Path(corners, closed=True),
            markersize=7 * marker_scale(),
            markerfacecolor=self.head_color(),
            markeredgewidth=0.8 * line_scale(),
        )


def force_styles(*histories: History) -> dict[str, ArrowStyle]:
    """Return a dict from the name of each force in these runs to the look of its arrows.

    The inertia, cognitive and social forces look the same in every figure.
    """
    colors = force_colors(*histories)
    order = list(dict.fromkeys([*COLORS, *colors]))
    styles = {}
    for name, color in colors.items():
        index = order.index(name)
        head, is_filled = _HEADS[index % len(_HEADS)]
        styles[name] = ArrowStyle(color, _DASHES[index % len(_DASHES)], head, is_filled)
    return styles


class _Painter:
    """Draws arrows of one style in pixels, so that the heads keep their shape at any scale."""

    def __init__(self, style: ArrowStyle, line_width: float, head_length: float) -> None:
        self._corners = np.array(style.head)
        self._head_length = head_length * marker_scale()
        self._shafts = LineCollection(
            [], colors=style.color, linestyles=[style.dashes], linewidths=line_width * line_scale()
        )
        self._heads = PolyCollection(
            [], edgecolors=style.color, facecolors=style.head_color(), linewidths=0.8 * line_scale()
        )

    def draw(self, owner: Artist, tails: Array, tips: Array, renderer: Any) -> None:
        """Draw an arrow from each tail to its tip. These are points in the Axes of `owner`."""
        ax: Any = owner.axes
        tails = ax.transData.transform(tails)
        tips = ax.transData.transform(tips)
        lengths = np.hypot(*(tips - tails).T)
        can_be_seen = np.isfinite(lengths) & (lengths > 0)
        if not owner.get_visible() or not can_be_seen.any():
            return
        tails = tails[can_be_seen]
        tips = tips[can_be_seen]

        # A short arrow gets a small head, or else the head would be longer than the arrow.
        shares = np.minimum(
            0.5, renderer.points_to_pixels(self._head_length) / lengths[can_be_seen]
        )
        forward = shares[:, None] * (tips - tails)
        sideways = np.column_stack([-forward[:, 1], forward[:, 0]])
        corners = [tips + x * forward + y * sideways for x, y in self._corners]
        self._heads.set_verts(list(np.stack(corners, axis=1)))
        self._shafts.set_segments(list(np.stack([tails, tips - 0.4 * forward], axis=1)))
        for part in (self._shafts, self._heads):
            part.set(figure=ax.figure, transform=IdentityTransform(), clip_box=ax.bbox)
            part.draw(renderer)


class Arrow(FancyArrowPatch):
    """Draws an arrow from the point `tail` exactly to the point `head`."""

    def __init__(
        self, name: str, tail: Array, head: Array, style: ArrowStyle, line_width: float = 2
    ) -> None:
        super().__init__(tuple(tail), tuple(head), color=style.color, gid=name, zorder=3)
        self.set_linestyle(style.dashes)
        self.ends = np.array([tail, head])
        self._painter = _Painter(style, line_width, head_length=9)

    def draw(self, renderer: Any) -> None:
        self._painter.draw(self, self.ends[:1], self.ends[1:], renderer)


def move_arrow(tail: Array, head: Array) -> Arrow:
    """Return the thin dashed arrow that shows a whole move, which is the sum of the forces."""
    arrow = Arrow("move", tail, head, ArrowStyle(text_color(), (0, (6, 3))), line_width=0.9)
    arrow.set_zorder(3.5)
    return arrow


class Arrows(Quiver):
    """Draws many arrows of one force. Unlike those of a plain Quiver, they can have dashes."""

    def __init__(
        self, ax: Axes, name: str, tails: Array, vectors: Array, style: ArrowStyle
    ) -> None:
        super().__init__(ax, *tails.T, *vectors.T, color=style.color, zorder=3, gid=name)
        self.set_in_layout(False)
        self._painter = _Painter(style, line_width=1.4, head_length=6.5)

    def draw(self, renderer: Any) -> None:
        tails = np.array(self.get_offsets())
        self._painter.draw(self, tails, tails + np.column_stack([self.U, self.V]), renderer)


def draw_arrows(ax: Axes, name: str, tails: Array, vectors: Array, style: ArrowStyle) -> Arrows:
    """Draw an arrow from each point in `tails` to that point plus its row of `vectors`."""
    arrows = Arrows(ax, name, tails, vectors, style)
    ax.add_collection(arrows, autolim=False)
    ax.update_datalim(tails)
    ax.autoscale_view()
    return arrows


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
