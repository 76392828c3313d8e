"""This local search improves a permutation, which is an order of items, such as a tour of cities.

A place is an index in that order, counted from 0.
"""

from __future__ import annotations

from collections.abc import Iterator

from attrs import define

from swarmlab.core import Swarm
from swarmlab.problem import Permutation, Problem
from swarmlab.search.local_search import LocalSearch, Steps, try_points
from swarmlab.vector import Vector


@define
class Reorder(LocalSearch):
    """Improve each `Permutation` variable of the best point by small changes, until none helps.

    Each step works on one place in the permutation. At first, the search tries to reverse each
    segment that begins there. This is the 2-opt move, which removes a crossing from a tour. When
    that has failed at every place, it tries to move single items, and after that to swap two items.
    After any improvement, it goes back to reversing.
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
    """Return a tuple for each place in each permutation variable of the problem.

    The tuple holds the variable, the slice of a position that stores this variable, and the place.
    """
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
