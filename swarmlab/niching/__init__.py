"""This folder finds all the optima of a problem, and not only the best one. That is called niching.

Start with rule.py, in which several small swarms each go down into one valley. valleys.py tells
whether two points are in the same valley, and starts.py chooses where the next swarm begins.
"""

from .groups import Groups
from .optima import Optima
from .rule import Niching

__all__ = ["Groups", "Niching", "Optima"]
