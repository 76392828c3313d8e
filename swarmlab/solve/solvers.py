"""Runs an optimizer that is not part of swarmlab, so that it can be compared fairly with PSO.

Such an optimizer is called a solver. The objective is the function to be optimized, and its value
is the cost. The budget is the number of times that the solver may call the objective.
"""

from __future__ import annotations

from collections.abc import Callable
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
    """The exception that the objective raises to stop a solver whose budget is used up.

    It is not a subclass of `Exception`, so a solver's `except Exception` does not catch it.
    """


@frozen
class Solver:
    """Wraps an optimizer from another library, or your own, for use in `compare` or `minimize`.

    Your optimizer only has to minimize a function of real numbers. swarmlab changes the sign when
    maximizing, and rounds integer variables. At a point that breaks a constraint, the function
    returns at least 1e30, and more for a larger violation. Where the cost is undefined, it returns
    infinity.

    swarmlab counts the calls of that function, and stops your optimizer at the first call beyond
    the budget. The result is the best point that was tried, so your optimizer need not return
    anything.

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
    """Run a solver on a problem, and return the `Result` and the best `Trial`.

    A `Trial` is a point with its cost. Its position holds the real numbers that the solver tried,
    before any integers were rounded.
    """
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

    def result_with(reason: str) -> Result:
        return make_result(
            evaluator,
            best,
            notes=[],
            iterations=0,
            stop_reason=reason,
            seed=seed,
            walls_clamp=False,
        )

    try:
        with evaluator:
            solver.function(objective, list(zip(problem.low, problem.high)), evaluations, seed)
    except _BudgetUsed:
        pass
    except BaseException as error:
        vars(error)["result"] = result_with("running")
        raise
    if calls == 0:
        raise ValueError(
            "The solver never called the objective that it was given. It must call it in this "
            "process, where the calls are counted. Turn off its own workers."
        )
    reason = "evaluations" if evaluator.count >= evaluations else "the solver ended early"
    return result_with(reason), best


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
    """Try random points within the bounds, one after another, until the budget is used up."""
    rng = Random(seed)
    while True:
        objective([rng.uniform(low, high) for low, high in bounds])


random_search = Solver(uniform_guessing)
