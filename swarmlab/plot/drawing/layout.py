"""Creates figures and their panels, and adds titles, axis labels and colorbars that fit.

A panel is one drawing area of a figure, which matplotlib calls an Axes. A colorbar is a strip that
shows which colour stands for which number.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil
from typing import Any, NamedTuple, cast

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colorbar import Colorbar
from matplotlib.figure import Figure

from ..common.phrases import phrase
from ..common.wording import current_words, display_text, labels, math_is_on
from . import PlotAxes, SeveralAxes
from .colors import text_color
from .fonts import font_options, write_text
from .styles import line_scale, marker_scale

POINTS_PER_INCH = 72
CHARACTER_WIDTH = 0.55  # The width of an average character, as a share of the font size.
_SCALE_WORDS = {"log": "{} (log scale)", "symlog": "{} (log scale, linear near 0)"}


class _AxisLabel(NamedTuple):
    """Holds what is needed to write an axis label again for another scale."""

    name: str
    scale: str
    shown: str
    width: int
    words: dict[str, str]
    math: bool


def new_figure(width: float = 1.0, height: float = 1.0) -> Figure:
    """Return a new figure. `width` and `height` are multiples of the usual size of a figure."""
    usual_width, usual_height = mpl.rcParams["figure.figsize"]
    figure = plt.figure(figsize=(usual_width * width, usual_height * height), layout="compressed")
    vars(figure)["_swarmlab_own"] = True
    return figure


def is_own_figure(figure: Figure) -> bool:
    """Return whether swarmlab created this figure. If not, its layout belongs to the user."""
    return "_swarmlab_own" in vars(figure)


def one_axes(ax: Axes | None, height: float = 1.0) -> PlotAxes:
    """Return `ax`. If `ax` is None, create a figure with one Axes and return that Axes."""
    if ax is None:
        ax = new_figure(height=height).add_subplot()
    elif not isinstance(ax, Axes):
        raise TypeError(f"This figure has one panel: give ax one Axes, not {ax!r}.")
    return cast(PlotAxes, ax)


def several_axes(
    ax: Axes | SeveralAxes | None, count: int, row_height: float = 1.0, max_columns: int = 4
) -> list[Axes]:
    """Return a list of `count` Axes: those in `ax`, or those of a new figure if `ax` is None."""
    if ax is not None:
        axes = list(np.ravel(cast(Any, ax)))
        if len(axes) != count:
            raise ValueError(f"This figure has {count} panels: give ax a list of {count} Axes.")
        return axes

    columns = min(count, max_columns)
    if count == 4 and columns == 3:  # Two rows of two look better than three and one.
        columns = 2
    rows = ceil(count / columns)
    style_is_narrow = mpl.rcParams["figure.figsize"][0] < 4
    if count == 1:
        width = 1.0
    elif style_is_narrow:  # In a paper, the figure spans both columns of the page.
        width = 2.05
        row_height *= 1.2
    else:
        width = 1.65
    figure = new_figure(width, row_height * rows)
    return [figure.add_subplot(rows, columns, index + 1) for index in range(count)]


def new_3d_axes(height: float, rectangle: tuple[float, float, float, float]) -> Any:
    """Create a figure with one 3-D Axes, and return that Axes.

    `rectangle` is the place of the Axes: (left, bottom, width, height), as shares of the figure.
    """
    figure = new_figure(height=height)
    # Before matplotlib 3.11, automatic layout misplaces the text of a 3-D Axes.
    figure.set_layout_engine("none")
    return figure.add_axes(rectangle, projection="3d")


def is_3d(ax: object) -> bool:
    return getattr(ax, "name", "") == "3d"


def figure_of(ax: Axes) -> Figure:
    """Return the whole figure that holds `ax`, even if `ax` is in a subfigure (a part of it)."""
    parent: Any = ax.figure
    return cast(Figure, parent.figure)


def axes_or_figure(axes: Sequence[Axes]) -> Axes | Figure:
    """Return the Axes if the list has only one. If it has several, return their Figure."""
    return axes[0] if len(axes) == 1 else figure_of(axes[0])


def top_edge(ax: Axes) -> float:
    """Return how high the top of an Axes is in its figure, from 0 (bottom) to 1 (top)."""
    return round(float(ax.get_position(original=True).y1), 6)


def characters_across(ax: Axes, font_scale: float = 1.0) -> int:
    """Estimate how many characters fit in the width of an Axes."""
    box = ax.get_position(original=True).transformed(ax.figure.transSubfigure)
    return characters_in(box.width, ax, font_scale)


def characters_up(ax: Axes) -> int:
    """Estimate how many characters fit in a vertical label beside an Axes."""
    box = ax.get_position(original=True).transformed(ax.figure.transSubfigure)
    return characters_in(box.height * 0.8, ax, 1.0)


def characters_in(pixels: float, ax: Axes, font_scale: float) -> int:
    """Estimate how many characters fit in `pixels`, at `font_scale` times the usual font size."""
    points = pixels * POINTS_PER_INCH / ax.figure.dpi
    character_width = CHARACTER_WIDTH * font_scale * mpl.rcParams["font.size"]
    return max(10, int(points / character_width))


def set_labels(ax: Axes, title: str = "", x: str = "", y: str = "") -> None:
    """Set the title and the axis labels, breaking long ones into lines. Skip any that is "".

    The label of an axis that is not linear says so. So set the scales first.
    """
    if title:
        # The gap keeps the title clear of the top number of the y axis, and of a star on the edge.
        font_size = mpl.rcParams["font.size"]
        gap = max(
            mpl.rcParams["axes.titlepad"], 0.75 * font_size, 7 * marker_scale() + font_size / 3
        )
        write_text(ax.set_title, title, characters_across(ax), fontsize="medium", pad=gap)
    if x and not _uses_x_axis_of_another(ax):
        _write_axis_label(ax.xaxis, x, characters_across(ax))
    if y:
        _write_axis_label(ax.yaxis, y, characters_up(ax))
    # This panel may have changed a scale that it shares with earlier panels.
    update_scales_in_labels(figure_of(ax))


def _write_axis_label(axis: Any, name: str, width: int) -> None:
    scale = axis.get_scale()
    write_text(axis.set_label_text, with_scale(name, scale), width)
    words = {old: new for block in current_words() for old, new in block.items()}
    label = _AxisLabel(name, scale, axis.get_label_text(), width, words, math_is_on())
    vars(axis)["_swarmlab_label"] = label


def update_scales_in_labels(figure: Figure) -> None:
    """Write each axis label again if its scale has changed, unless the user has replaced it."""
    for ax in figure.axes:
        for axis in (ax.xaxis, ax.yaxis):
            label = vars(axis).get("_swarmlab_label")
            if label and label.scale != axis.get_scale() and label.shown == axis.get_label_text():
                with labels(label.words, math=label.math, warn_unused=False):
                    _write_axis_label(axis, label.name, label.width)


def with_scale(label: str, scale: str) -> str:
    """Return the label of an axis, with a remark if `scale` is "log" or "symlog"."""
    return phrase(_SCALE_WORDS[scale], label) if scale in _SCALE_WORDS else label


def _uses_x_axis_of_another(ax: Axes) -> bool:
    """Return whether `sharex` has hidden the numbers of the x axis, which then needs no label."""
    is_shared = len(ax.get_shared_x_axes().get_siblings(ax)) > 1
    return is_shared and not ax.xaxis.majorTicks[0].label1.get_visible()


def set_3d_labels(ax: Any, names: Sequence[str]) -> None:
    """Label the three axes of a 3-D Axes, and make its background pale and its numbers small."""
    for axis, label in zip((ax.xaxis, ax.yaxis, ax.zaxis), names):
        text = display_text(label, width=24)
        axis.set_label_text(text, **font_options(text))
        axis.labelpad = (5 + 7 * text.count("\n")) * line_scale()
        axis.set_pane_color((text_color(), 0.04))
    ax.zaxis.set_rotate_label(False)
    ax.zaxis.label.set_rotation(90)
    ax.tick_params(pad=1, labelsize="small")


def add_colorbar(ax: Axes, mappable: Any, label: str, **options: Any) -> Colorbar:
    """Add a colorbar at the right of `ax`, for the colours of the drawn object `mappable`."""
    bar_axes = ax.inset_axes((1.03, 0, 0.04, 1), gid="colorbar")
    colorbar = figure_of(ax).colorbar(mappable, cax=bar_axes, **options)
    write_text(colorbar.set_label, label, characters_up(ax))
    return colorbar
