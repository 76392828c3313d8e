"""Shrinks the panels that swarmlab has drawn, so that their text stays clear of everything else.

A panel is one drawing area of a figure, which matplotlib calls an Axes. The user may still change
the figure after a plot has returned, for example with `tight_layout`. So the panels are fitted
each time that the figure is drawn. Axes in which swarmlab has not drawn are never moved.

The edges of a rectangle are an array of four numbers, in pixels: left, bottom, right and top.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
from matplotlib import rc_context
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.spines import Spine
from matplotlib.transforms import Bbox, BboxBase

from .. import Array
from ..layout import POINTS_PER_INCH, figure_of, is_3d, is_own_figure, update_scales_in_labels
from .captions import caption_height, caption_of, place_caption
from .crowded_labels import shift_long_labels, thin_out_numbers

_LEFT, _BOTTOM, _RIGHT, _TOP = range(4)
_OUTWARD = np.array([-1, -1, 1, 1])  # For each edge, the direction that leads out of the rectangle.
_PADDING_IN_POINTS = 3
# A panel that keeps less than this share of its width or height also uses the free space around it.
_CRAMPED_SHARE = 0.6
_SMALLEST_SHARE = 0.15


def keep_fitted(panels: Iterable[Axes]) -> None:
    """Fit these panels whenever their figure is drawn."""
    for ax in panels:
        figure = figure_of(ax)
        if not _fitters(figure):
            figure.add_artist(_Fitter())
        _fitters(figure)[0].add(ax)


@contextmanager
def fixed_layout(figure: Figure) -> Iterator[None]:
    """Keep every panel of the figure where it is, during a `with` block."""
    engine = figure.get_layout_engine()
    active_fitters = [fitter for fitter in _fitters(figure) if fitter.get_visible()]
    fix_layout(figure)
    try:
        yield
    finally:
        if engine is not None:
            figure.set_layout_engine(engine)
        for fitter in active_fitters:
            fitter.set_visible(True)


def fix_layout(figure: Figure) -> None:
    """Keep every panel of the figure where it is, from now on."""
    # With any layout engine, even "none", matplotlib draws the figure twice to save it.
    with rc_context({"figure.autolayout": False, "figure.constrained_layout.use": False}):
        figure.set_layout_engine(None)
    for fitter in _fitters(figure):
        fitter.set_visible(False)


def _fitters(figure: Figure) -> list[_Fitter]:
    return [artist for artist in figure.artists if isinstance(artist, _Fitter)]


class _Fitter(Artist):
    """Draws nothing, but fits the panels just before matplotlib draws them."""

    def __init__(self) -> None:
        super().__init__()
        self.set(zorder=-np.inf, in_layout=False)
        self._given: dict[Axes, Bbox] = {}  # Where the user or the user's layout put each panel.
        self._fitted: dict[Axes, Bbox] = {}  # Where this class put it.

    def add(self, ax: Axes) -> None:
        self._given.setdefault(ax, ax.get_position(original=True))

    def draw(self, renderer: Any) -> None:
        figure: Any = self.figure
        update_scales_in_labels(figure)
        is_laid_out = is_own_figure(figure) and figure.get_constrained_layout()
        if is_laid_out or not self.get_visible():
            return
        # An Axes with a locator is placed by matplotlib, as all are with bbox_inches="tight".
        panels = [ax for ax in figure.axes if ax in self._given and not ax.get_axes_locator()]
        panels = [ax for ax in panels if ax.get_visible()]
        for ax in panels:
            self._undo_fit(ax)
        if panels:
            _fit(panels, figure)
        self._fitted.update({ax: ax.get_position(original=True) for ax in panels})

    def _undo_fit(self, ax: Axes) -> None:
        """Give a panel its full size again. If someone else has moved it, accept its new place."""
        position = ax.get_position(original=True)
        if ax in self._fitted and position.bounds == self._fitted[ax].bounds:
            _move(ax, self._given[ax])
        else:
            self._given[ax] = position


class _Item(NamedTuple):
    """Describes an Axes, a title or a legend of the figure by the edges of two rectangles."""

    box: Array
    with_text: Array
    can_shrink: bool


def _fit(panels: list[Axes], figure: Figure) -> None:
    items = {ax: _Item(_given_edges(ax), _edges_with_text(ax), True) for ax in panels}
    everything = [*items.values(), *_fixed_items(figure, panels)]
    padding = _PADDING_IN_POINTS * figure.dpi / POINTS_PER_INCH
    areas = {}
    for ax, item in items.items():
        areas[ax] = _free_area(item, everything, _edges(ax.figure.bbox)) - padding * _OUTWARD

    crowded = [ax for ax in panels if _reaches_out(items[ax].with_text, areas[ax])]
    if crowded:
        _shrink({ax: items[ax].with_text for ax in crowded}, items, areas)
        # Shrinking changes the numbers on the axes, so the text is measured again.
        _shrink({ax: _edges_with_text(ax) for ax in crowded}, items, areas)

    for ax, edges in areas.items():
        ax.apply_aspect()
        area = Bbox.from_extents(*edges)
        if not is_3d(ax):
            thin_out_numbers(ax)
            shift_long_labels(ax, area)
        place_caption(ax, area)


def _shrink(crowded: dict[Axes, Array], items: dict[Axes, _Item], areas: dict[Axes, Array]) -> None:
    """Move the panels into their areas. `crowded` has the edges of some of them with their text."""
    boxes = {ax: item.box for ax, item in items.items()}
    for ax, with_text in crowded.items():
        boxes[ax] = _fitting_box(ax, with_text, items[ax].box, areas[ax])
    for ax, box in _aligned(boxes, items).items():
        _move(ax, Bbox.from_extents(*box).transformed(ax.figure.transSubfigure.inverted()))


def _fixed_items(figure: Figure, panels: list[Axes]) -> list[_Item]:
    """Return the things that the panels must avoid: other Axes, and the figure's own texts."""
    items = []
    for ax in figure.axes:
        with_text = None if ax in panels else ax.get_tightbbox(for_layout_only=True)
        if with_text is not None:
            items.append(_Item(_edges(ax.bbox), _edges(with_text), False))
    for part in {figure, *(ax.figure for ax in panels)}:  # A subfigure has its own texts.
        for artist in [*part.texts, *part.legends]:
            edges = _edges(artist.get_window_extent())
            if artist.get_visible():
                items.append(_Item(edges, edges, False))
    return items


def _edges(box: BboxBase) -> Array:
    return np.array(box.extents)


def _given_edges(ax: Axes) -> Array:
    return _edges(ax.get_position(original=True).transformed(ax.figure.transSubfigure))


def _edges_with_text(ax: Axes) -> Array:
    """Return the edges of a panel with all its text.

    The width of the caption and of the title does not count, because they can move sideways.
    """
    caption = caption_of(ax)
    others = [artist for artist in ax.get_default_bbox_extra_artists() if artist not in caption]
    # To measure a spine (a side of the frame), matplotlib would calculate all the ticks again.
    others = [artist for artist in others if not isinstance(artist, Axis | Spine)]
    box: Any = ax.get_tightbbox(bbox_extra_artists=others, for_layout_only=not is_3d(ax))
    edges = _edges(box)
    if is_3d(ax):
        edges[_BOTTOM] = min(edges[_BOTTOM], ax.bbox.y0 - place_caption(ax))
    else:
        edges[_BOTTOM] -= caption_height(ax)
    return edges


def _free_area(item: _Item, everything: list[_Item], page: Array) -> Array:
    """Return the edges of the rectangle that a panel and its text may use."""
    area = np.array(page)
    for other in everything:
        side = _side_of(other, item)
        if side is None:
            continue
        opposite = (side + 2) % 4
        border = other.with_text[opposite]
        if other.can_shrink:  # The gap is divided in proportion to what the two panels need.
            need = max(1, _OUTWARD[side] * (item.with_text[side] - item.box[side]))
            others_need = max(1, _OUTWARD[side] * (other.box[opposite] - border))
            gap = other.box[opposite] - item.box[side]
            border = item.box[side] + gap * need / (need + others_need)
        if _OUTWARD[side] * border < _OUTWARD[side] * area[side]:
            area[side] = border
    return area


def _side_of(other: _Item, item: _Item) -> int | None:
    """Return the edge of `item` that faces `other`. It is None if they overlap or are diagonal."""
    facing_edges = other.box[[_RIGHT, _TOP, _LEFT, _BOTTOM]]
    gaps = _OUTWARD * (facing_edges - item.box)
    sides = np.flatnonzero(gaps > -1)
    return int(sides[0]) if len(sides) == 1 else None


def _reaches_out(edges: Array, area: Array) -> bool:
    return bool((_OUTWARD * (edges - area) > 1).any())


def _size(edges: Array) -> Array:
    return edges[2:] - edges[:2]


def _innermost(rectangles: list[Array]) -> Array:
    """Return the edges of the part that all the rectangles have in common."""
    edges: Array = _OUTWARD * np.min(_OUTWARD * np.array(rectangles), axis=0)
    return edges


def _fitting_box(ax: Axes, with_text: Array, given: Array, area: Array) -> Array:
    """Return the edges that a panel must have, so that its text stays inside `area`."""
    margins = with_text - _edges(ax.bbox)
    largest = area - margins
    box = _innermost([given, largest])
    if (_size(box) < _CRAMPED_SHARE * _size(given)).any():
        size = np.minimum(_size(given), _size(largest))
        lower_left = np.clip(given[:2], largest[:2], largest[2:] - size)
        box = np.concatenate([lower_left, lower_left + size])
    # If the text alone fills the area, the panel must still be visible.
    missing = np.maximum(0, _SMALLEST_SHARE * _size(given) - _size(box))
    box[:2] -= missing
    return box


def _aligned(boxes: dict[Axes, Array], items: dict[Axes, _Item]) -> dict[Axes, Array]:
    """Give the panels of a row the same top and bottom, and those of a column the same sides."""
    aligned = {ax: box.copy() for ax, box in boxes.items()}
    for ax, box in aligned.items():
        for edges in ([_LEFT, _RIGHT], [_BOTTOM, _TOP]):
            given = items[ax].box[edges]
            in_line = [other for other in boxes if np.allclose(items[other].box[edges], given)]
            low, high = _innermost([boxes[other] for other in in_line])[edges]
            # To be large enough is more important than to be in line.
            if high - low > _CRAMPED_SHARE * np.ptp(box[edges]):
                box[edges] = low, high
    return aligned


def _move(ax: Axes, position: Bbox) -> None:
    was_in_layout = ax.get_in_layout()
    ax.set_position(position)
    ax.set_in_layout(was_in_layout)  # set_position turns this off, but tight_layout needs it.
