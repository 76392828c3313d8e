"""This file moves points so that they satisfy equality constraints, as random points never do.

A trial is a point that has been evaluated. It is feasible if it satisfies all constraints, and
otherwise infeasible. A residual is the value of one constraint, and is at most 0 at a feasible
point. The Jacobian is the matrix whose rows are the gradients of the residuals. Broyden's method
steps to where the Jacobian predicts a feasible point, and then corrects the Jacobian.

Here each variable is divided by the width of its bounds, so that its unit does not matter.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import isfinite

from swarmlab.problem import Problem, Trial
from swarmlab.search.local_search import Steps
from swarmlab.vector import Vector

Jacobian = list[Vector]
KnownJacobians = list[tuple[Vector, Jacobian]]  # Each has the position at which it was measured.

_MOST_STEPS = 4  # Of Broyden's method, for one trial.
_MOST_KNOWN_JACOBIANS = 30
_MOST_PROJECTION_ROUNDS = 20
_SPACING = 1e-7  # Of the finite differences.
_LARGEST_RESIDUAL = 1e100  # A larger one gives no usable derivative.


def repair_trials(
    scored: list[Trial], problem: Problem, known: KnownJacobians
) -> Steps[list[Trial]]:
    """Move each infeasible trial towards a feasible point, by a few steps of Broyden's method.

    It costs many evaluations to measure a Jacobian. So each call measures only one, and adds it to
    `known`. Each trial then starts with the known Jacobian that was measured nearest to it.
    """
    infeasible = [trial for trial in scored if _can_be_repaired(trial)]
    if not infeasible:
        return []
    jacobian = yield from measure_jacobian(infeasible[0], problem, lambda trial: trial.residuals)
    known.append((infeasible[0].position, jacobian))
    del known[:-_MOST_KNOWN_JACOBIANS]

    widths = _widths(problem)
    repairs = [(trial, _nearest_jacobian(trial.position, known, widths)) for trial in infeasible]
    return (yield from repair_with(repairs, problem))


def repair_with(repairs: list[tuple[Trial, Jacobian]], problem: Problem) -> Steps[list[Trial]]:
    """Repair each infeasible trial, starting with its own Jacobian. Return the new trials."""
    widths = _widths(problem)
    repairs = [(trial, jacobian) for trial, jacobian in repairs if _can_be_repaired(trial)]
    new_trials = []
    for _ in range(_MOST_STEPS):
        moved = []
        points = []
        for trial, jacobian in repairs:
            x = _project(trial, jacobian, problem, widths)
            if x != trial.position:
                moved.append((trial, jacobian))
                points.append(x)
        scored = yield points
        new_trials += scored

        repairs = []
        for (old, jacobian), new in zip(moved, scored):
            if _can_be_repaired(new):
                repairs.append((new, _broyden_update(jacobian, old, new, widths)))
    return new_trials


def _widths(problem: Problem) -> Vector:
    return Vector(width or 1.0 for width in problem.high - problem.low)  # Never divide by 0.


def _can_be_repaired(trial: Trial) -> bool:
    """Return whether the trial is infeasible, and all its residuals are finite numbers."""
    return trial.violation > 0 and all(isfinite(residual) for residual in trial.residuals)


def _nearest_jacobian(x: Vector, known: KnownJacobians, widths: Vector) -> Jacobian:
    distances = [((position - x) / widths).norm() for position, _ in known]
    _, jacobian = known[distances.index(min(distances))]
    return jacobian


def measure_jacobian(
    trial: Trial, problem: Problem, values_of: Callable[[Trial], Sequence[float]]
) -> Steps[Jacobian]:
    """Estimate the gradient of each number that `values_of` returns, by finite differences.

    Discrete variables, such as integers, are not changed. The derivatives for them are 0.
    """
    x = trial.position
    widths = problem.high - problem.low
    steps = {}
    for d, kind in enumerate(problem.kinds):
        if widths[d] > 0 and not kind.discrete:
            # Step towards the middle of the range, to stay within the bounds.
            middle = problem.low[d] + widths[d] / 2
            steps[d] = _SPACING if x[d] < middle else -_SPACING
    probes = yield [x.replaced({d: x[d] + h * widths[d]}) for d, h in steps.items()]

    rows = [[0.0] * len(x) for _ in values_of(trial)]
    for (d, h), probe in zip(steps.items(), probes):
        for row, before, after in zip(rows, values_of(trial), values_of(probe)):
            if abs(after) < _LARGEST_RESIDUAL:
                row[d] = (after - before) / h
    return [Vector(row) for row in rows]


def _broyden_update(jacobian: Jacobian, old: Trial, new: Trial, widths: Vector) -> Jacobian:
    """Return the Jacobian, corrected so that it predicts the change from `old` to `new`.

    The correction is the smallest one that gives the measured change of each residual.
    """
    step = (new.position - old.position) / widths
    squared_length = (step @ step) or 1.0
    updated = []
    for gradient, before, after in zip(jacobian, old.residuals, new.residuals):
        error = after - before - gradient @ step
        updated.append(gradient + error / squared_length * step)
    return updated


def _project(trial: Trial, jacobian: Jacobian, problem: Problem, widths: Vector) -> Vector:
    """Return a point near the trial that would be feasible if all constraints were linear.

    For each violated constraint in turn, the point makes the shortest move that satisfies that
    constraint (a projection). The point is kept within the bounds.
    """
    x = trial.position
    for _ in range(_MOST_PROJECTION_ROUNDS):
        has_moved = False
        for residual, gradient in zip(trial.residuals, jacobian):
            predicted_residual = residual + gradient @ ((x - trial.position) / widths)
            if predicted_residual > 0:
                direction = _without_blocked_coordinates(gradient, x, problem)
                squared_length = direction @ direction
                if squared_length != 0:
                    distance = (predicted_residual + problem.tolerance) / squared_length
                    x = problem.clip(x - distance * direction * widths)
                    has_moved = True
        if not has_moved:
            break
    return x


def _without_blocked_coordinates(gradient: Vector, x: Vector, problem: Problem) -> Vector:
    """Return the gradient, with 0 for each coordinate of x that a bound keeps from moving.

    A repair moves x in the direction of -gradient. A coordinate is blocked if it is already on the
    bound in that direction.
    """
    derivatives = []
    for derivative, x_d, low, high in zip(gradient, x, problem.low, problem.high):
        bound_ahead = low if derivative > 0 else high
        derivatives.append(0.0 if x_d == bound_ahead else derivative)
    return Vector(derivatives)
