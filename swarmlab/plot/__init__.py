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
    ".animation": "animate",
    ".common.palette": "COLORS",
    ".comparison_costs": "box_plot heat_map median_curves",
    ".curves": "convergence diversity force_sizes violation",
    ".force_arrows": "forces swarm_forces",
    ".pareto_fronts": "pareto",
    ".explorer": "explore",
    ".topology_graph": "topology",
    ".paths": "snapshots surface trajectories",
    ".move_selection": "pick_move",
    ".viewer.html_page": "replay",
    ".stability_regions": "stability_map",
    ".drawing.styles": "style",
    ".variables": "coordinate landscape parallel_coordinates",
    ".comparison_summaries": "ecdf ranks",
    ".common.wording": "labels",
}

if _TYPE_CHECKING:
    from .animation import animate
    from .common.palette import COLORS
    from .common.wording import labels
    from .comparison_costs import box_plot, heat_map, median_curves
    from .comparison_summaries import ecdf, ranks
    from .curves import convergence, diversity, force_sizes, violation
    from .drawing.styles import style
    from .explorer import explore
    from .force_arrows import forces, swarm_forces
    from .move_selection import pick_move
    from .pareto_fronts import pareto
    from .paths import snapshots, surface, trajectories
    from .stability_regions import stability_map
    from .topology_graph import topology
    from .variables import coordinate, landscape, parallel_coordinates
    from .viewer.html_page import replay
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
