"""Particle swarm optimization in five classes, and the smaller parts that they use.

docs/architecture.md gives the order in which to read these files.

The equations use these symbols:

    x  the position of a particle
    v  its velocity
    p  its personal best, which is the best position that it has visited
    g  its guide, which is the best personal best among its neighbours

The classes use the attrs library. `@define` writes `__init__` from the fields that are listed in a
class. So `w: float = field(default=0.7, validator=...)` means "an argument w, which is 0.7 by
default and is checked".
"""

from ..hooks import find_hook
from ..settings import Part
from .context import Context
from .motion import Clamp, Modifier, Walls
from .observer import Observer
from .optimizer import Optimizer
from .particle import Particle
from .rule import Inertia, VelocityRule
from .schedule import Coefficient, Schedule, coefficient
from .start import Start
from .swarm import Swarm
from .topology import Ring, Star, Topology
from .update import Asynchronous, Synchronous, Update

__all__ = [
    "Asynchronous",
    "Clamp",
    "Coefficient",
    "Context",
    "Inertia",
    "Modifier",
    "Observer",
    "Optimizer",
    "Part",
    "Particle",
    "Ring",
    "Schedule",
    "Star",
    "Start",
    "Swarm",
    "Synchronous",
    "Topology",
    "Update",
    "VelocityRule",
    "Walls",
    "coefficient",
    "find_hook",
]
