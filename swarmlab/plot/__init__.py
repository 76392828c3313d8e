"""Figures of recorded runs.

Each function takes `ax=` and returns its Axes, or its Figure if it has several panels. None calls
`show`, changes rcParams or reruns a swarm. Common keywords:

coordinates: which two variables to draw, by index or name. The landscape is then a slice through
    the best point.
landscape: False leaves the objective uncalled. Otherwise it is sampled once for each history.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

# Each is loaded on first use, so that `replay` works where matplotlib does not, as in a browser.
_HOMES = {
    "._animation": "animate",
    "._palette": "COLORS",
    "._comparisons": "box_plot heat_map median_curves",
    "._curves": "convergence diversity force_sizes violation",
    "._forces": "forces swarm_forces",
    "._fronts": "pareto",
    "._lab": "explore",
    "._network": "topology",
    "._paths": "snapshots surface trajectories",
    "._picking": "pick_move",
    "._replay": "replay",
    "._stability": "stability_map",
    "._style": "style",
    "._variables": "coordinate landscape parallel_coordinates",
    "._verdicts": "ecdf ranks",
    "._words": "labels",
}

if _TYPE_CHECKING:
    from ._animation import animate
    from ._comparisons import box_plot, heat_map, median_curves
    from ._curves import convergence, diversity, force_sizes, violation
    from ._forces import forces, swarm_forces
    from ._fronts import pareto
    from ._lab import explore
    from ._network import topology
    from ._palette import COLORS
    from ._paths import snapshots, surface, trajectories
    from ._picking import pick_move
    from ._replay import replay
    from ._stability import stability_map
    from ._style import style
    from ._variables import coordinate, landscape, parallel_coordinates
    from ._verdicts import ecdf, ranks
    from ._words import labels
else:

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names.split():
                return getattr(_import_module(home, __name__), name)
        raise AttributeError(f"module 'swarmlab.plot' has no attribute {name!r}")


__all__ = [
    "COLORS",
    "animate",
    "box_plot",
    "convergence",
    "coordinate",
    "diversity",
    "ecdf",
    "explore",
    "force_sizes",
    "forces",
    "heat_map",
    "labels",
    "landscape",
    "median_curves",
    "parallel_coordinates",
    "pareto",
    "pick_move",
    "ranks",
    "replay",
    "snapshots",
    "stability_map",
    "style",
    "surface",
    "swarm_forces",
    "topology",
    "trajectories",
    "violation",
]
