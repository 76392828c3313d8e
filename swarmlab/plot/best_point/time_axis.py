"""Prepares an x axis that counts iterations or evaluations, and marks the restarts on it."""

from __future__ import annotations

from collections.abc import Sequence
from statistics import median

from matplotlib.axes import Axes
from matplotlib.ticker import NullFormatter, StrMethodFormatter

from ...record.evaluations import START, LoggedEvaluation
from ..drawing import LegendEntries
from ..drawing.colors import grey
from ..drawing.markers import marker_options
from ..drawing.styles import line_scale

_MAX_RESTART_LINES = 4
_EARLY_SHARE = 0.15
_TINY_SHARE = 0.01
_FEWEST_EVALUATIONS_FOR_LOG = 50


def gains_come_early(gains: Sequence[LoggedEvaluation], evaluations: int) -> bool:
    """Return whether most gains would be squeezed against the left edge of a linear axis."""
    if not gains or evaluations < _FEWEST_EVALUATIONS_FOR_LOG:
        return False
    later_gains = [gain for gain in gains if gain.proposed_by != START] or gains
    # The many tiny gains at the end of a local search cannot be seen, so they do not count.
    final_cost = gains[-1].trial.cost
    tiny = _TINY_SHARE * min(abs(final_cost), abs(later_gains[0].trial.cost - final_cost))
    visible = [gain for gain in later_gains if abs(gain.trial.cost - final_cost) > tiny]
    return median(gain.number for gain in visible or later_gains) < _EARLY_SHARE * evaluations


def set_logarithmic_count(ax: Axes, starts_at_zero: bool = False) -> None:
    """Make the x axis logarithmic, with labels such as 1, 10, 100 and 1,000."""
    if starts_at_zero:
        ax.set_xscale("symlog", linthresh=1, linscale=0.3)
    else:
        ax.set_xscale("log")
    ax.autoscale(axis="x")
    low, high = ax.get_xlim()
    if starts_at_zero:
        ax.set_xlim(left=-0.3)
    elif high < 10 * low:  # The axis may have no power of ten, and then it needs its minor labels.
        return
    ax.xaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    ax.xaxis.set_minor_formatter(NullFormatter())


def mark_restarts(ax: Axes, times: Sequence[int], as_lines: bool = True) -> LegendEntries:
    """Mark the restarts at these x values, and return the legend entries.

    A few restarts are dotted lines, if `as_lines` is true. Otherwise they are open triangles on the
    top edge, where they hide nothing.
    """
    entries: LegendEntries = {}
    width = 0.7 * line_scale()
    if as_lines and len(times) <= _MAX_RESTART_LINES:
        for time in times:
            entries["restart"] = ax.axvline(
                time, color=grey(0.5), linewidth=width, linestyle=":", gid="restart"
            )
    elif times:
        (entries["restart"],) = ax.plot(
            times,
            [1.0] * len(times),
            transform=ax.get_xaxis_transform(),  # Here y = 1 is the top of the Axes.
            scaley=False,
            **marker_options("restart", markersize=4, clip_on=False, in_layout=False),
        )
    return entries
