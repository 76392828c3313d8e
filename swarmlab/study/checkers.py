"""Checks for a rule or a topology of your own. Call them from a test, or from anywhere."""

from __future__ import annotations

import random
import sys
from collections.abc import Callable, Sequence
from math import cos
from typing import Any

from attrs import define

from ..checks import check_instance
from ..core import Optimizer, Particle, Ring, Start, Swarm, Topology, Update, VelocityRule
from ..problem import Problem, Stopping
from ..vector import Vector
from .watched import WatchedRule, WatchedSwarm, WatchedTopology, fail, watched_problem

_SIZES = ((2, 10), (1, 7), (5, 12), (3, 25))  # dimensions and particles
_ITERATIONS = 12


def check_rule(
    rule: VelocityRule, *, problem: Problem | None = None, start: Start | None = None
) -> None:
    """Run `rule` on a few small problems. Raises AssertionError at the first mistake.

    It finds forces that are not named vectors of the right length, values that are not finite,
    a changed particle or swarm, an uncounted evaluation, a global random generator, state that
    leaks between runs, and a rule that cannot maximize or that needs particle 0 to move first.
    Give `problem` or `start` if the rule needs its own.
    """

    def parts() -> dict[str, Any]:
        return {"rule": WatchedRule(rule), "topology": Ring(2), "start": start or Start()}

    make = _check(rule, VelocityRule, parts, problem)
    _check_order(rule, make)


def check_topology(
    topology: Topology, *, problem: Problem | None = None, start: Start | None = None
) -> None:
    """Like `check_rule`, for a topology. It also finds bad indices and a lack of neighbours."""

    def parts() -> dict[str, Any]:
        return {"topology": WatchedTopology(topology), "start": start or Start()}

    _check(topology, Topology, parts, problem)


def _check(
    part: object, kind: type, parts: Callable[[], dict[str, Any]], own: Problem | None
) -> Callable[[], Optimizer]:
    """The checks that rules and topologies share. Returns a maker of the largest swarm tried."""
    try:
        check_instance("The check", part, kind)
    except TypeError as error:
        raise AssertionError(str(error)) from None
    if own is not None:
        check_instance("problem", own, Problem)

    def make(mirrored: bool = False) -> Optimizer:
        problem = watched_problem(own or Problem(_bumpy, [(-4, 6)] * dimensions), mirrored)
        settings: dict[str, Any] = {"swarm_type": WatchedSwarm, "stopping": Stopping(_ITERATIONS)}
        return Optimizer(problem, particles=particles, seed=0, **settings, **parts())

    for dimensions, particles in _SIZES:  # noqa: B007
        before, optimizer = _global_generators(), make()
        first = _trace(optimizer)
        if optimizer.evaluations <= particles:
            example = "Return a dict of named vectors, such as {'inertia': particle.velocity}."
            fail(part, "returned no forces, so nothing moves", example)
        if _global_generators() != before:
            fail(
                part,
                "draws from a global random generator, so a seed cannot repeat its runs",
                "Use context.random_vectors or context.rng in a rule, and swarm.rng in a topology.",
            )
        if _trace(make()) != first:
            fail(
                part,
                "gave two different runs from one seed: state leaks from one run into the next, "
                "or it has a random generator of its own",
                "Keep what it learns in swarm.memory(self), which each run gets afresh, not on "
                "self. Draw only from swarm.rng.",
            )
        if _trace(make(mirrored=True)) != first:
            fail(
                part,
                "moves otherwise when it maximizes -f than when it minimizes f",
                "Do not compare raw costs. Use swarm.rank for personal bests and swarm.rank_now "
                "for positions and trials, as in min(swarm, key=swarm.rank).",
            )
    return make


def _bumpy(x: Vector) -> float:
    return sum(a * a - 3 * cos(3 * a) for a in x)


def _trace(optimizer: Optimizer) -> list[Vector]:
    points: list[Vector] = []
    optimizer.observers.append(
        lambda run: points.extend(each.position for each in (*run.swarm, *run.swarm.trials))
    )
    optimizer.run()
    return points


def _global_generators() -> list[Any]:
    states: list[Any] = [random.getstate()]
    if numpy := sys.modules.get("numpy"):
        _, keys, *rest = numpy.random.get_state()
        states.append((keys.tobytes(), rest))
    return states


@define
class _InOrder(Update):
    indices: Sequence[int]

    def groups(self, swarm: Swarm) -> Sequence[Sequence[Particle]]:
        return [[swarm[index] for index in self.indices]]


def _check_order(rule: VelocityRule, make: Callable[[], Optimizer]) -> None:
    """Ask for forces without moving anyone. It must not matter whether 0 or another went before."""

    def forces_after(index: int, iteration: int) -> list[dict[str, Vector]]:
        optimizer = make()
        for _ in range(iteration):
            optimizer.step()
        watched: Any = optimizer.rule
        # Others go first, to set off whatever the rule does for the first to move, whoever that is.
        optimizer.update, watched.withheld = _InOrder([*range(3, 15), index, *range(15, 25)]), []
        optimizer.step()
        return list(watched.withheld[-10:])

    found = "needs particle 0 to move first, which an asynchronous update does not promise"
    mend = "Do what is due once an iteration in prepare(self, swarm)."
    for iteration in (1, 2, 3):
        try:
            zero, one, two = (forces_after(index, iteration) for index in range(3))
        except AssertionError as error:
            fail(rule, f"{found}: in another order it raised {error.__cause__!r}", mend)
        if zero != one == two:
            fail(rule, found, mend)
