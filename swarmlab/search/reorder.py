"""A local search for permutations, such as tours and schedules."""

from __future__ import annotations

from collections.abc import Iterator

from attrs import define

from swarmlab.core import Swarm
from swarmlab.problem import Permutation, Problem
from swarmlab.search.local_search import LocalSearch, Steps, try_points
from swarmlab.vector import Vector


@define
class Reorder(LocalSearch):
    """Improves each `Permutation` variable by small changes, until no such change helps.

    Each step works on one place in the permutation. At first, it tries to reverse each segment that
    begins there. This is the 2-opt move, which removes a crossing from a tour. When that has failed
    at every place, it tries to move single items, and after that to swap two items. After any
    improvement, it goes back to reversing.
    """

    def step(self, swarm: Swarm) -> Steps[bool]:
        memory = swarm.memory(self)
        step_count = memory.get("steps", 0)
        failures = memory.get("failures", 0)  # The steps in a row without an improvement.
        places = _all_places(swarm.problem)
        if failures >= len(_MOVES) * len(places):
            return False

        variable, coordinates, i = places[step_count % len(places)]
        move = _MOVES[failures // len(places)]
        x = swarm.leader.best_position
        order = list(variable.index(x[coordinates]))
        points = []
        for new_order in move(order, i):
            keys = variable.keys(new_order)  # These are the coordinates that stand for the order.
            points.append(Vector([*x[: coordinates.start], *keys, *x[coordinates.stop :]]))

        rank_before = swarm.rank(swarm.leader)
        yield from try_points(swarm, points)
        has_improved = swarm.rank(swarm.leader) < rank_before
        memory["steps"] = step_count + 1
        memory["failures"] = 0 if has_improved else failures + 1
        return True


def _all_places(problem: Problem) -> list[tuple[Permutation, slice, int]]:
    """List each place i of each permutation, as (the variable, its coordinates in x, i)."""
    places = []
    for variable, coordinates in zip(problem.variables, problem.places):
        if isinstance(variable, Permutation):
            for i in range(len(variable.items)):
                places.append((variable, coordinates, i))
    return places


def _reversals(order: list[int], i: int) -> Iterator[list[int]]:
    """Yield the orders in which a segment that begins at place i is reversed."""
    for j in range(i + 1, len(order)):
        segment = order[i : j + 1]
        yield order[:i] + segment[::-1] + order[j + 1 :]


def _insertions(order: list[int], i: int) -> Iterator[list[int]]:
    """Yield the orders in which the item at place i is moved to another place."""
    others = order[:i] + order[i + 1 :]
    for j in range(len(order)):
        if j != i:
            yield [*others[:j], order[i], *others[j:]]


def _swaps(order: list[int], i: int) -> Iterator[list[int]]:
    """Yield the orders in which the item at place i is swapped with a later one."""
    for j in range(i + 1, len(order)):
        swapped = list(order)
        swapped[i] = order[j]
        swapped[j] = order[i]
        yield swapped


_MOVES = (_reversals, _insertions, _swaps)
