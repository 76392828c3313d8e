"""Positions the caption of a panel, which is the legend and the note that stand under it.

A panel is one drawing area of a figure, which matplotlib calls an Axes. A point is a length of
1/72 inch.
"""

from __future__ import annotations

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.legend import Legend
from matplotlib.text import Text
from matplotlib.transforms import Bbox, ScaledTranslation

from ..layout import POINTS_PER_INCH, figure_of, is_3d

_GAP_IN_POINTS = 4


def adopt_legend(legend: Legend) -> None:
    """Make a legend a part of the caption. It stays so until the user moves it."""
    vars(legend)["_swarmlab_anchor"] = legend.get_bbox_to_anchor()


def caption_of(ax: Axes) -> list[Legend | Text]:
    """Return the parts of the caption of an Axes, from the top to the bottom."""
    parts: list[Legend | Text] = []
    legend = ax.get_legend()
    if legend and vars(legend).get("_swarmlab_anchor") is legend.get_bbox_to_anchor():
        parts.append(legend)
    parts += [text for text in ax.texts if text.get_gid() == "note"]
    return [part for part in parts if part.get_visible()]


def caption_height(ax: Axes) -> float:
    """Return how many pixels the caption needs under the label of the x axis."""
    pixels_per_point = figure_of(ax).dpi / POINTS_PER_INCH
    heights = [part.get_window_extent().height + pixels_per_point for part in caption_of(ax)]
    if not heights:
        return 0.0
    return float(sum(heights) + _GAP_IN_POINTS * pixels_per_point)


def place_caption(ax: Axes, area: Bbox | None = None) -> float:
    """Put the caption under the label of the x axis, and return its depth under `ax` in pixels.

    The caption is centred, unless it must move sideways to stay inside the rectangle `area`.
    """
    parts = caption_of(ax)
    if not parts:
        return 0.0
    figure = figure_of(ax)
    page = figure.bbox.padded(-_GAP_IN_POINTS * figure.dpi / POINTS_PER_INCH)
    centre = (ax.bbox.x0 + ax.bbox.x1) / 2
    depth = _depth_of_x_axis(ax)
    for part in parts:
        width, height = part.get_window_extent().size
        shift = 0.0
        if area is not None:
            shift = shift_into(centre, width, area.x0, area.x1)
            shift += shift_into(centre + shift, width, page.x0, page.x1)
        offset = ScaledTranslation(shift / figure.dpi, -depth / figure.dpi, figure.dpi_scale_trans)
        if isinstance(part, Legend):
            part.set_bbox_to_anchor((0.5, 0), ax.transAxes + offset)
            adopt_legend(part)
        else:
            part.set_transform(ax.transAxes + offset)
        depth += height + figure.dpi / POINTS_PER_INCH
    return depth


def shift_into(centre: float, length: float, low: float, high: float) -> float:
    """Return how far something of this length must move to lie between `low` and `high`."""
    if length > high - low:
        return (low + high) / 2 - centre
    nearest_centre = min(max(centre, low + length / 2), high - length / 2)
    return nearest_centre - centre


def _depth_of_x_axis(ax: Axes) -> float:
    """Return the height, in pixels, of the numbers and the label under an Axes, plus a gap."""
    pixels_per_point = figure_of(ax).dpi / POINTS_PER_INCH
    depth: float = _GAP_IN_POINTS * pixels_per_point
    if is_3d(ax):
        depth += (1.5 * mpl.rcParams["font.size"] + ax.xaxis.labelpad) * pixels_per_point
        if mpl.__version_info__ >= (3, 11):  # Older versions cannot measure the text of a 3-D Axes.
            boxes = [axis.get_tightbbox() for axis in (ax.xaxis, ax.yaxis)]
            depth = max([depth, *(ax.bbox.y0 - box.y0 for box in boxes if box)])
    elif ax.axison:
        labels_box = ax.xaxis.get_tightbbox()
        if labels_box is not None:
            depth += max(0, ax.bbox.y0 - labels_box.y0)
    return depth
