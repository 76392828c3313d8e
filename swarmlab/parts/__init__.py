"""This folder holds the parts from which published variants of PSO are built.

A part is one replaceable piece of the algorithm. A rule computes the velocity, a topology chooses
the neighbours, and walls handle a particle that leaves the bounds. A modifier changes a move, a
start places the particles, and a schedule changes a coefficient during the run.

The parts import from swarmlab only the public tools listed in docs/api.md, and other parts. So you
can copy the file of any part, and change it into a variant of your own.

The equations use these symbols:

    x            the position of the particle
    v            its velocity
    p            its personal best
    g            its guide, which is the best personal best among its neighbours
    s            the best position of the whole swarm (the global best)
    r, r1, r2    random numbers in [0, 1), drawn for each coordinate unless the text says otherwise
    U(a, b)      a uniform random number between a and b
    x_d          coordinate d of x

A coefficient, such as w, may be a number, a schedule such as `Linear(0.9, 0.4)`, or a function of
the progress of the run. The progress goes from 0 at the first move to 1 at the last move.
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
        """Return the class `name` from `search` or `fronts`, so it can be imported here too."""
        if name[:1].isupper():
            return find_moved(name, ["search", "fronts"])
        raise AttributeError(f"module 'swarmlab.parts' has no attribute {name!r}")
