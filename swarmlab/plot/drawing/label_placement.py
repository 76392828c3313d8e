"""Labels that find room for themselves beside arrows and points."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patheffects import withStroke
from matplotlib.text import Annotation, Text

from ..common.wording import say
from .colors import paper
from .contours import Array
from .fonts import typeset
from .styles import weight


class Labels(Artist):
    """Places its labels at each draw, because only then are the sizes of things known."""

    def __init__(self, ax: Axes) -> None:
        super().__init__()
        self._ax = ax
        self._labels: list[tuple[Annotation, Array, Array]] = []
        self._obstacles: list[Array] = []
        self.set(zorder=-1, in_layout=False)
        ax.add_artist(self)

    def avoid(self, start: Any, end: Any = None) -> None:
        """Keep the labels off a point or a line."""
        if np.isfinite(line := np.linspace(start, start if end is None else end, 50)).all():
            self._obstacles.append(line)

    def add(
        self, text: str, color: str, start: Any, end: Any = None, said: bool = False, **look: Any
    ) -> None:
        """Label a point or a line. What is `said` is in the user's words already."""
        start, end = np.array(start, float), np.array(start if end is None else end, float)
        label = self._ax.annotate(
            text := text if said else say(text, 22),
            tuple(start),
            (0, 0),
            textcoords="offset points",
            **{
                "color": color,
                "ha": "center",
                "va": "center",
                "fontsize": "small",
                **typeset(text),
                **look,
            },
            zorder=10,
            in_layout=False,
            path_effects=[withStroke(linewidth=2.5, foreground=paper())],
            arrowprops={"arrowstyle": "-", "color": color, "lw": 0.5, "shrinkA": 1, "shrinkB": 3},
        )
        self._labels.append((label, start, end))
        self.avoid(start, end)

    def draw(self, renderer: Any) -> None:
        if not self._labels:
            return
        to_screen, point = self._ax.transData.transform, renderer.points_to_pixels(1.0)
        obstacles, frame = to_screen(np.concatenate(self._obstacles)), self._ax.bbox
        point *= max(1.0, weight() ** 0.8)  # markers grow with the style
        taken = [
            np.array(text.get_window_extent(renderer).extents)
            for text in self._ax.texts
            if not isinstance(text, Annotation)
        ]
        # Points first, since the label of a line has more places to choose from.
        for label, start, end in sorted(self._labels, key=lambda own: (own[1] != own[2]).any()):
            half = np.array(Text.get_window_extent(label, renderer).size) / 2
            anchors, offsets, penalty = _candidates(to_screen(start), to_screen(end), half, point)
            owners = to_screen(start + anchors[:, None] * (end - start))
            centres = owners + offsets
            low, high = centres - half, centres + half
            near = np.abs(obstacles[None] - centres[:, None]) < half + 4 * point
            hits = near.all(axis=2).sum(axis=1)
            penalty += 60 * (hits > 0) + hits
            penalty += 2000 * ((low < frame.min + point) | (high > frame.max - point)).any(axis=1)
            threads = np.linspace(owners, centres, 7)[1:-1]
            for box in taken:
                left, right = box[:2] - 2 * point, box[2:] + 2 * point
                penalty += 1000 * ((low < right) & (high > left)).all(axis=1)
                penalty += 150 * ((threads < right) & (threads > left)).all(axis=2).any(axis=0)
            best = int(penalty.argmin())
            label.xy = tuple(start + anchors[best] * (end - start))
            label.xyann = tuple(offsets[best] / renderer.points_to_pixels(1.0))
            gap = np.maximum(np.abs(offsets[best]) - half, 0)
            strayed = bool(np.hypot(*gap) > (13 if (start != end).any() else 9) * point)
            if label.arrow_patch is not None:  # a thread to the owner
                label.arrow_patch.set_visible(strayed)
            obstacles = np.concatenate([obstacles, threads[:, best]])
            taken.append(np.concatenate([low[best], high[best]]))


def _candidates(start: Array, end: Array, half: Array, point: float) -> tuple[Array, Array, Array]:
    """Spots beside a line or round a point: how far along, the offset, and how unwelcome."""
    along = end - start
    is_line = np.hypot(*along) > 12 * point
    heading = np.arctan2(along[1], along[0]) if is_line else 0.0
    share, turn, gap = np.reshape(
        np.meshgrid(
            [0.5, 0.65, 0.35, 0.8, 0.2, 1.0] if is_line else [0.5],
            np.arange(16) * np.pi / 8,
            [5.0 if is_line else 7.5, 10.0, 15.0, 24.0, 38.0, 56.0],
        ),
        (3, -1),
    )
    way = np.stack([np.cos(heading + turn), np.sin(heading + turn)], axis=1)
    offsets = way * (np.abs(way) @ half + gap * point)[:, None]
    return share, offsets, gap + 12 * np.abs(share - 0.5) + 4 * np.abs(np.cos(turn)) * is_line
