"""The costs that a run has met, so that a full archive never takes a step back."""

from __future__ import annotations

from math import inf
from operator import le

from .pareto import Standing

Costs = tuple[float, ...]
_LEAF = 16  # the most points in one


class Past:
    """There may be tens of thousands that nothing dominates, so they are kept in a k-d tree."""

    def __init__(self) -> None:
        self._level, self._root = (True, inf), _Node([])

    def admit(self, standing: Standing) -> bool:
        """Keep a point, unless an earlier one dominates it. Returns whether it was kept."""
        level, costs = standing
        if level < self._level:
            self._level, self._root = level, _Node([costs])
        if level > self._level or self._dominates(costs):
            return False
        self._insert(costs)
        return True

    def _dominates(self, costs: Costs) -> bool:
        nodes = [self._root]
        for node in nodes:
            if all(map(le, node.corner, costs)):
                if any(point < costs and all(map(le, point, costs)) for point in node.points):
                    return True
                nodes += node.halves
        return False

    def _insert(self, costs: Costs) -> None:
        node = self._root
        while True:
            node.corner = tuple(map(min, node.corner, costs))
            if not node.halves:
                break
            node = node.halves[costs[node.axis] >= node.cut]
        node.points = [costs, *(point for point in node.points if not all(map(le, costs, point)))]
        if len(node.points) > _LEAF:
            node.split()


class _Node:
    def __init__(self, points: list[Costs], axis: int = 0) -> None:
        self.points, self.axis, self.cut = points, axis, 0.0
        self.corner: Costs = tuple(map(min, zip(*points)))  # nothing in here is lower
        self.halves: list[_Node] = []

    def split(self) -> None:
        points = sorted(self.points, key=lambda point: point[self.axis])
        half, following = len(points) // 2, (self.axis + 1) % len(self.corner)
        self.halves = [_Node(points[:half], following), _Node(points[half:], following)]
        self.points, self.cut = [], points[half][self.axis]
