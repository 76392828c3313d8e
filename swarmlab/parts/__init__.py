"""The catalogue: published rules, topologies, walls, modifiers, starts and schedules.

Each uses only the hooks that your own subclass has, so any file here can be copied and changed.

In the equations x is the position, v the velocity, p the personal best, l the neighbours' best and
g the swarm's best. r, r1, r2 and u are random in [0, 1), and new for each coordinate unless the
text says otherwise.
"""

from typing import TYPE_CHECKING

from .._moved import find_moved
from .adaptive import Adaptive
from .competitive import Competitive
from .comprehensive import ComprehensiveLearning
from .guaranteed import GuaranteedConvergence
from .modifiers import Bits, Craziness, SpeedLimit, StepSize
from .rules import BareBones, Constriction, FullyInformed, Informants, Mixed, Quantum
from .schedules import Exponential, Linear, ShrinkOnStagnation, Uniform
from .standard import Standard2007, Standard2011
from .starts import AimedStart, BitStart, LatinHypercube, PointStart, RandomStart
from .subswarms import MultiSwarm, Species
from .topologies import AdaptiveRandom, Nearest, RandomInformants, VonNeumann, Wheel
from .walls import Approach, LetFly, Redraw, Reflect, Wrap

__all__ = [
    "Adaptive",
    "AdaptiveRandom",
    "AimedStart",
    "Approach",
    "BareBones",
    "BitStart",
    "Bits",
    "Competitive",
    "ComprehensiveLearning",
    "Constriction",
    "Craziness",
    "Exponential",
    "FullyInformed",
    "GuaranteedConvergence",
    "Informants",
    "LatinHypercube",
    "LetFly",
    "Linear",
    "Mixed",
    "MultiSwarm",
    "Nearest",
    "PointStart",
    "Quantum",
    "RandomInformants",
    "RandomStart",
    "Redraw",
    "Reflect",
    "ShrinkOnStagnation",
    "Species",
    "SpeedLimit",
    "Standard2007",
    "Standard2011",
    "StepSize",
    "Uniform",
    "VonNeumann",
    "Wheel",
    "Wrap",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Earlier releases also had the parts for `minimize` and for several objectives here."""
        if name[:1].isupper():
            return find_moved(name, ["search", "fronts"])
        raise AttributeError(f"module 'swarmlab.parts' has no attribute {name!r}")
