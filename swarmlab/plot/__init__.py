"""Figures of recorded runs.

Each function takes `ax=` and returns its Axes, or its Figure if it has several panels. None calls
`show`, changes rcParams or reruns a swarm. Common keywords:

coordinates: which two variables to draw, by index or name. The landscape is then a slice through
    the best point.
landscape: False leaves the objective uncalled. Otherwise it is sampled once for each history.
"""

from ._animation import animate
from ._colors import COLORS
from ._comparisons import box_plot, heat_map, median_curves
from ._curves import convergence, diversity, force_sizes, violation
from ._forces import forces, swarm_forces
from ._fronts import pareto
from ._lab import explore
from ._network import topology
from ._paths import snapshots, surface, trajectories
from ._picking import pick_move
from ._replay import replay
from ._stability import stability_map
from ._style import style
from ._variables import coordinate, landscape, parallel_coordinates
from ._verdicts import ecdf, ranks
from ._words import labels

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
