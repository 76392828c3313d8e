"""This file chooses the search path, a function that gives the step for each step length.

With no bounds and no constraints, the path is the straight line along the quasi-Newton step -H^-1
gradient, where H is the Hessian (the matrix of second derivatives). There is one class here for
problems that have only bounds, and one for problems that also have constraints.

`base` holds the current point. A trial is a point that has been evaluated, and a merit function
gives it a score, where lower is better. A residual is the value of a constraint, and is at most 0
if the constraint is satisfied. A bound or a constraint is active if it limits the step. The
Lagrange multiplier of an active constraint tells how strongly it pushes the step back.
"""

from __future__ import annotations

from math import inf, isfinite

from attrs import Factory, define

from swarmlab.core import Swarm
from swarmlab.problem import Trial, has_equalities
from swarmlab.search.linear_algebra import identity, multiply
from swarmlab.search.local_search import Steps, try_points
from swarmlab.search.quadratic_program import solve_quadratic_program
from swarmlab.search.quasi_newton.base_point import FRACTION_TO_BOUND, BasePoint
from swarmlab.search.quasi_newton.bfgs import InverseHessian
from swarmlab.search.quasi_newton.line_search import FIRST_LENGTHS, Merit, Path
from swarmlab.vector import Vector

_NEAR_A_BOUND = 1e-3  # In scaled coordinates. Only a bound that is nearer can become active.
_MOST_ROUNDS = 3  # Of looking for more active bounds.
_RELATIVE_MARGIN = 1e-11  # A step aims this far inside a constraint, to allow for rounding errors.
_FARTHEST_OUTSIDE = 0.1  # A step goes at most about this far beyond the constraints.
_EXTRA_CORRECTION = 0.01  # A second-order correction aims this fraction further inside.


@define
class ActiveBounds:
    """This class plans the steps of a problem that has bounds but no constraints.

    A bound is active if it is very near, and both the gradient and the step push a variable against
    it. That variable moves straight towards the bound. The quasi-Newton step is then computed for
    the other variables, which are called free.
    """

    # For each variable, the last plan's step to its active bound, or 0 if the variable was free.
    steps_to_active: Vector | None = None

    def plan(
        self, base: BasePoint, gradient: Vector, inverse_hessian: InverseHessian
    ) -> tuple[Path, Merit]:
        """Return the search path, and a merit function that is simply the cost."""
        steps_to_bounds = _downhill_steps_to_bounds(base, gradient)
        active = self._still_active(steps_to_bounds)  # It holds 1 for active, and 0 for free.
        for _ in range(_MOST_ROUNDS):
            free = 1 - active
            free_gradient = free * gradient
            step = -free * inverse_hessian.times(free_gradient, free_gradient.norm())
            newly_active = _crossed_bounds(step, steps_to_bounds)
            if not any(newly_active):
                break
            active += newly_active
            step *= 1 - newly_active
        steps_to_active = active * steps_to_bounds
        self.steps_to_active = steps_to_active

        def path(length: float) -> Vector:
            # Even the shortest of the first lengths goes all the way to the active bounds.
            return length * step + min(1.0, length / FIRST_LENGTHS[0]) * steps_to_active

        def merit(trial: Trial) -> float:
            values = base.values(trial)
            return inf if values is None else values[0]

        return path, merit

    def _still_active(self, steps_to_bounds: Vector) -> Vector:
        """Return 1 for each variable whose bound stays active, and 0 for the others.

        A bound stays active if it was active in the last plan, and the cost still falls towards it.
        """
        if self.steps_to_active is None:
            return Vector([0] * len(steps_to_bounds))
        products = steps_to_bounds * self.steps_to_active
        return Vector(1 if product > 0 else 0 for product in products)


def _downhill_steps_to_bounds(base: BasePoint, gradient: Vector) -> Vector:
    """Return, for each variable, the distance to the bound towards which the cost falls.

    The distance is negative for a lower bound. It is 0 if the derivative of the cost is 0.
    """
    steps = []
    for derivative, below, above in zip(gradient, base.room_below(), base.room_above()):
        if derivative > 0:
            steps.append(-below)
        else:
            direction = 1 if derivative < 0 else 0
            steps.append(direction * above)
    return Vector(steps)


def _crossed_bounds(step: Vector, steps_to_bounds: Vector) -> Vector:
    """Return 1 for each variable that the step takes across a near bound, and 0 for the others."""
    crossed = []
    for step_d, step_to_bound in zip(step, steps_to_bounds):
        is_near = 0 < abs(step_to_bound) < _NEAR_A_BOUND
        crossed.append(1 if is_near and step_d / step_to_bound >= 1 else 0)
    return Vector(crossed)


@define
class ActiveConstraints:
    """This class plans the steps of a problem that has constraints.

    Each step minimizes a quadratic approximation of the cost, and satisfies linear approximations
    of the constraints. This is called sequential quadratic programming.
    """

    # The Lagrange multiplier of each constraint that was active in the last plan. The problem's own
    # constraints are numbered first, then the lower bounds, and then the upper bounds.
    multipliers: dict[int, float] = Factory(dict)

    def plan(
        self, swarm: Swarm, base: BasePoint, jacobian: list[Vector], inverse_hessian: InverseHessian
    ) -> Steps[tuple[Path, Merit]]:
        """Return the search path, and a merit function with a penalty for violated constraints."""
        model = _LocalModel(base, jacobian, inverse_hessian)
        residuals = Vector(base.trial.residuals)
        step, self.multipliers = model.best_step(residuals, self.multipliers)

        # A curved constraint differs from its linear model. So measure the difference at the end of
        # the step, and solve again to allow for it. This is called a second-order correction.
        corrected_step = step
        if isfinite(step.norm()):
            (trial,) = yield from try_points(swarm, [base.position_after(step)])
            corrected = model.corrected_residuals(step, trial)
            if corrected is not None:
                corrected_step, self.multipliers = model.best_step(corrected, self.multipliers)

        def path(length: float) -> Vector:
            return length * step + length**2 * (corrected_step - step)

        return path, model.merit_function(self.multipliers)


class _LocalModel:
    """This class approximates the problem near the current point.

    The model of the cost is a quadratic function, and the model of each constraint is linear.
    """

    def __init__(
        self, base: BasePoint, jacobian: list[Vector], inverse_hessian: InverseHessian
    ) -> None:
        self.base = base
        self.inverse_hessian = inverse_hessian
        self.gradient = jacobian[0]
        self.constraint_gradients = jacobian[1:]

        # The bounds are linear constraints too.
        axes = identity(len(self.gradient))
        negative_axes = [-axis for axis in axes]
        self.bound_gradients = [*negative_axes, *axes]
        self.bound_residuals = [
            *(-FRACTION_TO_BOUND * base.room_below()),
            *(-FRACTION_TO_BOUND * base.room_above()),
        ]

        # With these margins, a step ends on the feasible side of a constraint despite rounding.
        sizes = abs(base.scaled(base.trial.position))
        self.margins = Vector(
            _RELATIVE_MARGIN * (abs(row) @ sizes) for row in self.constraint_gradients
        )

    def best_step(
        self, residuals: Vector, last_multipliers: dict[int, float]
    ) -> tuple[Vector, dict[int, float]]:
        """Return the step that minimizes the model's cost, and its Lagrange multipliers.

        The step satisfies the linear models of the constraints, which start from the values in
        `residuals`. `last_multipliers` is a guess at which constraints will be active.
        """
        gradient_norm = self.gradient.norm()
        return solve_quadratic_program(
            self.gradient,
            lambda vector: self.inverse_hessian.times(vector, gradient_norm),
            rows=[*self.constraint_gradients, *self.bound_gradients],
            values=[*(residuals + self.margins), *self.bound_residuals],
            likely_active=last_multipliers,
        )

    def corrected_residuals(self, step: Vector, trial: Trial) -> Vector | None:
        """Return the current residuals, corrected for constraints that are not really linear.

        The correction is the true residual after the step, minus the one that the linear model
        predicts.

        `trial` is the point at the end of the step. If a constraint is undefined there, the result
        is None.
        """
        residuals = Vector(self.base.trial.residuals)
        measured = Vector(trial.residuals)
        if len(measured) != len(residuals) or not all(isfinite(value) for value in measured):
            return None
        errors = measured - residuals - multiply(self.constraint_gradients, step)
        # An equality has no feasible side, so it does not help to aim further inside.
        extra = 0.0 if has_equalities(self.base.problem) else _EXTRA_CORRECTION
        return residuals + errors + extra * abs(errors)

    def merit_function(self, multipliers: dict[int, float]) -> Merit:
        """Return the function cost + (sum over the constraints of penalty * violation)."""
        # Far outside, the cost may fall faster than any penalty rises, so such points are refused.
        reach = _FARTHEST_OUTSIDE * sum(row.norm() for row in self.constraint_gradients)
        most_violation = self.base.trial.violation + reach

        # A penalty must exceed the Lagrange multiplier, or else a violation would pay off.
        penalties = []
        for j, row in enumerate(self.constraint_gradients):
            smallest_penalty = self.gradient.norm() / row.norm() if any(row) else 0.0
            penalties.append(max(2 * multipliers.get(j, 0.0), smallest_penalty))

        def merit(trial: Trial) -> float:
            values = self.base.values(trial)
            if values is None or trial.violation > most_violation:
                return inf
            cost = values[0]
            residuals = values[1:] + self.margins / 2
            violations = Vector(max(0.0, residual) for residual in residuals)
            return cost + Vector(penalties) @ violations

        return merit
