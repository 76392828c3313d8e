"""The best trade-offs so far: points of which none dominates another."""

from __future__ import annotations

from collections.abc import Iterator
from copy import copy, deepcopy
from itertools import combinations
from math import dist, frexp, inf, ldexp
from operator import le
from random import Random

from ..problem.problem import Trial
from .problem import ParetoProblem, Standing, dominates
from .seen_costs import Costs, Past


class Archive:
    """Holds at most `size` members. Whenever it overflows, it sheds the most crowded."""

    def __init__(self, problem: ParetoProblem, size: int) -> None:
        self.problem, self.size = problem, size
        self._members: dict[Standing, Trial] = {}
        self._rooms: list[tuple[float, Trial]] = []  # worked out when first needed

    @property
    def members(self) -> list[Trial]:
        return list(self._members.values())

    def add(self, trial: Trial) -> bool:
        """Take a point in, unless a member is at least as good. Drop those that it dominates."""
        level, costs = new = self.problem.standing(trial.cost, trial.violation)
        our_level, sample = next(iter(self._members), new)
        if costs and sample and len(costs) != len(sample):
            raise ValueError(
                f"The objective gave {len(costs)} costs at one point and {len(sample)} at another. "
                "Return the same number everywhere, and use a new journal if you have changed it."
            )
        if not self._admits(new):
            return False
        rivals = self._members if level == our_level else {}
        beaten = [key for key in rivals if costs <= key[1] and all(map(le, costs, key[1]))]
        self._members, self._rooms = {**rivals, new: trial}, []
        for key in beaten:
            del self._members[key]
        self._after_adding()
        return new in self._members

    def _admits(self, new: Standing) -> bool:
        # The order of tuples is the quicker test, and only an earlier one can dominate.
        return not any(old == new or dominates(old, new) for old in self._members if old <= new)

    def _after_adding(self) -> None:
        self.thin()

    def with_also(self, trials: list[Trial]) -> list[Trial]:
        """What the members would be after these points. The archive itself stays as it is."""
        twin = deepcopy(self, {id(self.problem): self.problem}) if trials else copy(self)
        for trial in trials:
            twin.add(trial)
        twin.thin()
        return twin.members

    def thin(self) -> None:
        """Shed members until they fit."""
        while len(self._members) > self.size:
            rooms = crowding_distances([costs for _, costs in self._members])
            del self._members[list(self._members)[rooms.index(min(rooms))]]
            self._rooms = []

    def pick(self, rng: Random) -> Trial:
        """The less crowded of two random members, which draws the search to the gaps."""
        if not self._rooms:
            rooms = crowding_distances([costs for _, costs in self._members])
            self._rooms = list(zip(rooms, self._members.values()))
        return max(rng.choice(self._rooms), rng.choice(self._rooms), key=lambda pair: pair[0])[1]


def crowding_distances(points: list[Costs]) -> list[float]:
    """For each point, the gap between its two neighbours, summed over the objectives (Deb 2002)."""
    rooms = [0.0] * len(points)
    for column in zip(*points):
        order = sorted(range(len(points)), key=column.__getitem__)
        if span := column[order[-1]] - column[order[0]]:
            rooms[order[0]] = rooms[order[-1]] = inf
            for before, here, after in zip(order, order[1:], order[2:]):
                rooms[here] += (column[after] - column[before]) / span
    return rooms


class CarefulArchive(Archive):
    """It admits no point that an earlier one dominates, even if that one has been shed.

    With three or more objectives, it thins only when told to, and as if members repelled. Crowding
    looks along one objective at a time. That suits a curve, but on a surface it leaves clumps.
    """

    def __init__(self, problem: ParetoProblem, size: int) -> None:
        super().__init__(problem, size)
        self._past = Past()

    def _admits(self, new: Standing) -> bool:
        return new not in self._members and self._past.admit(new, self._members)

    def _after_adding(self) -> None:
        if len(next(iter(self._members))[1]) < 3:
            super().thin()

    def thin(self) -> None:
        if len(self._members) <= self.size:
            return
        keys, points = list(self._members), scaled([costs for _, costs in self._members])
        count = len(points[0])
        # Only near neighbours matter at so high a power, so only their forces are worked out.
        power, reach = -2.0 * min(count, 8), 4 * self.size ** (-1 / (count - 1))
        forces: list[dict[int, float]] = [{} for _ in points]
        for (i, a), (j, b) in combinations(enumerate(points), 2):
            if (gap := dist(a, b)) < reach:
                forces[i][j] = forces[j][i] = (gap + 1e-9) ** power
        ends = {min(range(len(points)), key=column.__getitem__) for column in zip(*points)}
        left = {i: -1.0 if i in ends else sum(own.values()) for i, own in enumerate(forces)}
        while len(left) > self.size:
            del left[pressed := max(left, key=left.__getitem__)]
            for i in forces[pressed]:
                del forces[i][pressed]
                left[i] = -1.0 if i in ends else sum(forces[i].values())
        self._members, self._rooms = {keys[i]: self._members[keys[i]] for i in left}, []


def scaled(points: list[Costs]) -> list[Costs]:
    """Each objective from 0 at its lowest to 1 at its highest, so that units do not matter."""
    ranges = [(min(column), max(column) - min(column) or 1.0) for column in zip(*points)]
    return [tuple((f - low) / span for f, (low, span) in zip(point, ranges)) for point in points]


def cells(points: list[Costs], size: int, level: float) -> Iterator[object]:
    """The cells that hold the points, in a grid about as fine as a full archive's spacing."""
    across = size ** (1 / max(1, len(points[0]) - 1))
    spans = [max(column) - min(column) for column in zip(*points)]
    # Powers of two, so that the grid stays put while the front's ends creep.
    steps = tuple(span and ldexp(1, frexp(span / across)[1]) for span in spans)
    for point in points:
        yield level, steps, *(f // step if step else f for f, step in zip(point, steps))
