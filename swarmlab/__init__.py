"""swarmlab: particle swarm optimization (PSO) in which every move is explained.

The algorithm is in five classes: `Particle`, `Swarm`, `Topology`, `VelocityRule` and `Optimizer`.
You will find them in the folder `swarmlab/core`. To solve a problem in one call, use `minimize`.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from . import _moved
from ._version import __version__
from .core import (
    Asynchronous,
    Clamp,
    Context,
    Inertia,
    Modifier,
    Observer,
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
)
from .problem import Choice, Evaluation, Integer, Log, Permutation, Problem, Result, Stopping, Trial
from .vector import Vector

_moved.install_importer()

# Everything but the core is loaded on first use, so that `import swarmlab` is quick.
_MODULES = ("functions", "plot", "presets", "stability")
_CATALOGUES = (".parts", ".search", ".fronts", ".niching")
_MODULE_OF = {
    "History": ".record.history",
    "minimize": ".solve.optimize",
    "maximize": ".solve.optimize",
    "pareto": ".solve.optimize",
    "find_optima": ".solve.all_optima",
    "scipy_method": ".solve.scipy_adapter",
    "Solver": ".solve.solvers",
    "random_search": ".solve.solvers",
    "check_rule": ".study.checkers",
    "check_topology": ".study.checkers",
    "compare": ".study.runs",
    "Comparison": ".study.comparison",
    "report": ".reporting.writing",
}

if _TYPE_CHECKING:
    from . import functions, presets, stability
    from . import plot as plot
    from .fronts import *  # noqa: F403
    from .niching import *  # noqa: F403
    from .parts import *  # noqa: F403
    from .record.history import History
    from .reporting.writing import report
    from .search import *  # noqa: F403
    from .solve.all_optima import find_optima
    from .solve.optimize import maximize, minimize, pareto
    from .solve.scipy_adapter import scipy_method
    from .solve.solvers import Solver, random_search
    from .study.checkers import check_rule, check_topology
    from .study.comparison import Comparison
    from .study.runs import compare
else:

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__, *_MODULES})

    def __getattr__(name: str) -> object:
        if name in _MODULES:
            return _import_module(f".{name}", __name__)
        if name in __all__:
            for module_name in [_MODULE_OF[name]] if name in _MODULE_OF else _CATALOGUES:
                contents = vars(_import_module(module_name, __name__))
                if name in contents:
                    globals()[name] = contents[name]
                    return contents[name]
        raise AttributeError(f"module 'swarmlab' has no attribute {name!r}")


__all__ = [  # noqa: RUF022
    # The five classes
    "Particle", "Swarm", "Topology", "VelocityRule", "Optimizer",
    # What they work with
    "Vector", "Problem", "Log", "Integer", "Choice", "Permutation", "Context", "Stopping",
    "Evaluation", "Result", "Trial", "Observer", "History",
    # Rules
    "Inertia", "Informants", "Constriction", "FullyInformed", "BareBones", "Quantum", "Mixed",
    "ComprehensiveLearning", "Standard2007", "Standard2011", "LearnedAxes",
    "GuaranteedConvergence", "Competitive", "Adaptive",
    "Contraction", "Restarts",
    # All the optima
    "find_optima", "Optima", "Niching", "Groups",
    # Local searches
    "LocalSearch", "QuasiNewton", "CoordinateSweep", "Reorder", "Census", "QuadraticModel",
    "Annealing",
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
    "Turbulence", "Breeding", "Archive",
    # Solving and studying
    "minimize", "maximize", "scipy_method", "check_rule", "check_topology", "compare",
    "Comparison", "report",
    "Solver", "random_search", "functions", "presets", "stability", "__version__",
]  # fmt: skip
