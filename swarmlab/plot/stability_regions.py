"""The plane of w and c1 + c2."""

from __future__ import annotations

from functools import cache, partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from .. import functions, presets, stability
from ..core import Inertia
from .drawing.colors import blend, ink
from .drawing.contours import Array
from .drawing.fonts import write
from .drawing.layout import add_colorbar, figure_of, finish, set_text, several_axes
from .drawing.styles import weight

_W, _PULL = (-1.1, 1.3), (0.0, 8.4)
# The presets whose equation is the theory's, and where on the map there is room for their names.
_PRESETS = {
    "tutorial": (0.12, 2.85),
    "recommended": (0.5, 4.5),
    **dict.fromkeys(["textbook", "constriction", "informants"], (0.25, 1.8)),
    "spso2007": (0.6, 0.7),
    "classic": (1.16, 4.6),
}


def stability_map(*, measured: bool = True, ax: Any = None) -> Axes | Figure:
    """The theory's regions for c1 = c2 with the presets marked, and beside it what real runs do.

    With `measured=False` or a single `ax` it draws the theory alone and returns its Axes.
    """
    axes = several_axes(ax, 2 if measured and not isinstance(ax, Axes) else 1, tall=1.15)
    entries = draw_regions(axes[0])
    for point, names in _preset_points().items():
        axes[0].plot(*point, "o", color=ink(), ms=4 * weight(), zorder=5)
        thread = {"arrowstyle": "-", "lw": 0.5, "color": ink(), "shrinkA": 1, "shrinkB": 2}
        look: dict[str, Any] = {"ha": "center", "va": "center", "fontsize": "x-small"}
        axes[0].annotate(",\n".join(names), point, _PRESETS[names[0]], arrowprops=thread, **look)
    set_text(axes[0], "Theory")
    if len(axes) > 1:
        w, pull, growth = _measured()
        mesh = axes[1].pcolormesh(
            w, pull, growth, cmap="RdBu_r", vmin=0.5, vmax=1.5, rasterized=True
        )
        add_colorbar(axes[1], mesh, "growth in speed per iteration", extend="both")
        _draw_borders(axes[1])
        set_text(axes[1], "Measured: blue settles, red explodes")
    finish(axes, entries)
    return axes[0] if len(axes) == 1 else figure_of(axes[0])


def draw_regions(ax: Axes) -> dict[str, Any]:
    """The named regions. Returns their legend entries."""
    w = np.linspace(-1, 1, 401)
    stable, erratic, unstable = blend("#56B4E9", 0.3), blend("#F0B400", 0.3), ink(0.07)
    ax.set_facecolor(unstable)
    ax.fill_between(w, 0, 4 * (1 + w), color=erratic, lw=0)
    ax.fill_between(w, 0, _variance_border(w), color=stable, lw=0)
    for name, x, y in (("stable", -0.3, 0.8), ("erratic", 0.74, 5.6), ("unstable", -0.5, 6.2)):
        write(
            partial(ax.text, x, y),
            name,
            ha="center",
            va="center",
            fontweight="bold",
            color=ink(0.7),
        )
    _draw_borders(ax)
    return {
        "mean and variance converge": Rectangle(
            (np.nan, np.nan), 0, 0, facecolor=stable, edgecolor=ink()
        ),
        "only the mean converges": Rectangle(
            (np.nan, np.nan), 0, 0, facecolor=erratic, edgecolor=ink(), linestyle="--"
        ),
        "neither converges": Rectangle((np.nan, np.nan), 0, 0, facecolor=unstable),
    }


def _variance_border(w: Array) -> Array:
    return 24 * (1 - w**2) / (7 - 5 * w)


def _draw_borders(ax: Axes) -> None:
    w = np.linspace(-1, 1, 401)
    ax.plot(w, _variance_border(w), color=ink(), ls="-", lw=0.8 * weight(), gid="variance border")
    ax.plot([-1, 1, 1], [0, 8, 0], color=ink(), ls="--", lw=0.8 * weight(), gid="mean border")
    ax.set(xlim=_W, ylim=_PULL)
    set_text(ax, x="inertia weight w", y="c1 + c2")


def _preset_points() -> dict[tuple[float, float], list[str]]:
    points: dict[tuple[float, float], list[str]] = {}
    for name in _PRESETS:
        rule: Any = presets.get(name)(functions.sphere.problem()).rule
        rule = getattr(rule, "rule", rule)
        if name == "constriction":
            chi = rule.chi(rule.c1, rule.c2)
            rule = Inertia(chi, chi * rule.c1, chi * rule.c2)
        elif name == "informants":
            rule = Inertia(rule.alpha, rule.beta, rule.gamma)
        elif name == "spso2007":
            rule = Inertia(rule.w, rule.c, rule.c)
        points.setdefault((round(rule.w, 3), round(rule.c1 + rule.c2, 3)), []).append(name)
    return points


@cache
def _measured() -> tuple[Array, Array, Array]:
    w, pull = np.linspace(-1.05, 1.25, 24), np.linspace(0.15, 8.25, 28)
    growth = [[stability.measured_growth(x, y / 2, y / 2, iterations=25) for x in w] for y in pull]
    return w, pull, np.array(growth)
