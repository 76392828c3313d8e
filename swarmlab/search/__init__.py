"""What `minimize` adds to PSO: restarts, local searches, learned axes and the handling of noise.

Start with restarts.py, which alternates between PSO and local searches. local_search.py holds the
base class of those searches, and each search has a file or a folder of its own.
"""

from .census import Census
from .coordinate_sweep import CoordinateSweep
from .learned_axes import LearnedAxes
from .local_search import LocalSearch
from .quadratic_model import QuadraticModel
from .quasi_newton import QuasiNewton
from .reorder import Reorder
from .restarts import Restarts

__all__ = [
    "Census",
    "CoordinateSweep",
    "LearnedAxes",
    "LocalSearch",
    "QuadraticModel",
    "QuasiNewton",
    "Reorder",
    "Restarts",
]
