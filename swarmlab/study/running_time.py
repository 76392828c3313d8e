"""Computes the expected running time (ERT), as in the benchmark BBOB.

Suppose that you repeat an algorithm until one of its runs reaches a target cost. The ERT is the
number of evaluations that you can expect to need:

    ERT = (the evaluations of all the runs) / (the number of runs that reached the target)

A successful run counts up to the evaluation at which it first reached the target. Any other run
counts with all the evaluations that it used.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from ..problem import Problem
from .outcome import Run


class RunningTime(NamedTuple):
    """Holds the ERT, which is infinite without a success, and the number of successful runs."""

    expected: float
    successes: int


def running_time(runs: Sequence[Run], problem: Problem, target: float) -> RunningTime:
    evaluations = 0
    successes = 0
    for run in runs:
        needed = _evaluations_to_reach(target, run, problem)
        if needed is None:
            evaluations += run.result.evaluations
        else:
            evaluations += needed
            successes += 1
    if successes == 0:
        return RunningTime(inf, 0)
    return RunningTime(evaluations / successes, successes)


def _evaluations_to_reach(target: float, run: Run, problem: Problem) -> int | None:
    """Return the evaluation at which the run first reached the target, or None if it never did."""
    # Under noise, an earlier point may have reached the target by luck. The final point has the
    # most samples, so it decides whether the run is a success.
    is_noisy = any(getattr(note, "kind", "") == "noise" for note in run.result.notes)
    if is_noisy and problem.rank(run.curve[-1]) > problem.rank(target):
        return None
    for evaluations, cost in run.records:  # The records hold only feasible points.
        if problem.rank(cost) <= problem.rank(target):
            # Under noise, a record is made at a checkpoint, which may come after the run's end.
            return min(evaluations, run.result.evaluations)
    return None
