"""The archive keeps the best points that a run with several objectives has found so far.

One point dominates another if it is no worse in every objective, and better in at least one. (With
constraints, the point that violates them less always wins.) The points in the archive are called
its members. They are non-dominated, which means that none of them dominates another. A member is
crowded if other members have almost the same costs.

A trial is a point that has been evaluated. The guide of a particle is the g in its velocity
equation.
"""

from __future__ import annotations

from copy import deepcopy
from math import inf
from operator import le
from random import Random

from ..problem import Trial
from .problem import Costs, ParetoProblem, Standing, dominates


class Archive:
    """An archive keeps the non-dominated points of a run, and gives each particle one as its guide.

    The archive prefers members that are far from the others, by the crowding distance of Deb et al.
    2002. To use another measure, override `most_crowded` and `pick`, and pass your class as
    `archive=`.

    Args:
        problem: The problem, which says what objectives are maximized.
        size: The largest number of members.

    Example:
        >>> from swarmlab import Archive, pareto
        >>> class RandomGuides(Archive):
        ...     def pick(self, rng):
        ...         return rng.choice(self.members)
        >>> def costs(x):
        ...     return x[0] ** 2, (x[0] - 2) ** 2
        >>> len(pareto(costs, [(-5, 5)], archive=RandomGuides, front_size=10, evaluations=500))
        10
    """

    def __init__(self, problem: ParetoProblem, size: int) -> None:
        self.problem = problem
        self.size = size
        self._members: dict[Standing, Trial] = {}
        self._with_distances: list[tuple[float, Trial]] = []  # `pick` computes these when needed.

    @property
    def members(self) -> list[Trial]:
        """Return the points in the archive. None of them dominates another."""
        return list(self._members.values())

    def scaled_costs(self) -> list[Costs]:
        """Return the costs of each member, scaled from 0 (best in that objective) to 1 (worst)."""
        return scale_to_unit_range(self._costs())

    def pick(self, rng: Random) -> Trial:
        """Choose two members at random, and return the less crowded one as a particle's guide.

        Args:
            rng: The random generator of the run.
        """
        if not self._with_distances:
            self._with_distances = list(zip(crowding_distances(self._costs()), self.members))
        first_distance, first = rng.choice(self._with_distances)
        second_distance, second = rng.choice(self._with_distances)
        return second if second_distance > first_distance else first

    def most_crowded(self) -> int:
        """Return the index in `members` of the most crowded member, which is the next to go."""
        distances = crowding_distances(self._costs())
        return distances.index(min(distances))

    def add(self, trial: Trial) -> bool:
        """Add a point to the archive, unless a member is at least as good in every objective.

        The members that the new point dominates are removed. If the archive is then too large, its
        most crowded member is removed too.

        Args:
            trial: A point that has been evaluated.

        Returns:
            Whether the point is now a member.
        """
        new = self.problem.standing(trial.cost, trial.violation)
        infeasibility, costs = new
        infeasibility_of_members, costs_of_a_member = next(iter(self._members), new)
        if costs and costs_of_a_member and len(costs) != len(costs_of_a_member):
            raise ValueError(
                f"The objective gave {len(costs)} costs at one point and {len(costs_of_a_member)} "
                "at another. Return the same number everywhere, and use a new journal if you have "
                "changed it."
            )
        if not self._admits(new):
            return False
        # If the new point is more feasible than the members, it dominates them all.
        members = dict(self._members) if infeasibility == infeasibility_of_members else {}
        # Comparing tuples is a quick first test, because a point sorts before those it dominates.
        for old in [old for old in members if costs <= old[1] and all(map(le, costs, old[1]))]:
            del members[old]
        members[new] = trial
        self._set_members(members)
        self._after_adding()
        return new in self._members

    def thin(self) -> None:
        """Remove the most crowded member, again and again, until at most `size` are left."""
        while len(self._members) > self.size:
            del self._members[list(self._members)[self.most_crowded()]]
            self._set_members(self._members)

    def _admits(self, new: Standing) -> bool:
        return not any(old == new or dominates(old, new) for old in self._members if old <= new)

    def _after_adding(self) -> None:
        self.thin()

    def _costs(self) -> list[Costs]:
        return [costs for _, costs in self._members]

    def _set_members(self, members: dict[Standing, Trial]) -> None:
        self._members = members
        self._with_distances = []


def members_after_adding(archive: Archive, trials: list[Trial]) -> list[Trial]:
    """Return what the members would be after adding these points. The archive is not changed."""
    if not trials and len(archive.members) <= archive.size:
        return archive.members
    archive = deepcopy(archive, {id(archive.problem): archive.problem})  # It shares the problem.
    for trial in trials:
        archive.add(trial)
    archive.thin()
    return archive.members


def crowding_distances(points: list[Costs]) -> list[float]:
    """Return the crowding distance of each point. It is small if other points have similar costs.

    For each objective, sort the points by that cost. Take the gap between the point before and the
    point after, and divide it by the range of that cost. The crowding distance is the sum of these
    gaps. It is infinite for the first and the last point.
    """
    distances = [0.0] * len(points)
    for values in zip(*points):  # The values of one objective.
        order = sorted(range(len(points)), key=values.__getitem__)
        span = values[order[-1]] - values[order[0]]
        if span == 0:
            continue
        distances[order[0]] = inf
        distances[order[-1]] = inf
        for before, here, after in zip(order, order[1:], order[2:]):
            distances[here] += (values[after] - values[before]) / span
    return distances


def scale_to_unit_range(points: list[Costs]) -> list[Costs]:
    """Return the costs with each objective scaled so that its lowest is 0 and its highest is 1.

    For example, [(1, 30), (2, 10), (3, 20)] gives [(0, 1), (0.5, 0), (1, 0.5)].
    """
    lows = [min(values) for values in zip(*points)]
    spans = [max(values) - min(values) or 1.0 for values in zip(*points)]
    return [tuple((f - low) / span for f, low, span in zip(point, lows, spans)) for point in points]
