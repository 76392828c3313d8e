"""The presets that follow a publication. docs/algorithms.md has their equations and sources."""

from __future__ import annotations

from math import isqrt
from typing import TYPE_CHECKING, Any, cast

from ..checks import check_instance
from ..core import Asynchronous, Clamp, Inertia, Optimizer, Ring, Start
from ..fronts import ParetoOptimizer, SpeedConstrained, Turbulence
from ..parts import (
    Adaptive,
    AdaptiveRandom,
    AimedStart,
    BareBones,
    Bits,
    BitStart,
    Competitive,
    ComprehensiveLearning,
    Constriction,
    Craziness,
    FullyInformed,
    GuaranteedConvergence,
    Informants,
    LetFly,
    Linear,
    MultiSwarm,
    PointStart,
    Quantum,
    RandomInformants,
    RandomStart,
    Reflect,
    ShrinkOnStagnation,
    Species,
    SpeedLimit,
    Standard2007,
    Standard2011,
    StepSize,
)
from ..parts.draws import Speed
from ..problem import Choice, Integer, Problem, Stopping
from ..vector import Vector
from .building import build, note_if_replaced, note_no_effect
from .keywords import Overrides, OverridesExceptStart, Unpack

if TYPE_CHECKING:

    class _OptimizerWithSpecies(Optimizer):
        """Tells a type checker that `optimizer.topology.optima` exists."""

        topology: Species

else:
    _OptimizerWithSpecies = Optimizer


def textbook(problem: Problem, **overrides: Unpack[Overrides]) -> Optimizer:
    """The same as `Optimizer(problem)`: an inertia weight, the star topology, and clamping.

    Args:
        problem: The problem to solve.
        overrides: Settings that replace those of the preset, such as `seed=0`.

    Example:
        >>> from swarmlab import functions, presets
        >>> optimizer = presets.textbook(functions.sphere.problem(), w=0.5, iterations=50, seed=0)
        >>> optimizer.run().best_cost < 1e-6
        True
    """
    return build(problem, {"rule": Inertia()}, **overrides)


def tutorial(
    problem: Problem, *, start: Any = None, **overrides: Unpack[OverridesExceptStart]
) -> Optimizer:
    """Rooy's class-based Python tutorial, with exactly its numbers.

    As in the text of that tutorial, an equally good position replaces a best one. For the numbers
    of its code, pass `ties="keep"`.

    Args:
        problem: The problem to solve.
        start: A point at which every particle begins, or a `Start`. Default: random positions.
        overrides: Settings that replace those of the preset, such as `seed=0`.
    """
    if start is None:
        start = RandomStart(speed=1)
    elif not isinstance(start, Start):
        start = PointStart(start, speed=1)
    choices = {
        "particles": 15,
        "rule": Inertia(w=0.5, c1=1.0, c2=2.0),
        "start": start,
        "ties": "replace",
        "stopping": Stopping(iterations=30),
    }
    return build(problem, choices, **overrides)


def classic(
    problem: Problem, *, vmax: Speed | None = None, **overrides: Unpack[Overrides]
) -> Optimizer:
    """Kennedy and Eberhart 1995: no inertia weight, so it needs velocity clamping.

    With `topology=Ring()` it is the "lbest" version.

    Args:
        problem: The problem to solve.
        vmax: The largest speed, as one number or one for each variable.
            Default: a tenth of each variable's range, which is our choice.
        overrides: Settings that replace those of the preset, such as `seed=0`.

    Example:
        >>> from swarmlab import functions, presets
        >>> optimizer = presets.classic(functions.sphere.problem(), vmax=2, seed=0)
        >>> optimizer.run(iterations=100).best_cost < 0.01
        True
    """
    limit = _widths(problem) / 10 if vmax is None else vmax
    choices = {
        "rule": Inertia(w=1.0, c1=2.0, c2=2.0),
        "modifiers": [SpeedLimit(limit)],
        "start": RandomStart(speed=limit),
    }
    optimizer = build(problem, choices, **overrides)
    if vmax is not None:
        note_if_replaced(optimizer, "vmax", "modifiers", overrides)
    return optimizer


def asynchronous(
    problem: Problem, *, vmax: Speed | None = None, **overrides: Unpack[Overrides]
) -> Optimizer:
    """The rule of 1995, one particle at a time, with the same r1 and r2 for all coordinates.

    This swarm does not converge, so make several runs and keep the best.

    Args:
        problem: The problem to solve.
        vmax: The largest speed, as one number or one for each variable.
            Default: no limit.
        overrides: Settings that replace those of the preset, such as `seed=0`.
    """
    choices = {
        "rule": Inertia(w=1.0, c1=2.0, c2=2.0, per_coordinate=False),
        "modifiers": [] if vmax is None else [SpeedLimit(vmax)],
        "update": Asynchronous(),
    }
    optimizer = build(problem, choices, **overrides)
    if vmax is not None:
        note_if_replaced(optimizer, "vmax", "modifiers", overrides)
    return optimizer


def craziness(
    problem: Problem,
    *,
    probability: float = 0.05,
    redraw: bool = False,
    vmax: Speed | None = None,
    **overrides: Unpack[Overrides],
) -> Optimizer:
    """Duvigneau and Praveen: a shrinking inertia weight, random turns and reflecting walls.

    All the constants are our choice.

    Args:
        problem: The problem to solve.
        probability: The chance that a move gets a random direction. Default: 0.05.
        redraw: Whether such a move also gets a random speed, up to `vmax`. Default: False.
        vmax: The largest random speed, which also applies to the first velocities.
            Default: a quarter of each variable's range.
        overrides: Settings that replace those of the preset, such as `seed=0`.
    """
    limit = _widths(problem) / 4 if vmax is None else vmax
    inertia_weight = ShrinkOnStagnation(1.2, 0.95, 3)
    choices = {
        "rule": Inertia(w=inertia_weight, c1=2.0, c2=2.0, per_coordinate=False),
        "modifiers": [Craziness(probability, limit if redraw else None)],
        "walls": Reflect(),
        "start": RandomStart(speed=limit),
    }
    optimizer = build(problem, choices, **overrides)
    if probability != 0.05:
        note_if_replaced(optimizer, "probability", "modifiers", overrides)
    if redraw:
        note_if_replaced(optimizer, "redraw", "modifiers", overrides)
    return optimizer


def informants(
    problem: Problem, *, epsilon: float = 1.0, **overrides: Unpack[Overrides]
) -> Optimizer:
    """Luke's Essentials of Metaheuristics: four forces, random neighbours and a step size.

    Give the ideal cost as `target`, and a time limit as `seconds`.

    Args:
        problem: The problem to solve.
        epsilon: The step size, as in x <- x + epsilon v. Default: 1.
        overrides: Settings that replace those of the preset, such as `seed=0`.
    """
    choices = {
        "particles": 20,
        "rule": Informants(),
        "topology": RandomInformants(),
        "modifiers": [StepSize(epsilon)],
        "stopping": Stopping(evaluations=20_000 * len(_widths(problem))),
    }
    optimizer = build(problem, choices, **overrides)
    if epsilon != 1.0:
        note_if_replaced(optimizer, "epsilon", "modifiers", overrides)
    return optimizer


def constriction(problem: Problem, **overrides: Unpack[Overrides]) -> Optimizer:
    """Clerc and Kennedy 2002: a constriction factor that is computed from c1 and c2.

    Args:
        problem: The problem to solve.
        overrides: Settings that replace those of the preset, such as `seed=0`.
    """
    return build(problem, {"rule": Constriction()}, **overrides)


def fully_informed(problem: Problem, **overrides: Unpack[Overrides]) -> Optimizer:
    """Mendes, Kennedy and Neves 2004: both neighbours on a ring pull, not only the better one.

    Args:
        problem: The problem to solve.
        overrides: Settings that replace those of the preset, such as `seed=0`.
    """
    choices = {
        "rule": FullyInformed(),
        "topology": Ring(),
    }
    return build(problem, choices, **overrides)


def bare_bones(problem: Problem, **overrides: Unpack[Overrides]) -> Optimizer:
    """Kennedy 2003: no velocity. The new position is drawn at random around p and g.

    Args:
        problem: The problem to solve.
        overrides: Settings that replace those of the preset, such as `seed=0`.
    """
    return build(problem, {"rule": BareBones()}, **overrides)


def quantum(problem: Problem, **overrides: Unpack[Overrides]) -> Optimizer:
    """Sun, Feng and Xu 2004: a move to a point between p and g, plus a random jump.

    Args:
        problem: The problem to solve.
        overrides: Settings that replace those of the preset, such as `seed=0`.
    """
    choices = {
        "rule": Quantum(),
        "stopping": Stopping(iterations=1000),
    }
    return build(problem, choices, **overrides)


def time_varying(problem: Problem, **overrides: Unpack[Overrides]) -> Optimizer:
    """Ratnaweera, Halgamuge and Watson 2004: w and c1 fall during the run, and c2 rises.

    Args:
        problem: The problem to solve.
        overrides: Settings that replace those of the preset, such as `seed=0`.
    """
    choices = {
        "rule": Inertia(w=Linear(0.9, 0.4), c1=Linear(2.5, 0.5), c2=Linear(0.5, 2.5)),
        "stopping": Stopping(iterations=1000),
    }
    return build(problem, choices, **overrides)


def clpso(
    problem: Problem, *, vmax: Speed | None = None, **overrides: Unpack[Overrides]
) -> Optimizer:
    """Liang, Qin, Suganthan and Baskar 2006: each coordinate may follow a different particle.

    The constants are those of the authors' code, which come closer to the published results than
    those in the paper. For the paper's constants, pass `rule=ComprehensiveLearning()`.

    Args:
        problem: The problem to solve.
        vmax: The largest speed, as one number or one for each variable.
            Default: a fifth of each variable's range.
        overrides: Settings that replace those of the preset, such as `seed=0`.
    """
    limit = 0.2 * _widths(problem) if vmax is None else vmax
    choices = {
        "rule": ComprehensiveLearning(Linear(0.9, 0.2), gap=5, reset=False, lowest=0, steepness=5),
        "modifiers": [SpeedLimit(limit)],
        "walls": LetFly(),
        "start": RandomStart(speed=limit),
        "update": Asynchronous(),
        "stopping": Stopping(iterations=1000),
    }
    optimizer = build(problem, choices, **overrides)
    if vmax is not None:
        note_if_replaced(optimizer, "vmax", "modifiers", overrides)
    return optimizer


def spso2007(problem: Problem, **overrides: Unpack[Overrides]) -> Optimizer:
    """Standard PSO 2007, as described by Clerc 2012.

    Args:
        problem: The problem to solve.
        overrides: Settings that replace those of the preset, such as `seed=0`.
    """
    dimensions = len(_widths(problem))
    choices = {
        "particles": 10 + isqrt(4 * dimensions),
        "rule": Standard2007(),
        "topology": AdaptiveRandom(),
        "walls": Clamp(velocity_factor=0.0),
        "update": Asynchronous(shuffle=True),
    }
    return build(problem, choices, **overrides)


def spso2011(problem: Problem, **overrides: Unpack[Overrides]) -> Optimizer:
    """Standard PSO 2011 (Clerc 2012), which behaves the same if the problem is rotated.

    Args:
        problem: The problem to solve.
        overrides: Settings that replace those of the preset, such as `seed=0`.
    """
    choices = {
        "rule": Standard2011(),
        "topology": AdaptiveRandom(),
        "walls": Clamp(velocity_factor=-0.5),
        "start": AimedStart(),
        "update": Asynchronous(shuffle=True),
    }
    return build(problem, choices, **overrides)


def binary(problem: Problem, *, vmax: Speed = 4.0, **overrides: Unpack[Overrides]) -> Optimizer:
    """Kennedy and Eberhart 1997: each variable is a bit, and v sets the probability of a 1.

    Args:
        problem: The problem to solve.
        vmax: The largest speed, as one number or one for each variable.
            Default: 4, which is our choice.
        overrides: Settings that replace those of the preset, such as `seed=0`.
    """
    check_instance("problem", problem, Problem)
    for variable in problem.variables:
        is_choice_of_two = isinstance(variable, Choice) and len(variable.values) == 2
        if variable != Integer(0, 1) and not is_choice_of_two:
            raise ValueError(
                "Binary PSO needs every variable to be Integer(0, 1), or a Choice of two."
            )
    choices = {
        "rule": Inertia(w=1.0, c1=2.0, c2=2.0),
        "modifiers": [SpeedLimit(vmax), Bits()],
        "start": BitStart(speed=vmax),
    }
    optimizer = build(problem, choices, **overrides)
    if not (isinstance(vmax, float) and vmax == 4.0):
        note_if_replaced(optimizer, "vmax", "modifiers", overrides)
    if "walls" in overrides and "modifiers" not in overrides:
        note_no_effect(optimizer, "walls had no effect, because a bit never leaves its bounds.")
    return optimizer


def guaranteed_convergence(problem: Problem, **overrides: Unpack[Overrides]) -> Optimizer:
    """Van den Bergh and Engelbrecht 2002: the best particle keeps searching near its best.

    Args:
        problem: The problem to solve.
        overrides: Settings that replace those of the preset, such as `seed=0`.
    """
    return build(problem, {"rule": GuaranteedConvergence()}, **overrides)


def competitive(problem: Problem, **overrides: Unpack[Overrides]) -> Optimizer:
    """Cheng and Jin 2015: particles form random pairs, and the worse learns from the better.

    Args:
        problem: The problem to solve.
        overrides: Settings that replace those of the preset, such as `seed=0`.
    """
    optimizer = build(problem, {"rule": Competitive()}, **overrides)
    if optimizer.update == Asynchronous() and "rule" not in overrides:
        note_no_effect(
            optimizer,
            "update had no effect, because the pairs are compared before any particle moves.",
        )
    return optimizer


def multi_swarm(problem: Problem, **overrides: Unpack[Overrides]) -> Optimizer:
    """Liang and Suganthan 2005: small groups, which are formed again at random every few steps.

    Args:
        problem: The problem to solve.
        overrides: Settings that replace those of the preset, such as `seed=0`.
    """
    choices = {
        "rule": Inertia(),
        "topology": MultiSwarm(),
        "stopping": Stopping(iterations=1000),
    }
    return build(problem, choices, **overrides)


def species(
    problem: Problem, *, radius: float | None = None, **overrides: Unpack[Overrides]
) -> _OptimizerWithSpecies:
    """Li 2004: the swarm splits into groups, each of which finds a different optimum.

    After the run, `optimizer.topology.optima(optimizer.swarm)` lists the optima.

    Args:
        problem: The problem to solve.
        radius: How far a group reaches. It should be less than the distance between two optima.
            Default: a sixth of the diagonal of the search space.
        overrides: Settings that replace those of the preset, such as `seed=0`.
    """
    choices = {
        "particles": 50,
        "rule": Inertia(),
        "topology": Species(radius),
    }
    optimizer = build(problem, choices, **overrides)
    if radius is not None:
        note_if_replaced(optimizer, "radius", "topology", overrides)
    return cast("_OptimizerWithSpecies", optimizer)


def adaptive(
    problem: Problem, *, vmax: Speed | None = None, **overrides: Unpack[Overrides]
) -> Optimizer:
    """Zhan, Zhang, Li and Chung 2009: w, c1 and c2 depend on how the swarm is spread out.

    Args:
        problem: The problem to solve.
        vmax: The largest speed, as one number or one for each variable.
            Default: a fifth of each variable's range.
        overrides: Settings that replace those of the preset, such as `seed=0`.
    """
    limit = 0.2 * _widths(problem) if vmax is None else vmax
    choices = {
        "particles": 20,
        "rule": Adaptive(),
        "modifiers": [SpeedLimit(limit)],
        "stopping": Stopping(iterations=1000),
    }
    optimizer = build(problem, choices, **overrides)
    if vmax is not None:
        note_if_replaced(optimizer, "vmax", "modifiers", overrides)
    return optimizer


def smpso(problem: Problem, **overrides: Unpack[Overrides]) -> ParetoOptimizer:
    """Nebro et al. 2009, for several objectives: guides from an archive, and some mutation.

    Args:
        problem: The problem to solve.
        overrides: Settings that replace those of the preset, such as `seed=0`.
    """
    choices = {
        "particles": 100,
        "rule": SpeedConstrained(),
        "modifiers": [SpeedLimit(_widths(problem) / 2)],
        "walls": Turbulence(),
        "start": RandomStart(speed=0),
        "stopping": Stopping(evaluations=25_000),
        "front_size": 100,
    }
    return cast(ParetoOptimizer, build(problem, choices, **overrides))


def _widths(problem: Problem) -> Vector:
    """The distance between the two bounds of each coordinate."""
    check_instance("problem", problem, Problem)
    return problem.high - problem.low
