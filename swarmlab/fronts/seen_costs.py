"""This file remembers the best costs that a run with several objectives has seen.

One point dominates another if it is no worse in every objective, and better in at least one. The
archive, which holds the result, must drop good points when it is full. Their costs are remembered
here, so that the archive does not later accept a point that one of them dominates.

The costs are stored in a k-d tree. That is a binary tree in which each branch divides the points by
their cost in one objective.
"""

from __future__ import annotations

from collections.abc import Iterable
from math import inf
from operator import le
from random import Random

from .problem import Costs, Standing

_LEAF_SIZE = 16
_MOST_POINTS = 10_000


class SeenCosts:
    """This class stores earlier costs, and tells quickly whether they dominate a new point."""

    def __init__(self) -> None:
        self._infeasibility = (True, inf)  # All points in the tree are equally feasible.
        self._root = _Node([])
        self._count = 0

    def admit(self, standing: Standing, members: Iterable[Standing]) -> bool:
        """Remember a point, unless an earlier one dominates it. Return whether it was remembered.

        `standing` holds the point's violation of the constraints, and its costs. When the tree is
        full, it forgets some points, but never the `members` of the archive.
        """
        infeasibility, costs = standing
        if infeasibility < self._infeasibility:
            self._infeasibility = infeasibility
            self._root = _Node([costs])
            self._count = 1
        if infeasibility > self._infeasibility or self._is_dominated(costs):
            return False
        self._insert(costs)
        if self._count > _MOST_POINTS:
            self._forget_half([costs, *(member_costs for _, member_costs in members)])
        return True

    def _is_dominated(self, costs: Costs) -> bool:
        nodes = [self._root]
        for node in nodes:
            if all(map(le, node.lowest_corner, costs)):
                if any(point < costs and all(map(le, point, costs)) for point in node.points):
                    return True
                nodes += node.halves
        return False

    def _insert(self, costs: Costs) -> None:
        node = self._root
        while True:
            node.lowest_corner = tuple(map(min, node.lowest_corner, costs))
            if not node.halves:
                break
            node = node.halves[costs[node.axis] >= node.cut]
        survivors = [point for point in node.points if not all(map(le, costs, point))]
        self._count += 1 + len(survivors) - len(node.points)
        node.points = [costs, *survivors]
        if len(node.points) > _LEAF_SIZE:
            node.split()

    def _forget_half(self, needed: list[Costs]) -> None:
        nodes = [self._root]
        points = []
        for node in nodes:
            nodes += node.halves
            points += node.points
        # A random order keeps the new tree balanced. The run's own generator is left alone.
        kept = Random(0).sample(points, _MOST_POINTS // 2) + needed
        self._root = _Node([kept[0]])
        self._count = 1
        for costs in kept[1:]:
            self._insert(costs)
        self._count = min(self._count, _MOST_POINTS // 2)  # The members may be very many.


class _Node:
    """A node of the tree is either a leaf, which stores `points`, or a branch with two `halves`.

    A branch divides its points by whether their cost in objective number `axis` is below `cut`.
    """

    def __init__(self, points: list[Costs], axis: int = 0) -> None:
        self.points = points
        self.axis = axis
        self.cut = 0.0
        self.lowest_corner: Costs = tuple(map(min, zip(*points)))
        self.halves: list[_Node] = []

    def split(self) -> None:
        points = sorted(self.points, key=lambda point: point[self.axis])
        middle = len(points) // 2
        next_axis = (self.axis + 1) % len(self.lowest_corner)
        self.halves = [_Node(points[:middle], next_axis), _Node(points[middle:], next_axis)]
        self.cut = points[middle][self.axis]
        self.points = []
