"""Keeps the labels and numbers of a small panel (a matplotlib Axes) readable."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.text import Text
from matplotlib.ticker import FixedLocator, MaxNLocator
from matplotlib.transforms import Bbox

from .captions import shift_into

_SMALL_FONT_SIZE = 6.5  # in points
_MAX_SHARE_OF_NAMES = 0.25


def shrink_long_names(ax: Axes, height: float) -> None:
    """Use a small font on the axes, if slanted names take much of the `height` of a panel."""
    names = [label for label in ax.get_xticklabels() if label.get_rotation()]
    depth = max((name.get_window_extent().height for name in names), default=0)
    if depth <= _MAX_SHARE_OF_NAMES * height:
        return
    axis_labels = [each.yaxis.label for each in (ax, *_colorbars(ax))]
    for text in (*names, *ax.get_yticklabels(), ax.xaxis.label, *axis_labels):
        text.set_fontsize(min(float(text.get_fontsize()), _SMALL_FONT_SIZE))


def shift_long_labels(ax: Axes, area: Bbox) -> None:
    """Move a centred title or axis label along its side of the panel, until it is inside `area`."""
    centre_x = (ax.bbox.x0 + ax.bbox.x1) / 2
    centre_y = (ax.bbox.y0 + ax.bbox.y1) / 2
    for text in (ax.title, ax.xaxis.label):
        shift = shift_into(centre_x, text.get_window_extent().width, area.x0, area.x1)
        _shift_if_centred(text, 0, shift / ax.bbox.width)
    for each in (ax, *_colorbars(ax)):
        text = each.yaxis.label
        shift = shift_into(centre_y, text.get_window_extent().height, area.y0, area.y1)
        _shift_if_centred(text, 1, shift / ax.bbox.height)


def _shift_if_centred(text: Text, coordinate: int, shift: float) -> None:
    """Put a text `shift` away from the middle, unless the user has given it another place."""
    position = list(text.get_position())
    if position[coordinate] in (0.5, vars(text).get("_swarmlab_place")):
        position[coordinate] = 0.5 + shift
        vars(text)["_swarmlab_place"] = position[coordinate]
        text.set_position((position[0], position[1]))


def _colorbars(ax: Axes) -> list[Any]:
    return [child for child in ax.child_axes if child.get_gid() == "colorbar"]


def thin_out_numbers(ax: Axes) -> None:
    """Show fewer numbers on each axis, and on the colorbar, if they would touch each other."""
    for bar in _colorbars(ax):
        bar.apply_aspect(bar.get_axes_locator()(bar, None))
    bar_axes = [bar.yaxis for bar in _colorbars(ax)]
    for axis in (ax.xaxis, ax.yaxis, *bar_axes):
        locator = axis.get_major_locator()
        # Fixed ticks on the panel itself may be names, and none of those can be left out.
        is_numeric = isinstance(locator, MaxNLocator) or axis in bar_axes
        if not is_numeric or not isinstance(locator, MaxNLocator | FixedLocator):
            continue
        for intervals in (4, 3, 2, 1):
            if not _numbers_touch(axis):
                break
            locator.set_params(nbins=intervals)
            if isinstance(locator, MaxNLocator):
                locator.set_params(min_n_ticks=min(2, intervals))


def _numbers_touch(axis: Axis) -> bool:
    low, high = sorted(axis.get_view_interval())
    boxes = []
    for place, label in zip(axis.get_majorticklocs(), axis.get_majorticklabels()):
        if low <= place <= high and label.get_text():
            boxes.append(label.get_window_extent().expanded(1.15, 0.95))
    return any(first.overlaps(second) for first, second in pairwise(boxes))
