"""Draws a landscape, which holds the cost at each point of a grid.

A contour is a line along which the cost is constant, like a height line on a map. That cost is the
level of the contour, and the area between two levels is a band. Regions where the cost is
undefined, or where a constraint is not satisfied (infeasible regions), are made pale, and
covered with thin slanted lines.
"""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch, Rectangle

from ...record.landscape import Landscape
from ..common.landscape_heights import heights
from ..common.phrases import phrase
from ..common.thin_regions import hidden_feasible_points
from . import Array, LegendEntries, Options
from .colors import background_color, color_of, grey, landscape_colormap
from .layout import add_colorbar
from .markers import draw_markers, legend_patch
from .scales import drawable
from .styles import line_scale
from .ticks import in_one_format, shortest_distinct_texts

_BAND_COUNT = 12
_SMALL_REGION = 0.1  # as a share of the plot
_LARGEST_VIOLATION = 1e100
_MAX_EQUALITY_LINES = 50


class Contours:
    """Holds a landscape as NumPy arrays, and draws it as contours (a curve for one variable)."""

    def __init__(self, landscape: Landscape, maximize: bool, cost_label: str) -> None:
        self.maximize = maximize
        self.cost_label = cost_label
        self.grid = [np.array(line) for line in landscape.grid]
        self.is_curve = len(self.grid) == 1
        shape = [len(line) for line in reversed(self.grid)]
        self.costs = np.reshape(heights(landscape, maximize), shape)
        self.violations = np.reshape(landscape.violations or np.zeros(shape), shape)
        self.equalities = [drawable(np.reshape(values, shape)) for values in landscape.equalities]
        self.hidden_feasible_points = hidden_feasible_points(landscape)
        self.levels = _contour_levels(self.costs, maximize)

    def is_plateau(self) -> bool:
        """Return whether the landscape is mostly high and flat, with only a small low region.

        That means that three quarters of the costs lie in the top 40% of their range. The answer is
        always False if the cost is maximized.
        """
        finite = self.costs[np.isfinite(self.costs)]
        if self.maximize or not finite.size:
            return False
        lower_quartile = np.quantile(finite, 0.25)
        return bool(lower_quartile > finite.min() + 0.6 * np.ptp(finite))

    def color_options(self) -> Options:
        """Return the matplotlib keyword arguments that give each band its own colour."""
        colormap = landscape_colormap(self.maximize)
        norm = BoundaryNorm(self.levels, colormap.N) if len(self.levels) > 2 else None
        return {"cmap": colormap, "norm": norm}

    def draw(self, ax: Axes, colorbar: bool) -> LegendEntries:
        """Draw the costs and the constraints. Return a dict from legend label to symbol."""
        entries: LegendEntries = {}
        if self.is_curve:
            (entries["objective"],) = ax.plot(
                self.grid[0], self.costs, color=grey(0.5), linestyle="-", zorder=1, gid="landscape"
            )
        elif len(self.levels) > 2:
            self._draw_bands(ax, colorbar)

        # A point at which a constraint cannot be computed counts as infeasible.
        violations = np.nan_to_num(self.violations, nan=_LARGEST_VIOLATION)
        violations = violations.clip(-_LARGEST_VIOLATION, _LARGEST_VIOLATION)
        undefined = np.isnan(self.costs) & (violations <= 0)

        if undefined.any():
            entries["undefined"] = self._hatch(ax, undefined - 0.5, grey(0.6), "x")
        if (violations > 0).any():
            entries["infeasible"] = self._hatch(ax, violations, color_of("infeasible"), "/")
        if self.hidden_feasible_points:
            name = "thin feasible region"
            entries[name] = draw_markers(ax, name, self.hidden_feasible_points)
        for values in self.equalities:
            if (values < 0).any() and (values > 0).any():
                entries["equality"] = self._draw_zero_line(ax, values)
        return entries

    def _draw_bands(self, ax: Axes, colorbar: bool) -> None:
        x, y = self.grid
        inner_levels = self.levels[1:-1]
        bands = ax.contourf(x, y, self.costs, self.levels, zorder=0, **self.color_options())
        bands.set_gid("landscape")
        ax.contour(
            x,
            y,
            self.costs,
            inner_levels,
            colors=grey(0.42),
            linewidths=0.3 * line_scale(),
            linestyles="solid",
            zorder=0.5,
        )
        if colorbar:
            steps = np.diff(inner_levels)
            label = self.cost_label
            if not np.allclose(steps, steps[:1], rtol=0.05, atol=0):
                label = phrase("{} (uneven scale)", label)
            bar = add_colorbar(ax, bands, label)
            ticks = list(inner_levels[::2])
            bar.set_ticks(ticks, labels=in_one_format(ticks), fontsize="small")

    def _hatch(self, ax: Axes, values: Array, color: str, pattern: str) -> Rectangle:
        """Cover the region where `values` is above 0 with thin lines. Return a legend symbol."""
        fill = (background_color(), 0.75)  # A tint would look like another cost in a grey print.
        # A small region could lie between two lines, so it gets more of them.
        density = 4 if np.mean(values > 0) < _SMALL_REGION else 1
        hatching: Options = {"edgecolor": (color, 0.45), "hatch": density * pattern}
        if self.is_curve:
            ax.fill_between(
                self.grid[0],
                0,
                1,
                where=list(values > 0),
                transform=ax.get_xaxis_transform(),  # 0 and 1 are the bottom and top of the Axes.
                linewidth=0.6,
                zorder=0.8,
                facecolor=fill,
                **hatching,
            )
        else:
            x, y = self.grid
            above_zero = [1e-300, 2 * _LARGEST_VIOLATION]
            region = ax.contourf(x, y, values, above_zero, colors=[fill], zorder=0.8)
            region.set_gid("shade")
            # The hatching is a separate patch, because an SVG file loses that of a contour.
            for path in region.get_paths():
                patch = PathPatch(path, facecolor="none", linewidth=0.6, zorder=0.8, **hatching)
                patch.set_in_layout(False)
                ax.add_artist(patch)
            if values.min() < 0:
                ax.contour(
                    x, y, values, [0], colors=color, linewidths=0.8 * line_scale(), zorder=0.85
                )
        # The small symbol needs denser lines, or it might have none.
        return legend_patch(
            facecolor=fill, edgecolor=(color, 0.45), hatch=max(2, density) * pattern
        )

    def _draw_zero_line(self, ax: Axes, values: Array) -> Line2D:
        """Draw a line through the points where `values` is 0. Return a symbol for the legend."""
        color = color_of("infeasible")
        width = 1.2 * line_scale()
        if self.is_curve:
            sign_changes = np.flatnonzero(np.diff(np.sign(values)) != 0)
            for x in self.grid[0][sign_changes[:_MAX_EQUALITY_LINES]]:
                ax.axvline(x, color=color, linewidth=width, linestyle="-", zorder=0.9)
        else:
            ax.contour(*self.grid, values, [0], colors=color, linewidths=width, zorder=0.9)
        return Line2D([], [], color=color, linewidth=width, linestyle="-")


def _contour_levels(costs: Array, maximize: bool) -> Array:
    """Return the levels of the contours, from the lowest cost to the highest.

    The levels in between are rounded. More of them lie near the best costs, so that a narrow valley
    can be seen.
    """
    finite = costs[np.isfinite(costs)]
    if not finite.size:
        return finite
    lowest = finite.min()
    highest = finite.max()

    shares = np.linspace(0, 1, _BAND_COUNT + 1)[1:-1] ** 2
    if maximize:
        shares = np.sort(1 - shares)
    quantiles = _rounded(np.quantile(finite, shares))
    inner_levels = quantiles[(quantiles > lowest) & (quantiles < highest)]
    if not inner_levels.size and lowest < highest:  # For example, there are only two costs.
        middle = (lowest + highest) / 2
        inner_levels = _rounded(np.array([middle, lowest, highest]))[:1]
    return np.unique([lowest, *inner_levels, highest])


def _rounded(values: Array) -> Array:
    """Round the values to the fewest digits (at least two) that keep different values different."""
    return np.array([float(text) for text in shortest_distinct_texts(values)])
