"""Problems with several objectives, whose answer is a Pareto front and not one best point.

problem.py says when one point dominates another, and archive.py keeps the non-dominated points.
swarm.py uses them in the usual loop of PSO. front.py holds the result.
"""

from .archive import Archive
from .breeding import Breeding
from .front import Front
from .optimizer import ParetoOptimizer
from .problem import ParetoProblem
from .smpso import SpeedConstrained, Turbulence
from .swarm import ParetoSwarm

__all__ = [
    "Archive",
    "Breeding",
    "Front",
    "ParetoOptimizer",
    "ParetoProblem",
    "ParetoSwarm",
    "SpeedConstrained",
    "Turbulence",
]
