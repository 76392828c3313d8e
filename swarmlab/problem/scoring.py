"""Builds the trial of a point, which is the point together with its cost and its violation.

The cost is the value of the objective function. A constraint is a function whose value must be 0 or
less, and an equality is a function whose value must be close to 0. A residual is a number that is
positive when such a condition is broken. The violation is the sum of the positive residuals.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import inf, nan
from typing import TYPE_CHECKING, Any

from attrs import evolve

from ..vector import Vector
from .answers import Answer, Details
from .calling import as_arrays, call, describe_users_error, name_of, read_residuals
from .trial import Trial

if TYPE_CHECKING:
    from .problem import Problem


def trial_with_answer(problem: Problem, position: Vector, answer: Answer) -> Trial:
    """Evaluate the constraints at a point whose cost is already known, and return its trial."""
    return problem._add_violation(position, *answer)


def evaluate_constraints(
    problem: Problem, position: Vector, cost: float, details: Details | None = None
) -> Trial:
    """Call all the constraints and equalities at a point, and return its trial with this cost.

    `details` may have more values of constraints, which the objective has computed.
    """
    try:
        inequalities = constraint_values(problem, problem.constraints, position)
        equalities = constraint_values(problem, problem.equalities, position)
    except Exception as error:
        return Trial(position, nan, inf, error=describe_or_raise(problem, error))
    if details:
        inequalities += details.constraints.values()
        equalities += details.equalities.values()
    # An equality h = 0 is treated as two inequalities: h <= tolerance, and -h <= tolerance.
    sides = []
    for h in equalities:
        sides += [h - problem.tolerance, -h - problem.tolerance]
    violation = sum([g for g in inequalities if g > 0]) + sum([g for g in sides if g > 0])
    return Trial(position, cost, float(violation), (*inequalities, *sides), details=details)


def constraint_values(
    problem: Problem, functions: Sequence[Callable[..., Any]], position: Vector
) -> list[float]:
    """Call each of these constraints at a point, and return all their values in one list."""
    if not functions:
        return []
    values = problem.decode(position)
    residuals = []
    for function in functions:
        returned = call(function, as_arrays(values) if problem.numpy else values, None)
        residuals += read_residuals(
            returned, f"The constraint {name_of(function)} returned", values
        )
    return residuals


def trial_if_skipped(problem: Problem, position: Vector) -> Trial | None:
    """Return a trial with the cost NaN if the point breaks a constraint, and otherwise None.

    The setting `skip_infeasible` uses this to avoid calling the objective at such a point.
    Equalities do not cause a point to be skipped.
    """
    try:
        residuals = constraint_values(problem, problem.constraints, position)
    except Exception as error:
        return Trial(position, nan, inf, error=describe_or_raise(problem, error))
    if any(g > 0 for g in residuals):
        return trial_with_answer(problem, position, Answer(nan))
    return None


def trial_after_error(problem: Problem, position: Vector, description: str) -> Trial:
    """Return the trial for a point where the objective raised an error. Its cost is NaN."""
    return evolve(trial_with_answer(problem, position, Answer(nan)), error=description)


def describe_or_raise(problem: Problem, error: Exception) -> str:
    """Return a description of the error if the run may continue, and otherwise raise the error.

    The run may continue only if the problem has `errors="skip"`, and the error came from one of the
    user's own functions.
    """
    description = describe_users_error(error)
    if problem.errors != "skip" or not description:
        raise error
    return description
