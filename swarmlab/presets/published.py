"""Defines the presets that follow a publication.

A preset is a function that returns an optimizer for one variant of PSO. Most docstrings here begin
with the authors of the variant, and docs/algorithms.md has the full sources. Most variants change
something in these two equations:

    v <- w v + c1 r1 (p - x) + c2 r2 (g - x)
    x <- x + v

Here x is the position, v the velocity, w the inertia weight, and r1 and r2 are random numbers. p is
the personal best, which is the best position that the particle has found. g is the guide, which is
the best p among the particle's neighbours. The topology says who those neighbours are: all
particles in a star, and the two next to it in a ring. Velocity clamping keeps each coordinate of v
between -vmax and vmax. A variable's range is the distance between its bounds.
"""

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
    """The usual PSO: it has an inertia weight, and every particle follows the global best.

    A particle that leaves the bounds is put back on the bound. This preset returns the same
    optimizer as `Optimizer(problem)`.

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
    """Rooy's Python tutorial: the usual PSO, with w = 0.5, c1 = 1, c2 = 2 and 15 particles.

    The settings are exactly those of the tutorial. As its text says, a new position that is equally
    good replaces a best position. But the tutorial's code keeps the old position. To get the same
    numbers as that code, pass `ties="keep"`.

    Args:
        problem: The problem to solve.
        start: A point at which every particle begins, or a `Start` object that chooses the first
            positions. Default: random positions.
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
    """Kennedy and Eberhart 1995: the original PSO has w = 1, so it needs velocity clamping.

    With `topology=Ring()`, each particle follows the best of its neighbours on a ring. That version
    is known as "lbest", for "local best".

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
    """The original PSO of 1995, but each particle is evaluated before the next one moves.

    So a particle can follow a new best position at once. In each move, all coordinates share the
    same r1 and r2. With w = 1 this swarm does not settle at a point, so make several runs and keep
    the best result.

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
    """Duvigneau and Praveen: particles sometimes turn in a random direction, and w shrinks.

    The inertia weight w shrinks whenever the global best stops improving. A particle that reaches a
    bound bounces back. The constants were chosen for swarmlab, and are not from the publication.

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
    """Luke's Essentials of Metaheuristics: each particle has random neighbours, its informants.

    The velocity equation has a fourth term, which pulls towards the best of the whole swarm. Its
    weight `delta` is 0 unless you set it. To stop at a known best cost, give that cost as `target`.
    To stop after some time, give `seconds`.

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
    """Clerc and Kennedy 2002: the new velocity is multiplied by a factor of about 0.73.

    This constriction factor is computed from c1 and c2. It takes the place of the inertia weight,
    and keeps the velocities from growing without limit.

    Args:
        problem: The problem to solve.
        overrides: Settings that replace those of the preset, such as `seed=0`.
    """
    return build(problem, {"rule": Constriction()}, **overrides)


def fully_informed(problem: Problem, **overrides: Unpack[Overrides]) -> Optimizer:
    """Mendes, Kennedy and Neves 2004: a particle is pulled by both its neighbours on a ring.

    It moves towards the personal bests of both, and not only towards the better one.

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
    """Kennedy 2003: there is no velocity, and each new position is random, near p and g.

    Each coordinate comes from a normal distribution with the mean (p + g) / 2 and the standard
    deviation |p - g|.

    Args:
        problem: The problem to solve.
        overrides: Settings that replace those of the preset, such as `seed=0`.
    """
    return build(problem, {"rule": BareBones()}, **overrides)


def quantum(problem: Problem, **overrides: Unpack[Overrides]) -> Optimizer:
    """Sun, Feng and Xu 2004: a particle moves to a point between p and g, plus a random jump.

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
    """Ratnaweera, Halgamuge and Watson 2004: w and c1 decrease during the run, and c2 increases.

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

    In this comprehensive learning PSO, each coordinate is pulled towards the personal best of one
    chosen particle, and there is no g. The constants are those of the authors' code, which come
    closer to the published results than those in the paper. For the paper's constants, pass
    `rule=ComprehensiveLearning()`.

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
    """Standard PSO 2007 (Clerc 2012): a reference version in which neighbours are random.

    Researchers use it as a baseline for new variants. The particles move one at a time, in a random
    order.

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
    """Standard PSO 2011 (Clerc 2012): its moves do not favour the directions of the axes.

    Each particle is pulled towards a random point in a ball, whose centre depends on x, p and g.
    A ball looks the same from every direction, so rotating the problem does not change how the rule
    behaves.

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
    """Van den Bergh and Engelbrecht 2002: the best particle searches near the global best.

    It tries random points there. In the usual PSO that particle can stop moving, because x, p and g
    are all the same point.

    Args:
        problem: The problem to solve.
        overrides: Settings that replace those of the preset, such as `seed=0`.
    """
    return build(problem, {"rule": GuaranteedConvergence()}, **overrides)


def competitive(problem: Problem, **overrides: Unpack[Overrides]) -> Optimizer:
    """Cheng and Jin 2015: particles form random pairs, and the worse moves towards the better.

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
    """Liang and Suganthan 2005: particles work in small random groups, which change often.

    Each particle follows the best of its own group. New groups are formed every 5 iterations.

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
    """Li 2004: the swarm splits into groups, so that it can find several optima in one run.

    Each group is called a species. It consists of particles whose personal bests are close to the
    best one in the group.

    After the run, `optimizer.topology.optima(optimizer.swarm)` lists the optima.

    Args:
        problem: The problem to solve.
        radius: The largest distance from the best member of a group to another member. It should
            be less than the distance between two optima.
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
    """Nebro et al. 2009: for several objectives, particles follow the best trade-offs so far.

    Those points are kept in a list called the archive, and each g is chosen from that list. Some
    particles also get a small random change of position, which is called a mutation. The name means
    speed-constrained multi-objective PSO.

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
    """Return the distance between the lower and the upper bound of each coordinate."""
    check_instance("problem", problem, Problem)
    return problem.high - problem.low
