"""Chooses the vertical scale of a slice, so that the costs near the best point can be read."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import NullLocator

from ..drawing import Array

_LOG_RATIO = 100  # With this ratio of costs, the axis has at least two powers of ten.
_FEWEST_POINTS_TO_CUT = 15  # With fewer points, a reader would not see that some are cut off.
# These two are multiples of the median distance of the costs from the best cost.
_HUGE_DISTANCE = 25
_SHOWN_DISTANCE = 4


def set_slice_scale(ax: Axes, costs: Array, best_cost: float, maximize: bool) -> None:
    """Make the y axis logarithmic, or cut off huge costs, if the rest would look flat."""
    costs = np.sort(costs[np.isfinite(costs)])
    if not maximize and _suits_logarithm(costs):
        ax.set_yscale("log")
        ax.yaxis.set_minor_locator(NullLocator())
        return

    ax.locator_params(axis="y", nbins=5, min_n_ticks=3)
    ax.ticklabel_format(axis="y", useOffset=False, scilimits=(-4, 8))
    if len(costs) < _FEWEST_POINTS_TO_CUT or not np.isfinite(best_cost):
        return
    distances = np.abs(costs - best_cost)
    typical = np.median(distances)
    is_rounding_error = typical <= 1e-9 * max(abs(best_cost), 1e-9 * distances.max())
    if not is_rounding_error and distances.max() > _HUGE_DISTANCE * typical:
        low = max(costs[0], best_cost - _SHOWN_DISTANCE * typical)
        high = min(costs[-1], best_cost + _SHOWN_DISTANCE * typical)
        if maximize:  # A better point must never be cut off.
            high = costs[-1]
        else:
            low = costs[0]
        margin = 0.06 * (high - low)
        ax.set_ylim(low - margin, high + margin)


def _suits_logarithm(sorted_costs: Array) -> bool:
    if len(sorted_costs) < 3 or sorted_costs[0] <= 0:
        return False
    lowest, _, third_lowest = sorted_costs[:3]
    # A best cost of almost 0 would fill the axis with empty powers of ten.
    is_almost_zero = third_lowest > _LOG_RATIO * lowest
    return bool(sorted_costs[-1] > _LOG_RATIO * lowest and not is_almost_zero)
