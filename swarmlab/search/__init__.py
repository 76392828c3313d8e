"""What `minimize` adds to PSO: restarts, local searches, learned axes and the handling of noise."""

from .learned_axes import LearnedAxes
from .local_search import Census, CoordinateSweep, LocalSearch, Reorder
from .quadratic_model import QuadraticModel
from .quasi_newton import QuasiNewton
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
