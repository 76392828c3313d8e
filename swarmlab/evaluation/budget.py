"""Decides when a run has to stop, and how much of its budget it has used.

The budget is the run's limit on iterations, on evaluations (calls of the objective function), or on
time. A rank is a pair (violation of the constraints, cost), and a lower rank is better.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import inf
from time import monotonic

from ..problem import Problem, Rank, Stopping

_DEFAULT_ITERATIONS = 1000
_MOST_IDLE_ITERATIONS = 1000  # After so many without an evaluation, there will be no more.


class Budget:
    """Checks whether a run has reached one of the limits in `stopping`.

    `iteration` and `evaluations` are the counts so far, and the limits are added to them. For
    example, a limit of 50 iterations that is set at iteration 100 ends the run at iteration 150.
    """

    def __init__(
        self, stopping: Stopping, problem: Problem, iteration: int = 0, evaluations: int = 0
    ) -> None:
        if stopping.gain is not None and stopping.patience is None:
            raise ValueError(
                "gain needs patience, which is the number of iterations to wait for that gain. "
                "For example, add patience=50."
            )
        self.last_iteration = iteration + _or_infinity(stopping.iterations)
        self.last_evaluation = evaluations + _or_infinity(stopping.evaluations)
        self.deadline = monotonic() + _or_infinity(stopping.seconds)
        has_no_limit = min(self.last_iteration, self.last_evaluation, self.deadline) == inf
        self._default_last_iteration = iteration + _DEFAULT_ITERATIONS if has_no_limit else inf
        self._target = None if stopping.target is None else problem.rank(stopping.target)
        self._patience = _or_infinity(stopping.patience)
        self._smallest_gain = stopping.gain or 0.0

        self._iteration_of_last_gain = iteration
        self._measures_at_last_gain: Sequence[Rank] = ()
        self._iteration_of_last_evaluation = iteration
        self._evaluations = evaluations

    def progress(self, iteration: int, evaluations: int, swarm_size: int) -> float | None:
        """Return how far the run has come, from 0 in iteration 1 to 1 in the last iteration.

        Return None if neither the iterations nor the evaluations are limited.
        """
        shares = []
        if self.last_iteration < inf:
            shares.append((iteration - 1) / max(1, self.last_iteration - 1))
        if self.last_evaluation < inf:
            # The evaluations of the first and of the last iteration are left out.
            available = max(1, self.last_evaluation - 2 * swarm_size)
            shares.append((evaluations - swarm_size) / available)
        if not shares:
            return None
        return min(1.0, max(0.0, *shares))

    def stop_reason(self, iteration: int, evaluations: int, measures: Sequence[Rank]) -> str | None:
        """Return why the run must end after this iteration, or None if it may continue.

        `measures` are ranks that show how well the run is doing, and the first is the best rank so
        far. If none of them changes by at least `gain` for `patience` iterations, which are two
        settings of `Stopping`, the reason is "stall".
        """
        if self._has_gained(measures):
            self._measures_at_last_gain = measures
            self._iteration_of_last_gain = iteration
        if evaluations > self._evaluations:
            self._evaluations = evaluations
            self._iteration_of_last_evaluation = iteration

        if self._target is not None and measures[0] <= self._target:
            return "target"
        if iteration >= min(self.last_iteration, self._default_last_iteration):
            return "iterations"
        if evaluations >= self.last_evaluation:
            return "evaluations"
        if iteration - self._iteration_of_last_gain >= self._patience:
            return "stall"
        if monotonic() >= self.deadline:
            return "time"
        idle_iterations = iteration - self._iteration_of_last_evaluation
        if self.last_iteration == inf and idle_iterations >= _MOST_IDLE_ITERATIONS:
            return "idle"
        return None

    def _has_gained(self, measures: Sequence[Rank]) -> bool:
        if len(measures) != len(self._measures_at_last_gain):
            return True
        for (old_violation, old_cost), (violation, cost) in zip(
            self._measures_at_last_gain, measures
        ):
            if violation != old_violation:
                return True
            if cost != old_cost and abs(cost - old_cost) >= self._smallest_gain:
                return True
        return False


def _or_infinity(limit: float | None) -> float:
    return inf if limit is None else limit
