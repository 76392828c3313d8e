"""This folder holds what `minimize` adds to PSO, such as restarts and local searches.

A local search tries to improve the best point that the swarm has found. Start with restarts.py,
which alternates between PSO and local searches. local_search.py holds the base class of those
searches, and each search has a file or a folder of its own.

learned_axes.py adapts PSO to variables that depend on each other, and contraction.py to many local
minima. noise.py handles an objective whose cost is partly random.
"""

from .annealing import Annealing
from .census import Census
from .contraction import Contraction
from .coordinate_sweep import CoordinateSweep
from .learned_axes import LearnedAxes
from .local_search import LocalSearch
from .quadratic_model import QuadraticModel
from .quasi_newton import QuasiNewton
from .reorder import Reorder
from .restarts import Restarts

__all__ = [
    "Annealing",
    "Census",
    "Contraction",
    "CoordinateSweep",
    "LearnedAxes",
    "LocalSearch",
    "QuadraticModel",
    "QuasiNewton",
    "Reorder",
    "Restarts",
]
