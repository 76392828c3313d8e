"""Shades the parts of a run in which all the particles rest, for example during a local search."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from matplotlib.axes import Axes

from ...record.history import History
from . import LegendEntries, Options
from .colors import grey
from .markers import legend_patch


def rests_of(history: History) -> list[tuple[int, int]]:
    """Return the indices of the first and the last frame of each part in which nothing moves."""
    rests: list[tuple[int, int]] = []
    for index, (before, after) in enumerate(pairwise(history)):
        pairs = zip(before.particles, after.particles)
        if any(new.forces or new.position != old.position for old, new in pairs):
            continue
        first = index
        if rests and rests[-1][1] == index:
            first, _ = rests.pop()
        rests.append((first, index + 1))
    return rests


def shade_rests(ax: Axes, history: History, times: Sequence[int]) -> LegendEntries:
    """Shade the rests, and return the legend entries. `times` has the x value of each frame."""
    entries: LegendEntries = {}
    shading: Options = {"facecolor": (grey(0.5), 0.2), "linewidth": 0}
    for first, last in rests_of(history):
        ax.axvspan(times[first], times[last], zorder=0, gid="rest", **shading)
        entries["particles rest"] = legend_patch(**shading)
    return entries
