"""This folder solves problems with several objectives, which have no single best point.

One point dominates another if it is no worse in every objective, and better in at least one. The
answer is the set of points that no other point dominates. It is called the Pareto front.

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
