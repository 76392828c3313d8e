"""This file holds the archive that `pareto` uses by default.

An archive keeps the best points of a run with several objectives. These points are its members. One
point dominates another if it is no worse in every objective, and better in at least one.
"""

from __future__ import annotations

from itertools import combinations
from math import dist

from .archive import Archive
from .problem import Costs, ParetoProblem, Standing
from .seen_costs import SeenCosts

_MANY_OBJECTIVES = 4


class CarefulArchive(Archive):
    """This archive remembers the points that it has removed, and spreads its members evenly.

    It rejects a point that an earlier point dominates, even if the earlier point is no longer a
    member. (In a very long run, it forgets some of the earlier points.)

    With three or more objectives, it treats the members as if they pushed each other away. When
    there are too many, it removes the one that is pushed the hardest. The plain `Archive` measures
    crowding in one objective at a time. That works for two objectives, but leaves clusters with
    more.

    With four or more objectives, almost no point dominates another, so even a poor point can become
    a member. It would also stay, because it is far from all others. So the distance from a point to
    another then counts only the objectives in which the point is the better one. A poor point has
    short distances, and is pushed out. This is the shift-based density of Li, Yang and Liu 2014.
    """

    def __init__(self, problem: ParetoProblem, size: int) -> None:
        super().__init__(problem, size)
        self._seen = SeenCosts()

    def _admits(self, new: Standing) -> bool:
        return new not in self._members and self._seen.admit(new, self._members)

    def _after_adding(self) -> None:
        """Remove members until at most `size` are left, but only if there are two objectives.

        With more objectives, that is slow. So it is done only once, at the end of the iteration.
        """
        _, costs = next(iter(self._members))
        if len(costs) < 3:
            super().thin()

    def thin(self) -> None:
        if len(self._members) <= self.size:
            return
        points = self.scaled_costs()
        repulsions = _repulsions(points, self.size)
        # The best point in each objective is kept, so that the front does not shrink.
        ends = {values.index(min(values)) for values in zip(*points)}

        def pressure_on(i: int) -> float:
            return -1.0 if i in ends else sum(repulsions[i].values())

        pressures = {i: pressure_on(i) for i in range(len(points))}
        while len(pressures) > self.size:
            removed = max(pressures, key=pressures.__getitem__)
            del pressures[removed]
            for neighbour in repulsions[removed]:
                del repulsions[neighbour][removed]
                pressures[neighbour] = pressure_on(neighbour)
        members = list(self._members.items())
        self._set_members(dict(members[i] for i in pressures))


def _repulsions(points: list[Costs], size: int) -> list[dict[int, float]]:
    """Return how strongly the points push each other away. Closer points push harder.

    `result[i][j]` is how strongly j pushes i. Pairs that are far apart are left out.
    """
    objectives = len(points[0])
    exponent = -2.0 * min(objectives, 8)
    # The force falls so quickly that points beyond four times the ideal spacing do not matter.
    reach = 4 * size ** (-1 / (objectives - 1))
    repulsions: list[dict[int, float]] = [{} for _ in points]
    for (i, a), (j, b) in combinations(enumerate(points), 2):
        if objectives < _MANY_OBJECTIVES:
            from_a = dist(a, b)
            from_b = from_a
        else:
            worst_of_both = [f if f > g else g for f, g in zip(a, b)]
            from_a = dist(a, worst_of_both)
            from_b = dist(b, worst_of_both)
        if from_a < reach or from_b < reach:
            repulsions[i][j] = (from_a + 1e-9) ** exponent
            repulsions[j][i] = (from_b + 1e-9) ** exponent
    return repulsions
