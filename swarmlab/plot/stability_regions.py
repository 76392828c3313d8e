"""Draws a map of the values of w and c1 + c2 for which a swarm converges.

A particle's position is random, so it has a mean and a variance. In the stable region of the map
both converge. In the erratic region only the mean converges, and in the unstable region neither
does. A preset is a ready-made PSO variant with a name, such as "textbook".
"""

from __future__ import annotations

from functools import cache, partial
from typing import Any, Literal, overload

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .. import functions, presets, stability
from ..core import Inertia
from .drawing import Array, LegendEntries, Options, PlotAxes, SeveralAxes
from .drawing.colors import faded, grey, text_color
from .drawing.fonts import write_text
from .drawing.layout import add_colorbar, axes_or_figure, set_labels, several_axes
from .drawing.legends import finish_figure
from .drawing.markers import legend_patch
from .drawing.styles import line_scale

_W_LIMITS = (-1.1, 1.3)
_C_SUM_LIMITS = (0.0, 8.4)

# Where each name is written on the map, as (w, c1 + c2).
_REGION_LABELS = {"stable": (-0.3, 0.8), "erratic": (0.74, 5.6), "unstable": (-0.5, 6.2)}
# These are the presets whose velocity equation is the one that the theory describes.
_PRESET_LABELS = {
    "tutorial": (0.12, 2.85),
    "recommended": (0.5, 4.5),
    "textbook": (0.25, 1.8),
    "constriction": (0.25, 1.8),
    "informants": (0.25, 1.8),
    "spso2007": (0.6, 0.7),
    "classic": (1.16, 4.6),
}


@overload
def stability_map(*, measured: Literal[True] = ..., ax: SeveralAxes | None = ...) -> Figure: ...
@overload
def stability_map(*, measured: Literal[False], ax: SeveralAxes | None = ...) -> PlotAxes: ...
@overload
def stability_map(*, measured: bool, ax: SeveralAxes | None = ...) -> PlotAxes | Figure: ...
@overload
def stability_map(*, measured: bool = ..., ax: Axes) -> PlotAxes: ...
def stability_map(*, measured: bool = True, ax: Axes | SeveralAxes | None = None) -> Axes | Figure:
    """Draw the values of w and c1 + c2 for which a swarm converges, assuming that c1 = c2.

    The left panel shows the regions that the theory predicts, with the presets marked. The right
    panel shows how quickly the speed of the particles grows or shrinks in real runs.

    Args:
        measured: Whether to draw the right panel. It is left out if `ax` is a single Axes.
            Default: True.
        ax: The axes to draw on, one for each panel. Default: a new figure.

    Returns:
        The axes if there is one panel, and the figure if there are several.
    """
    measured = measured and not isinstance(ax, Axes)
    axes = several_axes(ax, 2 if measured else 1, row_height=1.15)
    entries = draw_regions(axes[0])
    _mark_presets(axes[0])
    set_labels(axes[0], "Theory")
    if measured:
        _draw_measured_growth(axes[1])
    finish_figure(axes, entries)
    return axes_or_figure(axes)


def draw_regions(ax: Axes) -> LegendEntries:
    """Draw the stable, erratic and unstable regions. Return a dict from legend label to symbol."""
    stable = faded("#56B4E9", 0.3)
    erratic = faded("#F0B400", 0.3)
    unstable = grey(0.07)
    w = np.linspace(-1, 1, 401)
    ax.set_facecolor(unstable)
    ax.fill_between(w, 0, _mean_limit(w), color=erratic, linewidth=0)
    ax.fill_between(w, 0, _variance_limit(w), color=stable, linewidth=0)
    for name, (x, y) in _REGION_LABELS.items():
        write_here = partial(ax.text, x, y)
        write_text(write_here, name, ha="center", va="center", fontweight="bold", color=grey(0.7))
    _draw_borders(ax)

    edge = text_color()
    return {
        "mean and variance converge": legend_patch(facecolor=stable, edgecolor=edge),
        "only the mean converges": legend_patch(facecolor=erratic, edgecolor=edge, linestyle="--"),
        "neither converges": legend_patch(facecolor=unstable),
    }


def _mean_limit(w: Array) -> Array:
    """Return the value of c1 + c2 below which the mean of a particle's position converges."""
    return 4 * (1 + w)


def _variance_limit(w: Array) -> Array:
    """Return the value of c1 + c2 below which the variance of a particle's position converges."""
    return 24 * (1 - w**2) / (7 - 5 * w)


def _draw_borders(ax: Axes) -> None:
    w = np.linspace(-1, 1, 401)
    options: Options = {"color": text_color(), "linewidth": 0.8 * line_scale()}
    ax.plot(w, _variance_limit(w), linestyle="-", gid="variance border", **options)
    ax.plot([-1, 1, 1], [0, 8, 0], linestyle="--", gid="mean border", **options)
    ax.set(xlim=_W_LIMITS, ylim=_C_SUM_LIMITS)
    set_labels(ax, x="inertia weight w", y="c1 + c2")


def _mark_presets(ax: Axes) -> None:
    """Draw a dot at the w and c1 + c2 of some presets. Presets at one place share a label."""
    names_at: dict[tuple[float, float], list[str]] = {}
    for name in _PRESET_LABELS:
        rule = _as_inertia_rule(name)
        point = (round(rule.w, 3), round(rule.c1 + rule.c2, 3))
        names_at.setdefault(point, []).append(name)

    color = text_color()
    for point, names in names_at.items():
        ax.plot(*point, "o", color=color, markersize=4 * line_scale(), zorder=5)
        ax.annotate(
            ",\n".join(names),
            xy=point,
            xytext=_PRESET_LABELS[names[0]],
            arrowprops={"arrowstyle": "-", "lw": 0.5, "color": color, "shrinkA": 1, "shrinkB": 2},
            ha="center",
            va="center",
            fontsize="x-small",
        )


def _as_inertia_rule(preset: str) -> Any:
    """Return the velocity equation of a preset as an object with the attributes w, c1 and c2.

    A preset that uses other parameters, such as a constriction factor, has them converted.
    """
    rule: Any = presets.get(preset)(functions.sphere.problem()).rule
    rule = getattr(rule, "rule", rule)  # A rule may be wrapped in another one.
    if preset == "constriction":
        chi = rule.chi(rule.c1, rule.c2)
        return Inertia(chi, chi * rule.c1, chi * rule.c2)
    if preset == "informants":
        return Inertia(rule.alpha, rule.beta, rule.gamma)
    if preset == "spso2007":
        return Inertia(rule.w, rule.c, rule.c)
    return rule


def _draw_measured_growth(ax: Axes) -> None:
    w_values, c_sums, growth = _measure_growth()
    mesh = ax.pcolormesh(
        w_values, c_sums, growth, cmap="RdBu_r", vmin=0.5, vmax=1.5, rasterized=True
    )
    add_colorbar(ax, mesh, "growth in speed per iteration", extend="both")
    _draw_borders(ax)
    set_labels(ax, "Measured: blue settles, red explodes")


@cache
def _measure_growth() -> tuple[Array, Array, Array]:
    """Measure how a particle's speed changes, for each pair of w and c1 + c2 on a grid.

    Return the values of w, the values of c1 + c2, and a table of the factors by which the speed is
    multiplied in each iteration. A factor below 1 means that the particle slows down.
    """
    w_values = np.linspace(-1.05, 1.25, 24)
    c_sums = np.linspace(0.15, 8.25, 28)
    rows = []
    for c_sum in c_sums:
        c = c_sum / 2
        rows.append([stability.measured_growth(w, c, c, iterations=25) for w in w_values])
    return w_values, c_sums, np.array(rows)
