"""Any optimizer as a recipe for `compare`."""

from __future__ import annotations

from collections.abc import Callable
from math import inf, isfinite, isnan, nan
from random import Random
from threading import Lock
from typing import Any

from attrs import field, frozen

from ..evaluation.factory import equip
from ..problem import Problem, Result, Trial
from ..problem.numbers import as_number, leaves
from ..problem.result import result_of
from ..vector import Vector

Bounds = list[tuple[float, float]]


class _Spent(BaseException):
    """Ends a solver from inside its objective. Not an Exception, which solvers often catch."""


@frozen
class Solver:
    """Another library's optimizer, or your own: `function(objective, bounds, evaluations, seed)`.

        Solver(lambda f, bounds, evaluations, seed: differential_evolution(f, bounds, seed=seed))

    It always minimizes `objective(x)`, over real numbers within the (low, high) pairs of `bounds`.
    Directions, integers and the like are translated for it. Where a constraint is broken the
    objective is over 1e30 and grows with the violation, and where the cost is undefined it is inf.
    Its calls are counted, and the one past the budget ends it. What counts is the best point that
    it tried, so whatever it returns is ignored.
    """

    function: Callable[[Callable[[Any], float], Bounds, int, int], object] = field()

    @function.validator
    def _check(self, _: object, function: object) -> None:
        if not callable(function):
            raise TypeError(
                f"Solver takes a function(objective, bounds, evaluations, seed), not {function!r}."
            )

    def _solve(
        self, problem: Problem, evaluations: int, seed: int, watch: Callable[[Trial, int], None]
    ) -> tuple[Result, Trial]:
        evaluator, _ = equip(problem, None, None, None, seed, False, False)
        evaluator.watch, lock, calls = watch, Lock(), 0
        best = Trial(problem.low, nan, inf)

        def objective(x: Any) -> float:
            nonlocal best, calls
            with lock:
                # Skipped points are free, but not for ever.
                if evaluator.count >= evaluations or (calls := calls + 1) > 100 * evaluations:
                    raise _Spent
                trial = evaluator.score(_position(problem, x))
                best = problem.best_of([best, trial] if calls > 1 else [trial])
            if trial.violation:
                return 1e30 * (1 + trial.violation)
            return problem.rank(trial.cost)[1] if isfinite(trial.cost) else inf

        try:  # noqa: SIM105
            self.function(objective, list(zip(problem.low, problem.high)), evaluations, seed)
        except _Spent:
            pass
        if not calls:
            raise ValueError(
                "The solver never called the objective that it was given. It must call it in this "
                "process, where the calls are counted: turn off its own workers."
            )
        reason = "evaluations" if evaluator.count >= evaluations else "the solver ended early"
        return result_of(evaluator, best, (), 0, reason, seed, clamped=False), best


def _position(problem: Problem, x: Any) -> Vector:
    numbers = [number for number in map(as_number, leaves(x)) if number is not None]
    if len(numbers) != problem.dimensions or any(map(isnan, numbers)):
        raise ValueError(
            f"The solver asked for the cost of {x!r}. The objective takes one point at a time, of "
            f"{problem.dimensions} numbers with no NaN."
        )
    return problem.clip(numbers)


def uniform_guessing(
    objective: Callable[[Any], float], bounds: Bounds, evaluations: int, seed: int
) -> None:
    rng = Random(seed)
    while True:  # until the budget ends it
        objective([rng.uniform(low, high) for low, high in bounds])


random_search = Solver(uniform_guessing)
