"""Drawing a sampled landscape: its contours, and where it is undefined or out of bounds."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch, Rectangle
from numpy.typing import NDArray

from ...record.landscape import Landscape
from ..common.landscape_heights import heights
from ..common.wording import cost_label
from .colors import color_of, ink, terrain
from .layout import add_colorbar
from .scales import drawable
from .styles import weight

Array = NDArray[np.float64]


class Terrain:
    """A landscape as arrays."""

    def __init__(self, landscape: Landscape, maximize: bool, name: str) -> None:
        self.name = name
        self.lines, self.maximize = [np.array(line) for line in landscape.grid], maximize
        shape = [len(line) for line in reversed(self.lines)]
        self.costs = np.reshape(heights(landscape, maximize), shape)
        self.violations = np.reshape(landscape.violations or np.zeros(shape), shape)
        self.equalities = [drawable(np.reshape(values, shape)) for values in landscape.equalities]
        self.levels = _levels(self.costs, maximize)

    @property
    def is_plateau(self) -> bool:
        """Whether most of it is high ground, which from above would hide a narrow hole."""
        finite = self.costs[np.isfinite(self.costs)]
        if self.maximize or not finite.size:
            return False
        return bool(np.quantile(finite, 0.25) > finite.min() + 0.6 * np.ptp(finite))

    def colors(self) -> dict[str, Any]:
        shades = terrain(self.maximize)
        banded = len(self.levels) > 2
        return {"cmap": shades, "norm": BoundaryNorm(self.levels, shades.N) if banded else None}

    def draw(self, ax: Axes, colorbar: bool) -> dict[str, Any]:
        """Returns the legend entries."""
        if len(self.lines) == 1:
            ax.plot(self.lines[0], self.costs, color=ink(0.5), ls="-", zorder=1, gid="landscape")
        elif len(self.levels) > 2:
            filled = ax.contourf(*self.lines, self.costs, self.levels, zorder=0, **self.colors())
            filled.set_gid("landscape")
            edges: dict[str, Any] = {"colors": ink(0.42), "linewidths": 0.3 * weight()}
            ax.contour(
                *self.lines, self.costs, self.levels[1:-1], linestyles="solid", zorder=0.5, **edges
            )
            if colorbar:
                bar = add_colorbar(ax, filled, cost_label(self.name, self.maximize))
                ticks = list(self.levels[1:-1:2])
                bar.set_ticks(ticks, labels=list(map(_in_full, ticks)), fontsize="small")
        entries: dict[str, Any] = {}
        broken = np.nan_to_num(self.violations, nan=1e100).clip(-1e100, 1e100)
        if (undefined := np.isnan(self.costs) & (broken <= 0)).any():
            entries["undefined"] = self._shade(ax, undefined - 0.5, ink(0.6), "xx")
        if (broken > 0).any():
            entries["infeasible"] = self._shade(ax, broken, color_of("bad"), "//")
        for values in self.equalities:
            if (values < 0).any() and (values > 0).any():
                entries["equality"] = self._zero_line(ax, values)
        return entries

    def _shade(self, ax: Axes, excess: Array, color: str, hatch: str) -> Rectangle:
        """Shade where `excess` is above 0. The edge is interpolated between the grid's lines."""
        look: dict[str, Any] = {
            "facecolor": (color, 0.12),
            "edgecolor": (color, 0.45),
            "hatch": hatch,
        }
        if len(self.lines) == 1:
            across = ax.get_xaxis_transform()
            ax.fill_between(self.lines[0], 0, 1, list(excess > 0), transform=across, lw=0, **look)
        else:
            region = ax.contourf(
                *self.lines, excess, [1e-300, 2e100], colors=[look["facecolor"]], zorder=0.8
            )
            region.set_gid("shade")
            for path in region.get_paths():  # a patch, since SVG drops the hatching of contours
                ax.add_artist(
                    PathPatch(
                        path, **{**look, "facecolor": "none"}, lw=0.6, zorder=0.8, in_layout=False
                    )
                )
        return Rectangle((np.nan, np.nan), 0, 0, **look)

    def _zero_line(self, ax: Axes, values: Array) -> Line2D:
        color, width = color_of("bad"), 1.2 * weight()
        if len(self.lines) == 2:
            ax.contour(*self.lines, values, [0], colors=color, linewidths=width, zorder=0.9)
        else:
            for x in self.lines[0][:-1][np.diff(np.sign(values)) != 0][:50]:
                ax.axvline(x, color=color, lw=width, ls="-", zorder=0.9)
        return Line2D([], [], color=color, lw=width, ls="-")


def _levels(costs: Array, maximize: bool) -> Array:
    """Quantiles that crowd towards the best costs, so that a narrow valley shows."""
    finite = costs[np.isfinite(costs)]
    if not finite.size:
        return finite
    shares = np.linspace(0, 1, 13)[1:-1] ** 2
    inner = np.quantile(finite, np.sort(1 - shares) if maximize else shares)
    rounded = np.array([float(label) for label in distinct_labels(inner)])
    inner = rounded[(rounded > finite.min()) & (rounded < finite.max())]
    if not inner.size and finite.min() < finite.max():
        ends = finite.min(), finite.max()
        inner = np.array([float(distinct_labels(np.array([sum(ends) / 2, *ends]))[0])])
    return np.unique([finite.min(), *inner, finite.max()])


def _in_full(level: float) -> str:
    """Rounded again, a level of 89.9 would read as the maximum of 90."""
    return next(text for n in range(5, 18) if float(text := f"{level:.{n}g}") == level)


def distinct_labels(values: Array) -> list[str]:
    """As few digits as keep the values apart."""
    for digits in range(2, 17):
        rounded = [float(f"{value:.{digits}g}") for value in values]
        if len(set(rounded)) == len(set(values)):
            break
    return [f"{value:.{max(digits, 5)}g}" for value in rounded]
