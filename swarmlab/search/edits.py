"""An edit is a small random change of the discrete variables of a point.

An order lists the items of a permutation by their indices. A place is an index in that list.
"""

from __future__ import annotations

from collections import deque
from itertools import pairwise
from random import Random

from swarmlab.problem import Choice, Integer, Permutation, Problem
from swarmlab.vector import Vector

Order = list[int]
SingleValue = tuple[Integer | Choice, int]  # A variable, and the index of its coordinate.

_JUMP_PROBABILITY = 0.2  # Otherwise an integer changes by 1.
_LONGEST_MOVED_SEGMENT = 3
_REMEMBERED_PAIRS_PER_ITEM = 200


class Edit:
    """This is the base class of the kinds of edit."""

    def apply(self, x: Vector, rng: Random) -> Vector:
        """Return a copy of x with a small random change."""
        raise NotImplementedError

    def learn(self, old: Vector, new: Vector) -> None:
        """Take note that the search has moved from `old` to `new`. Most edits ignore this."""


def edits_for(problem: Problem) -> list[Edit]:
    """Return the kinds of edit that suit the variables of a problem."""
    edits: list[Edit] = []
    single_values: list[SingleValue] = []
    for variable, place in zip(problem.variables, problem.places):
        if isinstance(variable, Permutation) and len(variable.items) > 1:
            for kind in (_Reverse, _Move, _Swap, _Rejoin):
                edits.append(kind(variable, place))
        elif isinstance(variable, Integer | Choice) and variable.count > 1:
            single_values.append((variable, place))
    if len(single_values) >= 1:
        edits.append(_ChangeOne(single_values))
    if len(single_values) >= 2:
        edits += [_ChangeTwo(single_values), _ChangeSegment(single_values)]
    return edits


class _ChangeOne(Edit):
    """Gives a new value to one variable. A bit is flipped."""

    def __init__(self, variables: list[SingleValue]) -> None:
        self.variables = variables

    def choose(self, rng: Random) -> list[SingleValue]:
        """Return the variables that get a new value."""
        return [rng.choice(self.variables)]

    def apply(self, x: Vector, rng: Random) -> Vector:
        changes = {}
        for variable, d in self.choose(rng):
            n = variable.index(x[d]) - int(variable.nth(0))  # The values are numbered from 0.
            if isinstance(variable, Integer) and rng.random() > _JUMP_PROBABILITY:
                n = rng.choice([other for other in (n - 1, n + 1) if 0 <= other < variable.count])
            else:
                n = (n + rng.randrange(1, variable.count)) % variable.count
            changes[d] = variable.nth(n)
        return x.replaced(changes)


class _ChangeTwo(_ChangeOne):
    """Changes two variables. With a constraint on a sum, one change needs a second one."""

    def choose(self, rng: Random) -> list[SingleValue]:
        return rng.sample(self.variables, 2)


class _ChangeSegment(_ChangeOne):
    """Changes several variables in a row. They often belong together, as the hours of a day do."""

    def choose(self, rng: Random) -> list[SingleValue]:
        start, stop = sorted(rng.sample(range(len(self.variables) + 1), 2))
        return self.variables[start:stop]


class _PermutationEdit(Edit):
    """Changes the order of one `Permutation`. Each subclass says how."""

    def __init__(self, variable: Permutation, coordinates: slice) -> None:
        self.variable = variable
        self.coordinates = coordinates

    def change(self, order: Order, i: int, j: int, rng: Random) -> Order:
        """Return the new order. The places i and j are random, and they differ."""
        raise NotImplementedError

    def order_at(self, x: Vector) -> Order:
        return list(self.variable.index(x[self.coordinates]))

    def apply(self, x: Vector, rng: Random) -> Vector:
        order = self.order_at(x)
        i, j = rng.sample(range(len(order)), 2)
        keys = self.variable.keys(self.change(order, i, j, rng))  # They stand for the new order.
        return Vector([*x[: self.coordinates.start], *keys, *x[self.coordinates.stop :]])


class _Reverse(_PermutationEdit):
    """Reverses a segment. This is the 2-opt move, which removes a crossing from a tour."""

    def change(self, order: Order, i: int, j: int, rng: Random) -> Order:
        return _with_reversed_segment(order, min(i, j), max(i, j) + 1)


class _Move(_PermutationEdit):
    """Moves a short segment to another place."""

    def change(self, order: Order, i: int, j: int, rng: Random) -> Order:
        stop = i + rng.randint(1, _LONGEST_MOVED_SEGMENT)
        segment = order[i:stop]
        if rng.random() < 0.5:
            segment.reverse()
        others = order[:i] + order[stop:]
        return others[:j] + segment + others[j:]


class _Swap(_PermutationEdit):
    """Swaps two items."""

    def change(self, order: Order, i: int, j: int, rng: Random) -> Order:
        order[i], order[j] = order[j], order[i]
        return order


class _Rejoin(_Reverse):
    """Reverses a segment so that two items become neighbours, which they have been before.

    In a tour, such items are usually towns that are close to each other. So this edit succeeds far
    more often than a random reversal.
    """

    def __init__(self, variable: Permutation, coordinates: slice) -> None:
        super().__init__(variable, coordinates)
        most = _REMEMBERED_PAIRS_PER_ITEM * len(variable.items)
        self.pairs: deque[tuple[int, int]] = deque(maxlen=most)

    def learn(self, old: Vector, new: Vector) -> None:
        old_pairs = set(pairwise(self.order_at(old)))
        for a, b in pairwise(self.order_at(new)):
            if (a, b) not in old_pairs and (b, a) not in old_pairs:
                self.pairs.append((a, b))

    def change(self, order: Order, i: int, j: int, rng: Random) -> Order:
        if self.pairs:
            first, second = sorted(order.index(item) for item in rng.choice(self.pairs))
            if second > first + 1:
                shift = rng.randrange(2)  # Either item can move to the other one.
                return _with_reversed_segment(order, first + shift, second + shift)
        return super().change(order, i, j, rng)


def _with_reversed_segment(order: Order, start: int, stop: int) -> Order:
    return order[:start] + order[start:stop][::-1] + order[stop:]
