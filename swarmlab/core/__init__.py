"""The textbook: particle swarm optimization in five classes.

Read in this order:

1. particle.py   `Particle`: a position, a velocity and a memory of its best position.
2. rule.py       `VelocityRule`: the velocity equation, as named forces. It reads a `Context`.
3. optimizer.py  `Optimizer`: the loop. Go straight to `step`, and read on down from there.
4. swarm.py      `Swarm`: the particles, and how their bests are updated.
5. topology.py   `Topology`: who informs whom.

To follow f(x) itself, go on to `score` in ../problem/evaluator.py and in ../problem/problem.py.

The classes use attrs. `@define` writes `__init__` and `__repr__` from the fields listed under a
class, so `w: float = field(default=0.7, validator=...)` reads as "an argument w, 0.7 by default".
"""

from ..hooks import find_hook
from ..settings import Part
from .context import Context
from .motion import Clamp, Modifier, Walls
from .optimizer import Optimizer
from .particle import Particle
from .rule import Inertia, VelocityRule
from .schedule import Coefficient, Schedule, coefficient
from .start import Start
from .swarm import Swarm
from .topology import Ring, Star, Topology
from .update import Asynchronous, Synchronous, Update

__all__ = [  # noqa: RUF022
    "Particle", "Swarm", "Topology", "VelocityRule", "Optimizer", "Context", "Inertia", "Star",
    "Ring", "Modifier", "Walls", "Clamp", "Start", "Update", "Synchronous", "Asynchronous",
    "Schedule", "Coefficient", "coefficient", "Part", "find_hook",
]  # fmt: skip
