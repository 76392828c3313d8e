"""The catalogue: published rules, topologies, walls, modifiers, starts and schedules.

Each uses only the hooks that your own subclass has, so any file here can be copied and changed.

In the equations x is the position, v the velocity, p the personal best, l the neighbours' best and
g the swarm's best. r, r1, r2 and u are random in [0, 1), and new for each coordinate unless the
text says otherwise.
"""

from .adaptive import Adaptive
from .axes import LearnedAxes
from .breeding import Breeding
from .competitive import Competitive
from .comprehensive import ComprehensiveLearning
from .guaranteed import GuaranteedConvergence
from .local_search import Census, CoordinateSweep, Reorder
from .model import QuadraticModel
from .modifiers import Bits, Craziness, SpeedLimit, StepSize
from .pareto import ParetoOptimizer, ParetoSwarm
from .quasi_newton import QuasiNewton
from .restarts import Restarts
from .rules import BareBones, Constriction, FullyInformed, Informants, Mixed, Quantum
from .schedules import Exponential, Linear, ShrinkOnStagnation, Uniform
from .smpso import SpeedConstrained, Turbulence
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
    "Breeding",
    "Census",
    "Competitive",
    "ComprehensiveLearning",
    "Constriction",
    "CoordinateSweep",
    "Craziness",
    "Exponential",
    "FullyInformed",
    "GuaranteedConvergence",
    "Informants",
    "LatinHypercube",
    "LearnedAxes",
    "LetFly",
    "Linear",
    "Mixed",
    "MultiSwarm",
    "Nearest",
    "ParetoOptimizer",
    "ParetoSwarm",
    "PointStart",
    "QuadraticModel",
    "Quantum",
    "QuasiNewton",
    "RandomInformants",
    "RandomStart",
    "Redraw",
    "Reflect",
    "Reorder",
    "Restarts",
    "ShrinkOnStagnation",
    "Species",
    "SpeedConstrained",
    "SpeedLimit",
    "Standard2007",
    "Standard2011",
    "StepSize",
    "Turbulence",
    "Uniform",
    "VonNeumann",
    "Wheel",
    "Wrap",
]
