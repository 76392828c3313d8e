"""Any other optimizer as a recipe, so that it can be compared with PSO on equal terms."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from math import inf, isfinite, isnan, nan
from random import Random
from threading import Lock
from typing import Any

from attrs import field, frozen

from ..evaluation.factory import make_evaluator
from ..evaluation.outcome import make_result
from ..problem import Problem, Result, Trial
from ..problem.numbers import as_number, leaves
from ..vector import Vector

Bounds = list[tuple[float, float]]
_PENALTY = 1e30


class _BudgetUsed(BaseException):
    """Ends a solver from inside its objective. Solvers often catch an `Exception`, but not this."""


@frozen
class Solver:
    """An optimizer from another library, or your own, as a recipe for `compare` or `minimize`.

    It always minimizes over real numbers. Maximizing, integers and so on are translated for it.
    Where a constraint is violated, the objective is above 1e30 and grows with the violation. Where
    the cost is undefined, the objective is infinite.

    Its calls are counted, and the first call beyond the budget ends it. Its result is the best
    point that it has tried, so whatever it returns is ignored.

    Args:
        function: A function `f(objective, bounds, evaluations, seed)` that runs the optimizer.
            `bounds` is a list of (low, high) pairs.

    Example:
        >>> from swarmlab import Solver, minimize
        >>> def grid_search(objective, bounds, evaluations, seed):
        ...     low, high = bounds[0]
        ...     for i in range(evaluations):
        ...         objective([low + (high - low) * i / evaluations])
        >>> solver = Solver(grid_search)
        >>> minimize(lambda x: abs(x[0] - 3), [(0, 10)], preset=solver, evaluations=10).x
        Vector([3.0])
    """

    function: Callable[[Callable[[Any], float], Bounds, int, int], object] = field()

    @function.validator
    def _check(self, _: object, function: object) -> None:
        if not callable(function):
            raise TypeError(
                f"Solver takes a function(objective, bounds, evaluations, seed), not {function!r}."
            )


def run_solver(
    solver: Solver,
    problem: Problem,
    evaluations: int,
    seed: int,
    on_evaluation: Callable[[Trial, int], object] | None = None,
) -> tuple[Result, Trial]:
    """Return the result, and the best trial with its position before decoding."""
    evaluator, _ = make_evaluator(problem, seed=seed)
    evaluator.on_evaluation = on_evaluation
    lock = Lock()  # The solver may use threads.
    calls = 0
    best = Trial(problem.low, nan, inf)

    def objective(x: Any) -> float:
        nonlocal best, calls
        with lock:
            # Points that `skip_infeasible` skips are not evaluations, so calls are limited too.
            if evaluator.count >= evaluations or calls >= 100 * evaluations:
                raise _BudgetUsed
            calls += 1
            trial = evaluator.score(_read_position(problem, x))
            best = trial if calls == 1 else problem.best_of([best, trial])
        if trial.violation:
            return _PENALTY * (1 + trial.violation)
        if not isfinite(trial.cost):
            return inf
        return -trial.cost if problem.maximize else trial.cost

    with suppress(_BudgetUsed):
        solver.function(objective, list(zip(problem.low, problem.high)), evaluations, seed)
    if calls == 0:
        raise ValueError(
            "The solver never called the objective that it was given. It must call it in this "
            "process, where the calls are counted. Turn off its own workers."
        )
    reason = "evaluations" if evaluator.count >= evaluations else "the solver ended early"
    result = make_result(
        evaluator, best, notes=[], iterations=0, stop_reason=reason, seed=seed, walls_clamp=False
    )
    return result, best


def _read_position(problem: Problem, x: Any) -> Vector:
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
    """Try uniformly random points until the budget ends the run."""
    rng = Random(seed)
    while True:
        objective([rng.uniform(low, high) for low, high in bounds])


random_search = Solver(uniform_guessing)
