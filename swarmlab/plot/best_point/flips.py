"""Draws a bar for each variable that has two values, all in one panel and at one scale.

To flip such a variable is to give it its other value. The bar shows how the cost of the best point
changes if only that variable is flipped.
"""

from __future__ import annotations

from math import isfinite
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes

from ...problem import Choice, Integer, Problem, Trial
from ...problem.encoding import variable_names
from ...problem.variables import Variable
from ...record.landscape.slices import SlicePoint
from ..common.user_values import rounded_position, short_text
from ..common.wording import cost_label, display_text
from ..drawing import LegendEntries, Options
from ..drawing.colors import color_of, grey, text_color
from ..drawing.fonts import font_options
from ..drawing.layout import POINTS_PER_INCH, characters_across, set_labels
from ..drawing.markers import legend_patch
from ..drawing.scales import drawable
from ..drawing.styles import line_scale

FLIPS_NOTE = "Each bar changes one variable of the best point."

_SHORTEST_NAME = 16  # A name with at most this many characters is never cut off.
_SMALLEST_FONT_SIZE = 5  # in points


def has_two_values(variable: Variable) -> bool:
    low, high = variable.span
    return isinstance(variable, Integer | Choice) and round(high - low) == 2


def draw_flips(
    ax: Axes, problem: Problem, best: Trial, slices: dict[int, list[SlicePoint]]
) -> LegendEntries:
    """Draw a bar for each slice, whose key is the index of a variable. Return legend entries."""
    position = rounded_position(problem, best.position)
    font_size = _font_size(ax, len(slices))
    entries: LegendEntries = {}
    labels = []
    for row, (index, points) in enumerate(slices.items()):
        current = position[problem.places[index]]
        labels.append(_label(ax, problem, index, current))
        for point in points:
            if point.coordinate != current:
                entries.update(_draw_bar(ax, row, point, best, font_size))

    ax.axvline(0, color=text_color(), linewidth=0.8 * line_scale(), linestyle="-")
    ax.set_yticks(range(len(labels)), labels, fontsize=font_size, **font_options(*labels))
    ax.set_ylim(len(labels) - 0.4, -0.6)
    ax.locator_params(axis="x", nbins=4)
    ax.set_axisbelow(True)
    ax.grid(axis="x", alpha=0.25)
    set_labels(ax, problem.name, x=cost_label("change in cost", problem.maximize))
    return entries


def _font_size(ax: Axes, row_count: int) -> float:
    """Return a size in points at which the labels of the rows do not touch."""
    row_height = ax.bbox.height * POINTS_PER_INCH / ax.figure.dpi / row_count
    usual_size: float = 0.9 * mpl.rcParams["font.size"]
    return max(_SMALLEST_FONT_SIZE, min(usual_size, 0.7 * row_height))


def _label(ax: Axes, problem: Problem, index: int, current: float) -> str:
    """Return a label such as "stove: 1 → 0", which has the current value first."""
    variable: Any = problem.variables[index]
    other = sum(variable.span) - current
    width = max(_SHORTEST_NAME, characters_across(ax) // 2)
    name = display_text(variable_names(problem)[index], width, max_lines=1)
    old, new = [display_text(short_text(variable.decode(each))) for each in (current, other)]
    return f"{name}: {old} → {new}"


def _draw_bar(
    ax: Axes, row: int, point: SlicePoint, best: Trial, font_size: float
) -> LegendEntries:
    name = "feasible"
    look: Options = {"facecolor": grey(0.55)}
    if point.violation > 0:
        name = "infeasible"
        color = color_of("infeasible")
        look = {"facecolor": (color, 0.12), "edgecolor": color, "hatch": "////", "linewidth": 0.6}

    change = float(drawable(point.cost - best.cost))
    text = f"{change:+.4g}".replace("-", "−") if change else "0"
    if not isfinite(change):
        change = 0.0
        text = "no value"
    if change == 0 and point.violation > 0:  # There is no bar that could be hatched.
        text += ", infeasible"
    ax.barh(row, change, height=0.7, gid="flip", **look)
    ax.annotate(
        display_text(text),
        xy=(1, row),
        xycoords=ax.get_yaxis_transform(),  # Here x = 1 is the right edge of the Axes.
        xytext=(3, 0),
        textcoords="offset points",
        va="center",
        fontsize=font_size,
    )
    return {name: legend_patch(**look)}
