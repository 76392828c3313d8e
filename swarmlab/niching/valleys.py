"""The hill-valley test (Ursem 1999) tells whether two points belong to the same optimum.

Two points are in different valleys if some point on the line between them is worse than both. The
test needs no radius and no gradient.
"""

from __future__ import annotations

from collections.abc import Sequence
from heapq import nsmallest
from math import dist, isclose

from swarmlab.problem import Problem, Rank, Trial
from swarmlab.search.local_search import Steps
from swarmlab.vector import Vector

_ROUNDING_ERROR = 1e-12  # Two costs with a smaller relative difference count as equal.


def rank_of(trial: Trial, problem: Problem) -> Rank:
    return problem.rank(trial.cost, trial.violation)


def is_clearly_worse(a: Trial, b: Trial, problem: Problem) -> bool:
    """Return whether a is worse than b by more than a rounding error."""
    pairs = zip(rank_of(a, problem), rank_of(b, problem))
    is_equal = all(isclose(x, y, rel_tol=_ROUNDING_ERROR) for x, y in pairs)
    return rank_of(a, problem) > rank_of(b, problem) and not is_equal


def share_a_valley(
    pairs: Sequence[tuple[Trial, Trial]], fractions: Sequence[float], problem: Problem
) -> Steps[list[bool]]:
    """Return for each pair (a, b) whether no hill was found between its two points.

    The tested points lie at these fractions of the way from a to b.
    """
    points = []
    for a, b in pairs:
        points += [a.position + fraction * (b.position - a.position) for fraction in fractions]
    scored = (yield points) if points else []

    answers = []
    for i, pair in enumerate(pairs):
        worse_end = max(pair, key=lambda trial: rank_of(trial, problem))
        between = scored[i * len(fractions) : (i + 1) * len(fractions)]
        answers.append(not any(is_clearly_worse(trial, worse_end, problem) for trial in between))
    return answers


def scaled(position: Vector, problem: Problem) -> tuple[float, ...]:
    """Return a position in units of the width of the bounds, so that all variables count alike."""
    bounds = zip(position, problem.low, problem.high)
    return tuple([x / ((high - low) or 1.0) for x, low, high in bounds])


def distance(a: Vector, b: Vector, problem: Problem) -> float:
    return dist(scaled(a, problem), scaled(b, problem))


class KnownPoints:
    """Holds some trials, and finds those that are nearest to a position."""

    def __init__(self, problem: Problem, trials: Sequence[Trial] = ()) -> None:
        self._problem = problem
        self.trials = list(trials)
        self._places = [scaled(trial.position, problem) for trial in trials]

    def nearest(self, position: Vector, count: int) -> list[Trial]:
        place = scaled(position, self._problem)
        distances = [dist(place, other) for other in self._places]
        indices = nsmallest(count, range(len(distances)), key=distances.__getitem__)
        return [self.trials[i] for i in indices]

    def add(self, trial: Trial) -> None:
        self.trials.append(trial)
        self._places.append(scaled(trial.position, self._problem))

    def remove(self, trial: Trial) -> None:
        index = self.trials.index(trial)
        del self.trials[index]
        del self._places[index]
