"""Local searches, with which `Restarts` polishes what a swarm has found.

A swarm is good at finding the right valley and slow at reaching its very bottom. These are the
other way round. While the particles rest, they try points near the leader's best, and offer it
each one.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator
from math import gcd, isfinite
from typing import TypeVar

from attrs import define, field

from swarmlab.checks import whole
from swarmlab.core import Part, Swarm
from swarmlab.problem import Permutation, Trial
from swarmlab.vector import Vector

T = TypeVar("T")
Steps = Generator[list[Vector], list[Trial], T]


@define(eq=False)
class LocalSearch(Part):
    """A search from the leader's best. It keeps its place in `swarm.memory(self)`."""

    def step(self, swarm: Swarm) -> Steps[bool]:
        """One iteration's trials, as in `VelocityRule.trials`. Returns whether there are more."""
        raise NotImplementedError(f"Give {type(self).__name__} a step(self, swarm).")

    def finish(self, swarm: Swarm) -> None:
        """The search is over, until the next flight has settled."""
        swarm.memory(self).clear()


def offered(swarm: Swarm, points: list[Vector]) -> Steps[list[Trial]]:
    """Try points for the leader."""
    scored = yield points
    for trial in scored:
        swarm.offer(swarm.leader, trial)
    return scored


def is_smooth(swarm: Swarm) -> Steps[bool]:
    """Whether slopes mean anything here: seen close up, a smooth cost is a straight ramp.

    It looks to both sides of the middling particle, since the best may be at the very bottom.
    """
    problem, bends, rises = swarm.problem, 0.0, 0.0
    sound = sorted((p for p in swarm if isfinite(p.best_cost)), key=swarm.rank)
    for particle in sound[max(1, len(sound) // 2) :][:2]:
        x = particle.best_position
        room = Vector(map(min, x - problem.low, problem.high - x))
        nudge = 1e-5 * room * [swarm.rng.uniform(-1, 1) for _ in x]
        behind, ahead = yield [x - nudge, x + nudge]
        bends += abs(ahead.cost + behind.cost - 2 * particle.best_cost)
        rises += abs(ahead.cost - behind.cost)
    return bends < 0.1 * rises


@define
class CoordinateSweep(LocalSearch):
    """Scan each variable in turn over its whole range, and look closer at the best few spots.

    Use it to hop between local optima when the variables can be improved one by one.
    """

    points: int = field(default=100, validator=whole(2))

    def step(self, swarm: Swarm) -> Steps[bool]:
        problem, memory, x = swarm.problem, swarm.memory(self), swarm.leader.best_position
        kinds = enumerate(problem.kinds)
        todo = memory.setdefault("todo", [d for d, k in kinds if not isinstance(k, Permutation)])
        if not todo:
            return False
        d, low, high = todo[0], problem.low[todo[0]], problem.high[todo[0]]
        few_values = problem.kinds[d].discrete and high - low <= self.points
        cells = round(high - low) if few_values else self.points
        cell, offset = (high - low) / cells, 0.5 if few_values else swarm.rng.random()

        def scan(values: list[float]) -> Steps[list[Trial]]:
            return offered(swarm, [x.replaced({d: a}) for a in values if low < a < high])

        scored = yield from scan([low + (i + offset) * cell for i in range(cells)])
        if not few_values:
            spots = [trial.position[d] for trial in sorted(scored, key=swarm.rank_now)[:3]]
            yield from scan([spot + (i - 4.5) * cell / 10 for spot in spots for i in range(10)])
            # Within a cell of a wall, even the scale may be wrong: try each power of ten from it.
            wall, inward = (low, cell) if x[d] - low < high - x[d] else (high, -cell)
            gaps = (inward / 10**k for k in range(2, 130))
            yield from scan([wall + gap for gap in gaps if abs(gap) > abs(x[d] - wall)])
        del todo[0]
        return bool(todo)


@define
class Reorder(LocalSearch):
    """Improve each `Permutation` by small edits, until no edit helps.

    For one place at a time, it tries reversing each stretch that begins there (2-opt, which
    uncrosses a tour). When that fails everywhere, it tries moving that item, and then swapping it.
    """

    def step(self, swarm: Swarm) -> Steps[bool]:
        problem, memory, x = swarm.problem, swarm.memory(self), swarm.leader.best_position
        spots = [
            (variable, keys, i)
            for variable, keys in zip(problem.variables, problem.places)
            if isinstance(variable, Permutation)
            for i in range(len(variable.items))
        ]
        turn, failures = memory.get("turn", 0), memory.get("failures", 0)
        if failures >= 3 * len(spots):
            return False
        variable, keys, i = spots[turn % len(spots)]
        orders = _edits(list(variable.index(x[keys])), i, kind=failures // len(spots))
        before = swarm.rank(swarm.leader)
        yield from offered(
            swarm, [Vector([*x[: keys.start], *variable.keys(o), *x[keys.stop :]]) for o in orders]
        )
        memory.update(
            turn=turn + 1, failures=0 if swarm.rank(swarm.leader) < before else failures + 1
        )
        return True


def _edits(order: list[int], i: int, kind: int) -> Iterator[list[int]]:
    others = order[:i] + order[i + 1 :]
    for j in range(len(order)):
        if kind == 0 and j > i:
            yield order[:i] + order[i : j + 1][::-1] + order[j + 1 :]
        elif kind == 1 and j != i:
            yield [*others[:j], order[i], *others[j:]]
        elif kind == 2 and j > i:
            yield [*order[:i], order[j], *order[i + 1 : j], order[i], *order[j + 1 :]]


@define
class Census(LocalSearch):
    """Go through every point of a small discrete problem, a few more after each flight.

    With `cache=True` the points that the swarm has seen are free, so the run ends once it has
    tried them all. It does nothing on a problem of more than `most` points.
    """

    most: int = field(default=100_000, validator=whole(1))

    def step(self, swarm: Swarm) -> Steps[bool]:
        size, memory = swarm.problem.size, swarm.memory(self)
        if size <= self.most:
            # A stride with no factor of the size visits each point once, in a scattered order.
            stride = next(
                n for n in range(int(0.618 * size), int(size) + 1) if gcd(n, int(size)) == 1
            )
            first, count = memory.get("next", 0), memory.get("count", 0) + 50
            memory.update(next=first + count, count=count)
            numbers = range(first, int(min(first + count, size)))
            yield from offered(swarm, [swarm.problem.nth(n * stride) for n in numbers])
        return False

    def finish(self, swarm: Swarm) -> None:
        """It goes on from here next time."""
