"""Marks each gain (a change of the best point) with the symbol of the method that made it."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes

from ...record.evaluations import BY_PARTICLES, MOVE, RESTART, START, LoggedEvaluation
from ..drawing import Array, LegendEntries
from ..drawing.colors import background_color, color_of, readable
from ..drawing.fitting.shared_captions import LegendNote
from ..drawing.markers import marker_options
from ..drawing.styles import line_scale
from .gains import CENTRE, UNKNOWN
from .thinning import MarkThinner

MARKS_NOTE: str = LegendNote("Marks show which method found a new best point.")

# A method has the same shape and colour in every figure. The shapes are for a print in grey.
_LOOKS = {
    START: ("s", "#777777"),
    MOVE: ("p", "#AA3399"),
    RESTART: ("^", "#56B4E9"),
    "quasi-Newton search": ("D", "#D55E00"),
    "quadratic model": ("v", "#009E73"),
    "coordinate search": ("P", "#0072B2"),
    "reordering search": (">", "#E69F00"),
    "simulated annealing": ("d", "#44AA99"),
    "enumeration": ("h", "#999933"),
    "test of smoothness": ("<", "#882255"),
    CENTRE: ("v", "#009E73"),
    UNKNOWN: ("o", "#777777"),
}
# None is a cross, which stands for a point that is not feasible.
_SPARE_LOOKS = (("H", "#8C510A"), ("8", "#B5487F"), ((4, 1, 0), "#332288"))
_LEGEND_NAMES = {RESTART: "restarted swarm", UNKNOWN: "method not recorded"}


def mark_gains(
    ax: Axes, gains: Sequence[LoggedEvaluation], points: Array, over_time: bool = True
) -> LegendEntries:
    """Draw a mark at `points[i]` for each `gains[i]`, in 2-D or 3-D. Return the legend entries.

    Marks that would hide each other are left out. `over_time` says whether the x axis is time.
    """
    entries: LegendEntries = {}
    spare_looks = cycle(_SPARE_LOOKS)
    for method in dict.fromkeys(gain.proposed_by for gain in gains):
        shape, color = _LOOKS.get(method) or next(spare_looks)
        is_chosen = np.array([gain.proposed_by == method for gain in gains])
        options = marker_options(
            "particle",
            marker=shape,
            markersize=5.5,
            markerfacecolor=readable(color),
            markeredgecolor=background_color(),
            markeredgewidth=0.4,
            zorder=5 - is_chosen.mean() / 2,  # The marks of a rare method are on top.
            gid="gain of a particle" if method in BY_PARTICLES else "trial",
            clip_on=over_time,  # A path may run along a bound, which would cut its marks in half.
            in_layout=False,
        )
        (marks,) = ax.plot(*points[is_chosen].T, **options)
        entries[_LEGEND_NAMES.get(method, method)] = marks
    ax.add_artist(MarkThinner(list(entries.values()), over_time))
    return entries


def mark_infeasible(
    ax: Axes, violations: Sequence[float], points: Array, size: float = 10
) -> LegendEntries:
    """Draw a cross at each point whose violation is above 0. Return the legend entries.

    By default, a cross is larger than the mark of a method, which may be at the same place.
    """
    is_infeasible = [0 < violation < np.inf for violation in violations]
    if not any(is_infeasible):
        return {}
    (crosses,) = ax.plot(
        *points[is_infeasible].T,
        marker="x",
        color=color_of("infeasible"),
        markersize=size * line_scale(),
        linestyle="none",
        zorder=3.8,
        gid="infeasible",
    )
    ax.add_artist(MarkThinner([crosses], over_time=False))
    return {"not yet feasible": crosses}
