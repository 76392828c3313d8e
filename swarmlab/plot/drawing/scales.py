"""Chooses a linear or a logarithmic scale for an axis that shows costs.

The costs may span hundreds of powers of ten, and may be positive, zero or negative.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import NullFormatter

from ..common.landscape_heights import LARGEST_DRAWABLE
from . import Array

# Costs get a logarithmic scale when the largest is more than this many times the smallest.
LOG_SCALE_RATIO = 50
_MAX_DECADES = 250  # A decade is a factor of ten.
_ROUNDING_ERROR = 1e-12
# These two are multiples of the median distance of the costs from the final costs.
_HUGE_DISTANCE = 10
_SHOWN_DISTANCE = 3


def drawable(values: Any) -> Array:
    """Return the values as an array, with NaN in place of those whose size is above 1e200."""
    values = np.asarray(values, dtype=float)
    return np.where(np.abs(values) <= LARGEST_DRAWABLE, values, np.nan)


def set_cost_scale(
    ax: Axes,
    costs: Any,
    log: bool | None = None,
    most_decades: int | None = None,
    are_errors: bool = False,
) -> None:
    """Make the y axis logarithmic if `log` is True, and linear if it is False.

    If `log` is None, the axis is made logarithmic when the sizes of the costs differ by a factor of
    more than 50, and none is negative. Errors may be negative, because 0 is their natural origin.
    Costs that are more than `most_decades` powers of ten below the largest are drawn at 0.
    """
    values = _with_earlier_costs(ax, costs)
    sizes = np.abs(values[values != 0])
    ax.grid(alpha=0.25)
    if not sizes.size:
        return

    # If the values cross zero, those close to zero do not count as small.
    crosses_zero = values.min() < 0 < values.max()
    smallest = min(-values.min(), values.max()) if crosses_zero else sizes.min()
    has_negative_costs = not are_errors and values.min() < -_ROUNDING_ERROR * min(1, sizes.max())
    if log is None and has_negative_costs:
        # Zero means nothing for such a cost, but a logarithm would magnify the gains near it.
        log = False
        if ax.get_yscale() != "linear" and len(values) > np.size(costs):
            ax.set_yscale("linear")  # An earlier plot on this Axes had only positive costs.
            ax.autoscale(axis="y")
    elif log is None:
        log = sizes.max() / LOG_SCALE_RATIO > smallest

    is_too_wide = most_decades is not None and smallest < sizes.max() / 10.0**most_decades
    if not log:
        if ax.get_yscale() == "linear" and np.ptp(values) > 1e-7 * sizes.max():
            ax.ticklabel_format(axis="y", useOffset=False)  # With an offset, 89.999 reads -0.001.
    elif values.min() > 0 and not is_too_wide:
        ax.set_yscale("log")
        ax.autoscale(axis="y")
        if sizes.max() / 30 > sizes.min():
            ax.yaxis.set_minor_formatter(NullFormatter())
    else:
        if most_decades is not None and is_too_wide:
            smallest = sizes.max() / 10.0**most_decades
        _set_symmetric_log_scale(ax, values, smallest, crosses_zero)


def cut_off_early_costs(ax: Axes, curves: Sequence[Line2D]) -> list[str]:
    """Cut off huge early costs that cross zero, if the rest of the `curves` would look flat.

    The end of every curve stays in view. Return a list with a note if anything was cut off.
    """
    if vars(ax).pop("_swarmlab_is_cut", False):
        ax.autoscale(axis="y")
    is_shared = len(ax.get_shared_y_axes().get_siblings(ax)) > 1
    if ax.get_yscale() != "linear" or is_shared or not ax.get_autoscaley_on():
        return []
    rows = [drawable(curve.get_ydata()) for curve in curves]
    rows = [row[np.isfinite(row)] for row in rows if np.isfinite(row).any()]
    if not rows:
        return []
    costs = np.concatenate(rows)
    finals = np.array([row[-1] for row in rows])
    distances = np.maximum(costs - finals.max(), finals.min() - costs)
    # The many tiny gains at the end of a run say nothing about the size of a typical gain.
    distances = distances[distances > 0.01 * np.abs(finals).max()]
    if not (costs.min() < 0 < costs.max() and distances.size):
        return []
    typical = max(np.median(distances), np.ptp(finals) / _SHOWN_DISTANCE)
    if distances.max() <= _HUGE_DISTANCE * typical:
        return []

    low = max(costs.min(), finals.min() - _SHOWN_DISTANCE * typical)
    high = min(costs.max(), finals.max() + _SHOWN_DISTANCE * typical)
    # The axis ends at round numbers, so that the final costs lie between two of them.
    ticks = ax.yaxis.get_major_locator().tick_values(low, high)
    margin = 0.03 * (high - low)
    ax.set_ylim(ticks[0] - margin, ticks[-1] + margin)
    vars(ax)["_swarmlab_is_cut"] = True
    return ["Early values that are far worse are cut off."]


def _with_earlier_costs(ax: Axes, costs: Any) -> Array:
    """Return the finite `costs`, together with the costs that earlier plots drew on `ax`.

    The result is also stored on `ax`, for the next plot.
    """
    stored = vars(ax)
    earlier = []
    # If the number of lines has not grown, the Axes has been cleared.
    if len(ax.lines) > stored.get("_swarmlab_lines", 0):
        earlier = stored.get("_swarmlab_costs", [])
    new = drawable(costs).ravel()
    values: Array = np.concatenate([earlier, new[np.isfinite(new)]])
    stored["_swarmlab_costs"] = values
    stored["_swarmlab_lines"] = len(ax.lines)
    return values


def _set_symmetric_log_scale(ax: Axes, values: Array, smallest: float, crosses_zero: bool) -> None:
    """Give the y axis a scale that is linear near zero, and logarithmic further above and below.

    Unlike a plain logarithmic scale, this one can show zero and negative costs.
    """
    top_exponent = np.log10(np.abs(values).max())
    linear_limit = smallest / 30 if crosses_zero else smallest
    bottom_exponent = max(
        np.floor(np.log10(linear_limit)), np.ceil(top_exponent) - _MAX_DECADES, -_MAX_DECADES
    )
    decades = top_exponent - bottom_exponent
    if crosses_zero:
        decades *= 1.5
    ax.set_yscale("symlog", linthresh=10.0**bottom_exponent, linscale=max(0.7, decades / 7))

    # The candidates for ticks, most important first. A negative minimum gets a tick of its own.
    powers = 10.0 ** np.arange(bottom_exponent, top_exponent + 1, max(1, np.ceil(decades / 6)))
    candidates = [0.0]
    if values.min() < 0:
        candidates.append(values.min())
    candidates.extend(powers)
    candidates.extend(-powers)

    scale = ax.yaxis.get_transform()
    low, high = scale.transform(np.array([values.min(), values.max()]))
    tick_heights: dict[float, float] = {}
    for tick, height in zip(candidates, scale.transform(np.array(candidates))):
        if all(abs(height - other) > 0.09 * (high - low) for other in tick_heights.values()):
            tick_heights[tick] = height
    ax.set_yticks(sorted(tick_heights))
    ax.set_yticks([], minor=True)
    ax.yaxis.set_major_formatter(_tick_text)

    margin = 0.05 * (high - low) or 10.0**bottom_exponent
    bottom, top = scale.inverted().transform(np.array([low - margin, high + margin]))
    ax.set_ylim(bottom, top)


def _tick_text(value: float, _position: object) -> str:
    """Return the text for a number on the axis: 1000 is shown as 10³, and 12.3456 as 12.35."""
    if value != 0:
        exponent = np.log10(abs(value))
        if abs(exponent - round(exponent)) <= 1e-9:
            sign = "-" if value < 0 else ""
            return f"$\\mathdefault{{{sign}10^{{{round(exponent)}}}}}$"
    if value < 0:
        return f"−{-value:.4g}"
    return f"{value:.4g}"
