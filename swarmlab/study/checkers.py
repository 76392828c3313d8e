"""Looks for common mistakes in a velocity rule or a topology that you have written.

Call `check_rule` or `check_topology` from a test or from your own program.

A rule computes the move of each particle. It returns the move as named vectors, such as "inertia"
and "social", which are called forces. A topology says which particles are neighbours. Rules and
topologies are both called parts. The objective is the function that is optimized.
"""

from __future__ import annotations

import random
import sys
from collections.abc import Callable, Sequence
from functools import partial
from math import cos
from typing import Any, cast

from attrs import define

from ..checks import check_instance
from ..core import Optimizer, Particle, Ring, Start, Swarm, Topology, Update, VelocityRule
from ..problem import Problem, Stopping
from ..vector import Vector
from .watched import (
    HOW_TO_RETURN_FORCES,
    WatchedRule,
    WatchedSwarm,
    WatchedTopology,
    fail,
    watched_problem,
)

_SIZES = ((2, 10), (1, 7), (5, 12), (3, 25))  # The dimensions and the particles of each test.
_BOUNDS = (-4, 6)
_ITERATIONS = 12

# To test the order of the moves, one of the particles 0, 1 and 2 moves between these two groups.
_EARLY_PARTICLES = range(3, 15)
_LATE_PARTICLES = range(15, 25)


def check_rule(
    rule: VelocityRule, *, problem: Problem | None = None, start: Start | None = None
) -> None:
    """Run a rule on a few small problems, and look for common mistakes.

    It finds these mistakes:

    - The forces are not named vectors of the right length, or a value is not finite.
    - The rule changes a particle or the swarm.
    - It calls the objective itself, so that the evaluation is not counted.
    - It uses a global random generator, or it keeps state from one run to the next.
    - It moves differently when it maximizes -f than when it minimizes f.
    - It needs particle 0 to move first.

    Args:
        rule: The rule to check.
        problem: The problem to run on, if the rule needs a special kind, such as a tour. Default:
            four built-in problems with 1 to 5 continuous variables.
        start: The first positions and velocities, if the rule needs special ones. Default:
            `Start()`, which is random.

    Raises:
        AssertionError: At the first mistake. The message says how to fix it.

    Example:
        >>> from swarmlab import VelocityRule, check_rule
        >>> class Social(VelocityRule):
        ...     def forces(self, particle, context):
        ...         (r,) = context.random_vectors(1)
        ...         social = 1.5 * r * (context.guide - particle.position)
        ...         return {"inertia": 0.7 * particle.velocity, "social": social}
        >>> check_rule(Social())  # It finds no mistake, so it prints nothing.
    """
    _check_arguments(rule, VelocityRule, problem)

    def make_parts() -> dict[str, Any]:
        return {"rule": WatchedRule(rule), "topology": Ring(2)}

    setup = _Setup(make_parts, problem, start)
    _check_runs(rule, setup)
    _check_order_of_moves(rule, setup)


def check_topology(
    topology: Topology, *, problem: Problem | None = None, start: Start | None = None
) -> None:
    """Run a topology on a few small problems, and look for common mistakes.

    It finds these mistakes:

    - A particle has no neighbours, or a neighbour is not a valid index.
    - The topology changes a particle or the swarm.
    - It calls the objective itself, so that the evaluation is not counted.
    - It gives two different runs with the same seed.
    - It gives a different run when it maximizes -f than when it minimizes f.

    Args:
        topology: The topology to check.
        problem: The problem to run on, if the topology needs a special kind. Default: four
            built-in problems with 1 to 5 continuous variables.
        start: The first positions and velocities, if the topology needs special ones. Default:
            `Start()`, which is random.

    Raises:
        AssertionError: At the first mistake. The message says how to fix it.
    """
    _check_arguments(topology, Topology, problem)

    def make_parts() -> dict[str, Any]:
        return {"topology": WatchedTopology(topology)}

    _check_runs(topology, _Setup(make_parts, problem, start))


def _check_arguments(part: object, expected_class: type, problem: Problem | None) -> None:
    try:
        check_instance("The check", part, expected_class)
    except TypeError as error:
        raise AssertionError(str(error)) from None
    if problem is not None:
        check_instance("problem", problem, Problem)


@define
class _Setup:
    """Makes the optimizers on which a part is tested.

    `problem` and `start` (which sets the first positions and velocities) come from the user. If
    either is None, a built-in one is used in its place.
    """

    make_parts: Callable[[], dict[str, Any]]
    problem: Problem | None
    start: Start | None

    def make_optimizer(self, dimensions: int, particles: int, negated: bool = False) -> Optimizer:
        problem = self.problem or Problem(_multimodal_function, [_BOUNDS] * dimensions)
        optimizer = Optimizer(
            watched_problem(problem, negated),
            particles=particles,
            start=self.start or Start(),
            swarm_type=WatchedSwarm,
            stopping=Stopping(_ITERATIONS),
            seed=0,
            **self.make_parts(),
        )
        cast(WatchedSwarm, optimizer.swarm).has_built_in_problem = self.problem is None
        return optimizer


def _multimodal_function(x: Vector) -> float:
    """Return the value of a function with many local minima, which the checks use by default."""
    return sum(value * value - 3 * cos(3 * value) for value in x)


def _check_runs(part: object, setup: _Setup) -> None:
    """Run the part on several sizes of problem and swarm, and raise an error at the first mistake.

    The particles must move, and no global random generator may be used. The same seed must give the
    same run, and maximizing -f must give the same run as minimizing f.
    """
    for dimensions, particles in _SIZES:
        make_optimizer = partial(setup.make_optimizer, dimensions, particles)
        random_states = _global_random_states()
        optimizer = make_optimizer()
        points = _visited_points(optimizer)
        if optimizer.evaluations <= particles:
            fail(part, "returned no forces, so no particle moves", HOW_TO_RETURN_FORCES)
        if _global_random_states() != random_states:
            fail(
                part,
                "draws from a global random generator, so a seed cannot repeat its runs",
                "Use context.random_vectors or context.rng in a rule, and swarm.rng in a topology.",
            )
        if _visited_points(make_optimizer()) != points:
            fail(
                part,
                "gave two different runs with the same seed. Either its state leaks from one run "
                "into the next, or it has a random generator of its own",
                "Store its state in swarm.memory(self), which is new for each run, and not on "
                "self. Draw random numbers only from swarm.rng.",
            )
        if _visited_points(make_optimizer(negated=True)) != points:
            fail(
                part,
                "moves differently when it maximizes -f than when it minimizes f",
                "Do not compare costs directly. Use swarm.rank for personal bests, as in "
                "min(swarm, key=swarm.rank), and swarm.rank_now for positions and trials.",
            )


def _visited_points(optimizer: Optimizer) -> list[Vector]:
    """Run the optimizer, and return the positions of all particles in all iterations.

    The list also has any extra points that the rule asked to evaluate.
    """
    points: list[Vector] = []

    def collect(optimizer: Optimizer) -> None:
        points.extend(particle.position for particle in optimizer.swarm)
        points.extend(trial.position for trial in optimizer.swarm.trials)

    optimizer.observers.append(collect)
    optimizer.run()
    return points


def _global_random_states() -> list[Any]:
    """Return the states of Python's and NumPy's global random generators.

    If the states are different after a run, then the run took random numbers from a global one.
    """
    states: list[Any] = [random.getstate()]
    numpy = sys.modules.get("numpy")
    if numpy is not None:
        _, keys, *rest = numpy.random.get_state()
        states.append((keys.tobytes(), rest))
    return states


def _check_order_of_moves(rule: VelocityRule, setup: _Setup) -> None:
    """Raise an error if the rule works correctly only when particle 0 moves first.

    The forces on some other particles are computed after the turn of particle 0, 1 or 2. The check
    fails if only particle 0 makes a difference, or if the new order causes an error.
    """
    mistake = "needs particle 0 to move first, but an asynchronous update may use another order"
    fix = "Put the work that is needed once in each iteration into prepare(self, swarm)."
    for iteration in (1, 2, 3):
        try:
            after_0 = _forces_after_turn_of(0, iteration, setup)
            after_1 = _forces_after_turn_of(1, iteration, setup)
            after_2 = _forces_after_turn_of(2, iteration, setup)
        except AssertionError as error:
            fail(rule, f"{mistake}. In another order, it raised {error.__cause__!r}", fix)
        only_0_is_special = after_0 != after_1 and after_1 == after_2
        if only_0_is_special:
            fail(rule, mistake, fix)


def _forces_after_turn_of(index: int, iteration: int, setup: _Setup) -> list[dict[str, Vector]]:
    """Return the forces on particles 15 to 24, when particle `index` has its turn before them.

    A new swarm first takes `iteration` normal steps. In the next step, the rule computes forces
    only for particles 3 to 14, then for particle `index`, and then for particles 15 to 24.
    """
    dimensions, particles = _SIZES[-1]
    optimizer = setup.make_optimizer(dimensions, particles)
    for _ in range(iteration):
        optimizer.step()

    collected_forces: list[dict[str, Vector]] = []
    cast(WatchedRule, optimizer.rule).collected_forces = collected_forces
    # A rule may do extra work for whichever particle is first. The early particles trigger that.
    optimizer.update = _FixedOrder([*_EARLY_PARTICLES, index, *_LATE_PARTICLES])
    optimizer.step()
    return collected_forces[-len(_LATE_PARTICLES) :]


@define
class _FixedOrder(Update):
    """Moves only the given particles, in the given order."""

    indices: Sequence[int]

    def groups(self, swarm: Swarm) -> Sequence[Sequence[Particle]]:
        return [[swarm[index] for index in self.indices]]
