"""Draws figures of recorded runs and of comparisons.

A plot draws on the Axes (matplotlib's drawing area) that you give as `ax`. Without `ax`, it makes a
new figure. It returns its Axes, or its Figure if it has several panels. Either way,
`.figure.savefig("name.png")` saves the picture. No plot calls `show`, changes matplotlib's
settings, or runs your swarm again.

Many plots show two variables, which you can choose with `coordinates`. Behind the swarm they draw
the landscape, which is a picture of the cost at each point. If the problem has more variables,
those keep the values that they have at the best point. To draw the landscape, the objective is
evaluated on a grid, once for each history. With `landscape=False`, the objective is not called.
If the objective is slow, the grid is coarser or is left out: see `sampling_time`.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

# A module is imported only when one of its names is first used. That lets `replay` work where
# matplotlib is not available, for example in a browser.
_NAMES_BY_MODULE = {
    ".animation": ["animate"],
    ".best_point.variable_slices": ["slices"],
    ".common.palette": ["COLORS"],
    ".common.time_limit": ["sampling_time"],
    ".common.wording": ["labels"],
    ".comparison_costs": ["box_plot", "heat_map", "median_curves"],
    ".comparison_summaries": ["ecdf", "ranks"],
    ".curves": ["convergence", "diversity", "force_sizes", "violation"],
    ".drawing.styles": ["style"],
    ".explorer": ["explore"],
    ".force_arrows": ["forces", "swarm_forces"],
    ".move_selection": ["pick_move"],
    ".pareto_fronts": ["pareto"],
    ".paths": ["surface", "trajectories"],
    ".stability_regions": ["stability_map"],
    ".swarm_snapshots": ["snapshots"],
    ".topology_graph": ["topology"],
    ".parallel_axes": ["parallel_coordinates"],
    ".variables": ["coordinate", "landscape"],
    ".viewer.html_page": ["replay"],
}

if _TYPE_CHECKING:
    from .animation import animate
    from .best_point.variable_slices import slices
    from .common.palette import COLORS
    from .common.time_limit import sampling_time
    from .common.wording import labels
    from .comparison_costs import box_plot, heat_map, median_curves
    from .comparison_summaries import ecdf, ranks
    from .curves import convergence, diversity, force_sizes, violation
    from .drawing.styles import style
    from .explorer import explore
    from .force_arrows import forces, swarm_forces
    from .move_selection import pick_move
    from .parallel_axes import parallel_coordinates
    from .pareto_fronts import pareto
    from .paths import surface, trajectories
    from .stability_regions import stability_map
    from .swarm_snapshots import snapshots
    from .topology_graph import topology
    from .variables import coordinate, landscape
    from .viewer.html_page import replay
else:

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})

    def __getattr__(name: str) -> object:
        for module, names in _NAMES_BY_MODULE.items():
            if name in names:
                return getattr(_import_module(module, __name__), name)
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
    "sampling_time",
    "slices",
    "snapshots",
    "stability_map",
    "style",
    "surface",
    "swarm_forces",
    "topology",
    "trajectories",
    "violation",
]
