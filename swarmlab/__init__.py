"""swarmlab: particle swarm optimization in which every move is explained.

Five classes carry it: `Particle`, `Swarm`, `Topology`, `VelocityRule` and `Optimizer`.
They are in `swarmlab/core`, whose `__init__.py` gives a reading order.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from ._version import __version__
from .core import (
    Asynchronous,
    Clamp,
    Context,
    Inertia,
    Modifier,
    Optimizer,
    Particle,
    Ring,
    Schedule,
    Star,
    Start,
    Swarm,
    Synchronous,
    Topology,
    Update,
    VelocityRule,
    Walls,
)  # fmt: skip
from .observer import Observer
from .problem import Choice, Integer, Log, Permutation, Problem, Result, Stopping, Trial
from .vector import Vector

# All but the core is loaded on first use, so that `import swarmlab` is quick.
_MODULES = ("functions", "plot", "presets", "stability")
_HOMES = {
    "History": ".record.history",
    "minimize": ".solve.front_door",
    "maximize": ".solve.front_door",
    "pareto": ".solve.front_door",
    "ParetoProblem": ".problem.pareto",
    "Front": ".problem.front",
    "scipy_method": ".solve.scipy_bridge",
    "check_rule": ".study.checkers",
    "check_topology": ".study.checkers",
    "compare": ".study.runs",
    "Comparison": ".study.comparison",
    "Solver": ".study.solvers",
    "random_search": ".study.solvers",
}

if _TYPE_CHECKING:
    from . import functions, presets, stability
    from . import plot as plot
    from .parts import *  # noqa: F403
    from .problem.front import Front
    from .problem.pareto import ParetoProblem
    from .record.history import History
    from .solve.front_door import maximize, minimize, pareto
    from .solve.scipy_bridge import scipy_method
    from .study.checkers import check_rule, check_topology
    from .study.comparison import Comparison
    from .study.runs import compare
    from .study.solvers import Solver, random_search
else:

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__, *_MODULES})

    def __getattr__(name: str) -> object:
        if name in _MODULES:
            return _import_module(f".{name}", __name__)
        if name not in __all__:
            raise AttributeError(f"module 'swarmlab' has no attribute {name!r}")
        globals()[name] = getattr(_import_module(_HOMES.get(name, ".parts"), __name__), name)
        return globals()[name]


__all__ = [  # noqa: RUF022
    # The five classes
    "Particle", "Swarm", "Topology", "VelocityRule", "Optimizer",
    # What they work with
    "Vector", "Problem", "Log", "Integer", "Choice", "Permutation", "Context", "Stopping",
    "Result", "Trial", "Observer", "History",
    # Rules
    "Inertia", "Informants", "Constriction", "FullyInformed", "BareBones", "Quantum", "Mixed",
    "ComprehensiveLearning", "Standard2007", "Standard2011", "LearnedAxes",
    "GuaranteedConvergence", "Competitive", "Adaptive",
    "Restarts", "QuasiNewton", "CoordinateSweep", "Reorder", "Census", "QuadraticModel",
    # Topologies
    "Star", "Ring", "VonNeumann", "Wheel", "RandomInformants", "AdaptiveRandom", "Nearest",
    "MultiSwarm", "Species",
    # Other parts
    "Modifier", "SpeedLimit", "Craziness", "StepSize", "Bits",
    "Walls", "Clamp", "Reflect", "Wrap", "Redraw", "LetFly", "Approach",
    "Start", "RandomStart", "PointStart", "AimedStart", "BitStart", "LatinHypercube",
    "Update", "Synchronous", "Asynchronous",
    "Schedule", "Linear", "Exponential", "Uniform", "ShrinkOnStagnation",
    # Several objectives
    "pareto", "Front", "ParetoProblem", "ParetoSwarm", "ParetoOptimizer", "SpeedConstrained",
    "Turbulence", "Breeding",
    # Solving and studying
    "minimize", "maximize", "scipy_method", "check_rule", "check_topology", "compare", "Comparison",
    "Solver", "random_search", "functions", "presets", "stability", "__version__",
]  # fmt: skip
