"""Completing a `Trial`: evaluating the constraints, and handling points that are skipped."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import inf, nan
from typing import TYPE_CHECKING, Any

from attrs import evolve

from ..vector import Vector
from .calling import as_arrays, call, describe_users_error, read_residuals
from .trial import Trial

if TYPE_CHECKING:
    from .problem import Problem


def trial_with_cost(problem: Problem, position: Vector, cost: float) -> Trial:
    """Return the trial for a point whose cost is already known."""
    return problem._add_violation(position, cost)


def evaluate_constraints(problem: Problem, position: Vector, cost: float) -> Trial:
    """Return the trial with its violation, which is the sum of the positive residuals."""
    try:
        inequalities = constraint_values(problem, problem.constraints, position)
        equalities = constraint_values(problem, problem.equalities, position)
    except Exception as error:
        return Trial(position, nan, inf, error=describe_or_raise(problem, error))
    # An equality h = 0 is treated as two inequalities: h <= tolerance, and -h <= tolerance.
    sides = []
    for h in equalities:
        sides += [h - problem.tolerance, -h - problem.tolerance]
    violation = sum([g for g in inequalities if g > 0]) + sum([g for g in sides if g > 0])
    return Trial(position, cost, float(violation), (*inequalities, *sides))


def constraint_values(
    problem: Problem, functions: Sequence[Callable[..., Any]], position: Vector
) -> list[float]:
    """Call some constraints or equalities, and return all their values in one list."""
    if not functions:
        return []
    values = problem.decode(position)
    residuals = []
    for function in functions:
        returned = call(function, as_arrays(values) if problem.numpy else values, None)
        residuals += read_residuals(returned, function, values)
    return residuals


def trial_if_skipped(problem: Problem, position: Vector) -> Trial | None:
    """For `skip_infeasible`: return a trial with no cost if a constraint is violated, or None."""
    try:
        residuals = constraint_values(problem, problem.constraints, position)
    except Exception as error:
        return Trial(position, nan, inf, error=describe_or_raise(problem, error))
    if any(g > 0 for g in residuals):
        return trial_with_cost(problem, position, nan)
    return None


def trial_after_error(problem: Problem, position: Vector, description: str) -> Trial:
    """Return the trial for a point at which the objective has raised an error."""
    return evolve(trial_with_cost(problem, position, nan), error=description)


def describe_or_raise(problem: Problem, error: Exception) -> str:
    """Return the text of an error that `errors="skip"` passes over. Raise any other error again."""
    description = describe_users_error(error)
    if problem.errors != "skip" or not description:
        raise error
    return description
