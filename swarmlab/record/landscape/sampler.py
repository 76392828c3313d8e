"""Evaluates the objective and the constraints for a figure, within a time limit.

A sample is the result at one point. A figure asks for a few samples first, and then for more and
more of them. When the time is too short for the next request, it draws the ones that it has.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import inf, isnan, nan
from statistics import median
from time import perf_counter
from typing import Any, NamedTuple

from ...evaluation.vectorized import evaluate_together
from ...fronts.problem import first_cost
from ...problem import Problem
from ...problem.answers import Answer
from ...problem.problem import answer_at, may_hang_or_crash
from ...problem.scoring import constraint_values
from ...vector import Vector

_SMALLEST_BATCH = 4
_RECENT_CALLS = 25  # The speed is estimated from this many of the latest calls.


class Sample(NamedTuple):
    cost: float
    inequality: float  # The largest value of an inequality constraint, or 0 if there are none.
    equalities: Sequence[float]  # It is empty if they could not be computed.


class Sampler:
    """Takes samples of a problem until `seconds` have passed.

    Attributes:
        seconds_per_sample: The measured time of one sample, or 0 before the first one.
    """

    def __init__(self, problem: Problem, seconds: float = inf) -> None:
        self.seconds_per_sample = 0.0
        self.problem = problem
        self._seconds = seconds
        self._start = perf_counter()
        self._durations: list[float] = []  # For each call, the seconds per point.
        self._count = 0

    def take(self, points: Sequence[Vector]) -> list[Sample] | None:
        """Return a sample for each point, or None if there is not enough time for all of them.

        An objective that may hang or crash is never called.
        """
        if may_hang_or_crash(self.problem) or not self._has_time_for(len(points)):
            return None
        samples: list[Sample] = []
        while len(samples) < len(points):
            # The first calls may be slow for other reasons, so we do not give up at once.
            may_give_up = perf_counter() - self._start > self._seconds / 4
            if may_give_up and not self._has_time_for(len(points) - len(samples)):
                return None
            batch = points[len(samples) : len(samples) + self._batch_size()]
            samples += self._timed_samples(batch)
        return samples

    def _batch_size(self) -> int:
        # A call cannot be interrupted, so the batches start small, while the speed is unknown.
        if self.problem.vectorized:
            return max(_SMALLEST_BATCH, 3 * self._count)
        return 1

    def _timed_samples(self, points: Sequence[Vector]) -> list[Sample]:
        start = perf_counter()
        samples = _samples_at(self.problem, points)
        self._count += len(points)
        self._durations.append((perf_counter() - start) / len(points))
        # Unlike the mean, the median ignores a call during which the computer was busy.
        recent_calls = 1 if self.problem.vectorized else _RECENT_CALLS
        self.seconds_per_sample = median(self._durations[-recent_calls:])
        return samples

    def _has_time_for(self, count: int) -> bool:
        seconds_used = perf_counter() - self._start
        return seconds_used + count * self.seconds_per_sample <= self._seconds


def _samples_at(problem: Problem, points: Sequence[Vector]) -> list[Sample]:
    inequalities = [_values_of(problem, problem.constraints, point) for point in points]
    is_skipped = [problem.skip_infeasible and not _largest(each) <= 0 for each in inequalities]
    answers = iter(_answers(problem, [x for x, skip in zip(points, is_skipped) if not skip]))
    samples = []
    for point, values, skip in zip(points, inequalities, is_skipped):
        cost, details = Answer(nan) if skip else next(answers)
        equalities = _call(lambda x: constraint_values(problem, problem.equalities, x), point, [])
        if details:
            values += details.constraints.values()
            equalities += details.equalities.values()
        samples.append(Sample(first_cost(cost), _largest(values), equalities))
    return samples


def _values_of(problem: Problem, functions: Sequence[Any], point: Vector) -> Any:
    return _call(lambda x: constraint_values(problem, functions, x), point, [nan])


def _largest(values: list[float]) -> float:
    return nan if any(map(isnan, values)) else max(values, default=0.0)


def _answers(problem: Problem, points: list[Vector]) -> list[Answer]:
    if problem.vectorized and points:
        return [Answer(trial.cost, trial.details) for trial in evaluate_together(problem, points)]
    return [_call(lambda x: answer_at(problem, x), point, Answer(nan)) for point in points]


def _call(function: Callable[[Vector], Any], point: Vector, after_error: Any) -> Any:
    try:
        return function(point)
    except Exception:
        # A figure can hit a point that the run never met, such as a division by zero.
        return after_error
