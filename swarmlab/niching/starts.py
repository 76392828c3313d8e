"""Looks for points in valleys that no swarm has visited, so that a new swarm can start there."""

from __future__ import annotations

from heapq import heappop, heappush
from math import inf, isfinite
from random import Random
from typing import NamedTuple

from swarmlab.niching.valleys import KnownPoints, distance, rank_of, share_a_valley
from swarmlab.problem import Problem, Rank, Trial
from swarmlab.search.local_search import Steps
from swarmlab.vector import Vector

_TESTED_FRACTIONS = (0.1, 0.5)  # The first shows whether the slope leads to the other point.
_CROSSOVER_SHARE = 0.2
_NEARBY_SHARE = 0.3  # The other guesses are uniformly random.
CHECKING_RADIUS = 1e-3  # Of a swarm that checks whether a point is an optimum.
_SMALLEST_RADIUS = 2e-3  # Of any other swarm.
LARGEST_RADIUS = 0.05
_RADIUS_PER_DISTANCE = 0.1
_MOST_WAITING = 10_000


class Start(NamedTuple):
    """A point for a new swarm, and the radius within which its particles begin."""

    trial: Trial
    radius: float


class Guesses:
    """Holds evaluated points that wait to be tested as starts. The best is tested first."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._waiting: list[tuple[Rank, int, Trial]] = []
        self._count = 0

    def __len__(self) -> int:
        return len(self._waiting)

    def add(self, trial: Trial) -> None:
        if isfinite(trial.cost) or 0 < trial.violation < inf:
            self._count += 1  # This number decides between equal ranks.
            heappush(self._waiting, (rank_of(trial, self._problem), self._count, trial))
        if len(self._waiting) > _MOST_WAITING:
            self._waiting = sorted(self._waiting)[: _MOST_WAITING // 2]

    def make_more(self, count: int, optima: KnownPoints, rng: Random) -> Steps[None]:
        scored = yield [self._new_point(optima, rng) for _ in range(count)]
        for trial in scored:
            self.add(trial)

    def _new_point(self, optima: KnownPoints, rng: Random) -> Vector:
        """Optima often lie near other optima, or in rows with them, so we also look there."""
        problem = self._problem
        choice = rng.random()
        if len(optima.trials) < 2 or choice > _CROSSOVER_SHARE + _NEARBY_SHARE:
            return problem.random_position(rng)
        x = self._good_optimum(optima, rng)
        if choice < _CROSSOVER_SHARE:
            mate = self._good_optimum(optima, rng)
            return Vector(rng.choice(pair) for pair in zip(x, mate))
        _, neighbour = optima.nearest(x, 2)
        spread = distance(x, neighbour.position, problem)
        step = Vector(rng.gauss(0, spread) for _ in x) * (problem.high - problem.low)
        point = x + step / len(x) ** 0.5
        return point if problem.contains(point) else problem.random_position(rng)

    def _good_optimum(self, optima: KnownPoints, rng: Random) -> Vector:
        tournament = rng.choices(optima.trials, k=2)
        return min(tournament, key=lambda trial: rank_of(trial, self._problem)).position

    def find_starts(
        self, test_count: int, optima: KnownPoints, leaders: list[Trial]
    ) -> Steps[list[Start]]:
        """Test the best guesses, and return those that seem to lie in a new valley.

        `leaders` are the best points of the swarms that are still searching.
        """
        problem = self._problem
        pairs = []
        starts = []
        for _ in range(min(test_count, len(self._waiting))):
            *_, guess = heappop(self._waiting)
            others = optima.nearest(guess.position, 1) + leaders
            if not others:
                return [Start(guess, LARGEST_RADIUS)]
            nearest = min(others, key=lambda each: distance(guess.position, each.position, problem))
            pairs.append((guess, nearest))

        is_known = yield from share_a_valley(pairs, _TESTED_FRACTIONS, problem)
        for (guess, nearest), is_in_known_valley in zip(pairs, is_known):
            is_better = rank_of(guess, problem) < rank_of(nearest, problem)
            if not is_in_known_valley or (is_better and nearest not in leaders):
                gap = distance(guess.position, nearest.position, problem)
                radius = min(max(_RADIUS_PER_DISTANCE * gap, _SMALLEST_RADIUS), LARGEST_RADIUS)
                starts.append(Start(guess, radius))
        return starts
