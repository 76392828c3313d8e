"""Published algorithms, each a function that returns an `Optimizer` made of ordinary parts.

    optimizer = presets.classic(problem, particles=30, c1=1.5, iterations=200, seed=0)

An override is any keyword of `Optimizer`, of `Stopping`, or of the preset's rule.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from math import inf, isqrt
from typing import Any, TypeVar

from ..checks import FOREIGN, UnknownSetting, check_instance, suggest, warn
from ..core import Asynchronous, Clamp, Inertia, Optimizer, Ring, Start, VelocityRule
from ..fronts.breeding import Breeding
from ..fronts.smpso import SpeedConstrained, Turbulence
from ..fronts.swarm import ParetoOptimizer
from ..parts.adaptive import Adaptive
from ..parts.competitive import Competitive
from ..parts.comprehensive import ComprehensiveLearning
from ..parts.draws import Speed
from ..parts.guaranteed import GuaranteedConvergence
from ..parts.modifiers import Bits, Craziness, SpeedLimit, StepSize
from ..parts.rules import BareBones, Constriction, FullyInformed, Informants, Quantum
from ..parts.schedules import Linear, ShrinkOnStagnation
from ..parts.standard import Standard2007, Standard2011
from ..parts.starts import AimedStart, BitStart, PointStart, RandomStart
from ..parts.subswarms import MultiSwarm, Species
from ..parts.topologies import AdaptiveRandom, RandomInformants
from ..parts.walls import Approach, LetFly, Reflect
from ..problem import Choice, Integer, Permutation, Problem, Stopping
from ..problem.bounds import read_guesses
from ..problem.stopping import override
from ..search import Census, CoordinateSweep, LocalSearch, Reorder
from ..search.learned_axes import LearnedAxes
from ..search.noise import NoisySwarm, Resampling
from ..search.quadratic_model import QuadraticModel
from ..search.quasi_newton import QuasiNewton
from ..search.restarts import Restarts
from ..settings import setting_names, with_changes
from ..vector import Vector

__all__ = [
    "ALL",
    "PARETO",
    "adaptive",
    "asynchronous",
    "bare_bones",
    "binary",
    "classic",
    "clpso",
    "competitive",
    "constriction",
    "craziness",
    "fully_informed",
    "get",
    "guaranteed_convergence",
    "informants",
    "multi_swarm",
    "quantum",
    "recommended",
    "smpso",
    "species",
    "spso2007",
    "spso2011",
    "textbook",
    "time_varying",
    "tutorial",
]
Made = TypeVar("Made", bound=Optimizer)


def textbook(problem: Problem, **overrides: Any) -> Optimizer:
    """`Optimizer(problem)`: inertia, a star and clamping walls."""
    return _assemble(problem, overrides, rule=Inertia())


def tutorial(problem: Problem, *, start: Any = None, **overrides: Any) -> Optimizer:
    """Rooy's class-based Python tutorial, number for number.

    As in its text, a tie replaces a best. For the numbers of its code, pass `ties="keep"`.
    With `start=point`, every particle begins there.
    """
    if not isinstance(start, Start):
        start = RandomStart(speed=1) if start is None else PointStart(start, speed=1)
    return _assemble(
        problem,
        overrides,
        particles=15,
        rule=Inertia(w=0.5, c1=1.0, c2=2.0),
        start=start,
        ties="replace",
        stopping=Stopping(iterations=30),
    )


def classic(problem: Problem, *, vmax: Speed | None = None, **overrides: Any) -> Optimizer:
    """Kennedy and Eberhart 1995: no damping, so a speed limit holds it together.

    `vmax` defaults to a tenth of the range (our choice). With `topology=Ring()` it is "lbest".
    """
    given = {"vmax": vmax is not None}
    vmax = _range(problem) / 10 if vmax is None else vmax
    return _assemble(
        problem,
        overrides,
        given=given,
        rule=Inertia(w=1.0, c1=2.0, c2=2.0),
        modifiers=[SpeedLimit(vmax)],
        start=RandomStart(speed=vmax),
    )


def asynchronous(problem: Problem, *, vmax: Speed | None = None, **overrides: Any) -> Optimizer:
    """The 1995 rule, one particle at a time, with one r1 and one r2 for the whole particle.

    It has no speed limit unless you give `vmax`. No run is sure to succeed, so make several.
    """
    given = {"vmax": vmax is not None}
    return _assemble(
        problem,
        overrides,
        given=given,
        rule=Inertia(w=1.0, c1=2.0, c2=2.0, per_coordinate=False),
        modifiers=[] if vmax is None else [SpeedLimit(vmax)],
        update=Asynchronous(),
    )


def craziness(
    problem: Problem,
    *,
    probability: float = 0.05,
    redraw: bool = False,
    vmax: Speed | None = None,
    **overrides: Any,
) -> Optimizer:
    """Duvigneau and Praveen: shrinking inertia, random turns and reflecting walls.

    A crazy particle turns, or with `redraw` takes a velocity from U(-vmax, vmax). `vmax` is a
    quarter of the range by default, and also sets the first velocities. All constants are our
    choice.
    """
    given = {"probability": probability != 0.05, "redraw": redraw}
    vmax = _range(problem) / 4 if vmax is None else vmax
    return _assemble(
        problem,
        overrides,
        given=given,
        rule=Inertia(w=ShrinkOnStagnation(1.2, 0.95, 3), c1=2.0, c2=2.0, per_coordinate=False),
        modifiers=[Craziness(probability, vmax if redraw else None)],
        walls=Reflect(),
        start=RandomStart(speed=vmax),
    )


def informants(problem: Problem, *, epsilon: float = 1.0, **overrides: Any) -> Optimizer:
    """Luke's Essentials of Metaheuristics: four forces, random informants and a step size.

    Give the ideal cost as `target` and a time limit as `seconds`.
    """
    given = {"epsilon": epsilon != 1.0}
    return _assemble(
        problem,
        overrides,
        given=given,
        particles=20,
        rule=Informants(),
        topology=RandomInformants(),
        modifiers=[StepSize(epsilon)],
        stopping=Stopping(evaluations=20_000 * _dimensions(problem)),
    )


def constriction(problem: Problem, **overrides: Any) -> Optimizer:
    """Clerc and Kennedy 2002: damping that is derived from the pulls."""
    return _assemble(problem, overrides, rule=Constriction())


def fully_informed(problem: Problem, **overrides: Any) -> Optimizer:
    """Mendes, Kennedy and Neves 2004: both neighbours on a ring pull."""
    return _assemble(problem, overrides, rule=FullyInformed(), topology=Ring())


def bare_bones(problem: Problem, **overrides: Any) -> Optimizer:
    """Kennedy 2003: sample between the two bests, with no velocity."""
    return _assemble(problem, overrides, rule=BareBones())


def quantum(problem: Problem, **overrides: Any) -> Optimizer:
    """Sun, Feng and Xu 2004: a drift and a long-tailed jump."""
    return _assemble(problem, overrides, rule=Quantum(), stopping=Stopping(iterations=1000))


def time_varying(problem: Problem, **overrides: Any) -> Optimizer:
    """Ratnaweera, Halgamuge and Watson 2004: trust yourself early, and the swarm late."""
    rule = Inertia(w=Linear(0.9, 0.4), c1=Linear(2.5, 0.5), c2=Linear(0.5, 2.5))
    return _assemble(problem, overrides, rule=rule, stopping=Stopping(iterations=1000))


def clpso(problem: Problem, *, vmax: Speed | None = None, **overrides: Any) -> Optimizer:
    """Liang, Qin, Suganthan and Baskar 2006: each coordinate follows its own teacher.

    The constants are those of the authors' code, which come closer to the published results than
    those of the paper's text. For the latter, pass `rule=ComprehensiveLearning()`.
    """
    given = {"vmax": vmax is not None}
    vmax = 0.2 * _range(problem) if vmax is None else vmax
    return _assemble(
        problem,
        overrides,
        given=given,
        rule=ComprehensiveLearning(Linear(0.9, 0.2), gap=5, reset=False, lowest=0, steepness=5),
        modifiers=[SpeedLimit(vmax)],
        walls=LetFly(),
        start=RandomStart(speed=vmax),
        update=Asynchronous(),
        stopping=Stopping(iterations=1000),
    )


def spso2007(problem: Problem, **overrides: Any) -> Optimizer:
    """Standard PSO 2007 (Clerc 2012)."""
    return _assemble(
        problem,
        overrides,
        particles=10 + isqrt(4 * _dimensions(problem)),
        rule=Standard2007(),
        topology=AdaptiveRandom(),
        walls=Clamp(velocity_factor=0.0),
        update=Asynchronous(shuffle=True),
    )


def spso2011(problem: Problem, **overrides: Any) -> Optimizer:
    """Standard PSO 2011 (Clerc 2012), which draws from a ball and so favours no axis."""
    return _assemble(
        problem,
        overrides,
        rule=Standard2011(),
        topology=AdaptiveRandom(),
        walls=Clamp(velocity_factor=-0.5),
        start=AimedStart(),
        update=Asynchronous(shuffle=True),
    )


def binary(problem: Problem, *, vmax: Speed = 4.0, **overrides: Any) -> Optimizer:
    """Kennedy and Eberhart 1997: yes-or-no variables, with the velocity as the odds.

    The default `vmax` is our choice.
    """
    given = {"vmax": not (isinstance(vmax, float) and vmax == 4.0)}
    check_instance("problem", problem, Problem)
    for variable in problem.variables:
        if variable != Integer(0, 1) and not (
            isinstance(variable, Choice) and len(variable.values) == 2
        ):
            raise ValueError(
                "Binary PSO needs every variable to be Integer(0, 1), or a Choice of two."
            )
    optimizer: Optimizer = _assemble(
        problem,
        overrides,
        given=given,
        rule=Inertia(w=1.0, c1=2.0, c2=2.0),
        modifiers=[SpeedLimit(vmax), Bits()],
        start=BitStart(speed=vmax),
    )
    if "walls" in overrides and "modifiers" not in overrides:
        optimizer._notes.append("walls had no effect, because a bit never leaves its bounds.")
    return optimizer


def guaranteed_convergence(problem: Problem, **overrides: Any) -> Optimizer:
    """Van den Bergh and Engelbrecht 2002: the leader searches round g, and so never stalls."""
    return _assemble(problem, overrides, rule=GuaranteedConvergence())


def competitive(problem: Problem, **overrides: Any) -> Optimizer:
    """Cheng and Jin 2015: in random pairs, the loser learns from the winner."""
    optimizer: Optimizer = _assemble(problem, overrides, rule=Competitive())
    if optimizer.update == Asynchronous() and "rule" not in overrides:
        optimizer._notes.append(
            "update had no effect, because the pairs are compared before any particle moves."
        )
    return optimizer


def multi_swarm(problem: Problem, **overrides: Any) -> Optimizer:
    """Liang and Suganthan 2005: small groups, which are dealt again and again."""
    stopping = Stopping(iterations=1000)
    return _assemble(problem, overrides, rule=Inertia(), topology=MultiSwarm(), stopping=stopping)


def species(problem: Problem, *, radius: float | None = None, **overrides: Any) -> Optimizer:
    """Li 2004: a flock for each optimum.

    After the run, `optimizer.topology.optima(optimizer.swarm)` lists them.
    """
    given = {"radius": radius is not None}
    return _assemble(
        problem, overrides, given=given, particles=50, rule=Inertia(), topology=Species(radius)
    )


def adaptive(problem: Problem, *, vmax: Speed | None = None, **overrides: Any) -> Optimizer:
    """Zhan, Zhang, Li and Chung 2009: the swarm's shape sets w, c1 and c2."""
    given = {"vmax": vmax is not None}
    vmax = 0.2 * _range(problem) if vmax is None else vmax
    return _assemble(
        problem,
        overrides,
        given=given,
        particles=20,
        rule=Adaptive(),
        modifiers=[SpeedLimit(vmax)],
        stopping=Stopping(iterations=1000),
    )


def recommended(problem: Problem, **overrides: Any) -> Optimizer:
    """The recipe behind `minimize`: learned axes, local searches and restarts.

    For several objectives it is that of `pareto`: a small swarm, and children of its archive.
    """
    dimensions, discrete = _dimensions(problem), problem.size < inf
    cache = "checked" if discrete else False
    if problem._several:
        size = max(20, len(read_guesses(problem, overrides.get("x0"), inf)))  # as from a front
        parts: dict[str, Any] = {
            "particles": size,
            "rule": Breeding(),
            "careful": True,
            "cache": cache,
        }
        return _assemble(problem, overrides, ParetoOptimizer, **parts)
    polish: list[LocalSearch] = []
    if any(isinstance(variable, Permutation) for variable in problem.variables):
        polish.append(Reorder())
    if not discrete:
        polish.append(QuasiNewton())
    # Keys and bits have no slanted valleys, so there is nothing to learn from them.
    slanted = any(
        type(v) is not Permutation and getattr(v, "count", inf) > 2 for v in problem.variables
    )
    flight = LearnedAxes(rate=0.15) if slanted else LearnedAxes(max_dimensions=0)
    rule = Restarts(
        flight,
        opening=[] if discrete else [QuasiNewton()],
        escort=[QuadraticModel()] if slanted and not discrete else [],
        scout=[*polish, CoordinateSweep(), *polish],
        polish=[*polish, Census()] if discrete else polish,
        hops=8,
    )
    if overrides.get("noisy"):  # a local search would chase the noise
        rule = Restarts(flight)
    return _assemble(
        problem,
        overrides,
        particles=min(10 + 2 * dimensions, 60),
        rule=rule,
        topology=Ring(4),
        walls=Approach(),
        cache=cache,
        final_share=0.1,
    )


def smpso(problem: Problem, **overrides: Any) -> ParetoOptimizer:
    """Nebro et al. 2009, for several objectives: guides from an archive, and a little mutation."""
    return _assemble(
        problem,
        overrides,
        ParetoOptimizer,
        particles=100,
        rule=SpeedConstrained(),
        modifiers=[SpeedLimit(_range(problem) / 2)],
        walls=Turbulence(),
        start=RandomStart(speed=0),
        stopping=Stopping(evaluations=25_000),
    )


PARETO: Mapping[str, Callable[..., Optimizer]] = {"smpso": smpso, "recommended": recommended}
ALL: Mapping[str, Callable[..., Optimizer]] = {
    preset.__name__: preset
    for preset in (
        *(textbook, tutorial, classic, asynchronous, craziness, informants),
        *(constriction, fully_informed, bare_bones, quantum, time_varying, clpso),
        *(spso2007, spso2011, binary, guaranteed_convergence, competitive, multi_swarm),
        *(species, adaptive, recommended),
    )
}


def get(name: str) -> Callable[..., Optimizer]:
    """The preset with this name."""
    if name not in (known := {**ALL, **PARETO}):
        raise ValueError(f"There is no preset {name!r}. {suggest(name, known)}")
    return known[name]


def __getattr__(name: str) -> Any:
    raise AttributeError(f"There is no preset {name!r}. {suggest(name, [*ALL, *PARETO])}")


def _dimensions(problem: Problem) -> int:
    check_instance("problem", problem, Problem)
    return problem.dimensions


def _range(problem: Problem) -> Vector:
    check_instance("problem", problem, Problem)
    return problem.high - problem.low


def _assemble(
    problem: Problem,
    overrides: Mapping[str, Any],
    maker: type[Made] = Optimizer,  # type: ignore[assignment]
    given: Mapping[str, bool] | None = None,
    final_share: float = 0.0,
    **parts: Any,
) -> Made:
    """Hand each override to its owner: the optimizer, its stopping or its rule.

    `given` says, for each of the preset's own keywords, whether the user has set it.
    """
    check_instance("problem", problem, Problem)
    if problem._several and maker is Optimizer:
        raise TypeError(f"This preset takes one objective. For several, use {' or '.join(PARETO)}.")
    if not problem._several and maker is not Optimizer:
        raise TypeError("This preset takes several objectives: use pareto, or a ParetoProblem.")
    if problem._several and overrides.get("noisy"):
        raise ValueError("noisy=True needs a single cost. Average a few samples in the objective.")

    own_names = [*_settings(maker), *_settings(Stopping), "noisy"]
    parts = {"stopping": Stopping(), **parts, **_among(overrides, _settings(maker))}
    check_instance("rule", parts["rule"], VelocityRule)
    check_instance("stopping", parts["stopping"], Stopping)
    outer = parts["rule"]
    rule = outer.rule if isinstance(outer, Restarts) else outer
    rule_settings = _settings(type(rule))
    rule_names = [name for name in rule_settings if name not in own_names]
    for name in overrides:
        if name not in rule_names and name not in own_names:
            ours = name not in FOREIGN
            owner = f"This preset, whose rule is {type(rule).__name__}," if ours else "swarmlab"
            advice = suggest(name, [*rule_names, *own_names])
            raise UnknownSetting(f"{owner} has no setting {name!r}. {advice}", name)
        if name != "rule" and name in own_names and name in rule_settings:
            warn(
                f"{name} is a setting of both the run and {type(rule).__name__}. It was given to "
                f"the run only. To change the rule, write rule={type(rule).__name__}({name}=...)."
            )
    if changes := _among(overrides, rule_names):
        rule = with_changes(rule, changes)
        parts["rule"] = with_changes(outer, {"rule": rule}) if isinstance(outer, Restarts) else rule
    stopping = Stopping(**_among(overrides, _settings(Stopping)))
    parts["stopping"] = override(parts["stopping"], stopping)
    if overrides.get("noisy"):
        if overrides.get("cache") or "swarm_type" in overrides:
            raise ValueError("noisy=True has its own swarm_type, and no cache: drop those.")
        resampling = Resampling(parts["rule"], final_share=final_share)
        parts.update(rule=resampling, swarm_type=NoisySwarm, cache=False)
    optimizer = maker(problem, **parts)
    if "topology" not in overrides:
        optimizer._usual_topology = optimizer.topology
    for name, is_given in (given or {}).items():
        part = "topology" if name == "radius" else "modifiers"
        if is_given and part in overrides:
            optimizer._notes.append(
                f"{name} was not given to the {part}, because {part}= has replaced the preset's "
                f"own. Set {name} in your own {part} instead."
            )
    return optimizer


def _among(overrides: Mapping[str, Any], names: Iterable[str]) -> dict[str, Any]:
    return {name: overrides[name] for name in names if name in overrides}


def _settings(kind: type) -> list[str]:
    return [name for name in setting_names(kind) if name != "problem"]
