"""A descent goes downhill to a local minimum by the quasi-Newton method. Each iteration does this:

1. It estimates the gradient by finite differences.
2. It updates the estimate of the Hessian, from the change in the gradient over the last step.
3. It plans a search path.
4. It makes a line search along that path, and moves to the best point that it finds.

Finite differences estimate a derivative from the costs of two points that are close together. The
spacing is the small step h between such a point and x. The Hessian is the matrix of second
derivatives, and BFGS is the method that estimates it. A line search tries several step lengths.

The Jacobian is a matrix of derivatives, with a column for each variable. Here its first row is the
gradient of the cost, and its other rows are the gradients of the constraints.
"""

from __future__ import annotations

from math import isfinite

from swarmlab.core import Swarm
from swarmlab.problem import Trial
from swarmlab.search.linear_algebra import Matrix, transpose
from swarmlab.search.local_search import Steps
from swarmlab.search.quasi_newton.base_point import BasePoint
from swarmlab.search.quasi_newton.bfgs import InverseHessian
from swarmlab.search.quasi_newton.finite_differences import partial_derivatives
from swarmlab.search.quasi_newton.line_search import (
    grid_line_search,
    parabolic_line_search,
    wide_line_search,
)
from swarmlab.search.quasi_newton.search_path import ActiveBounds, ActiveConstraints
from swarmlab.vector import Vector

# All lengths are in scaled coordinates. The spacing is the h of the finite differences.
_LARGEST_SPACING = 1e-5
_SMALLEST_SPACING = 1e-12
_SPACING_REDUCTION = 100  # After a failed line search, the spacing is divided by this.
_SPACING_PER_STEP = 1e-5  # After a step, the spacing is this fraction of the step's length.
_CONSTRAINED_SPACING_PER_STEP = 1e-2
_SHORTEST_FORWARD_STEP = 1e-7  # For shorter steps, forward differences are not accurate enough.

_SMALLEST_WIDE_BATCH = 4  # With this many points at a time, all step lengths are tried at once.
_COORDINATES_PER_BATCH = 100  # The points for all D coordinates would need D * D numbers at once.
_GRADIENT_NOISE = 1e-7  # With active constraints, a smaller relative change is only noise.
# Without constraints, steps in new directions are made long on purpose. BFGS corrects a step that
# is too long sooner than one that is too short.
_UNCONSTRAINED_STRETCH = 100

# The descent ends after this many failed line searches in a row. It also ends if the last few steps
# together have improved the cost by less than a tiny fraction.
_MOST_FAILURES = 4
_RECENT_STEPS = 10
_MOST_STEPS_WITHOUT_A_BEST = 30
_SMALLEST_RELATIVE_GAIN = 1e-12


class Descent:
    """This class holds the current point of one descent, and what it has learned so far."""

    def __init__(self, base: BasePoint, batch: int, use_central_differences: bool) -> None:
        self.base = base
        self.batch = batch
        self.use_central_differences = use_central_differences
        self.spacing = _LARGEST_SPACING
        self.jacobian_columns: list[Vector] = []  # Those that have been measured so far.

        stretch = 1 if base.is_constrained else _UNCONSTRAINED_STRETCH
        self.inverse_hessian = InverseHessian(stretch)
        self.last_step: Vector | None = None
        self.gradient = 0 * base.scales
        self.last_jacobian: Matrix = []  # It was measured before the last step.

        self.bounds = ActiveBounds()
        self.constraints = ActiveConstraints()
        self.failures = 0  # The number of failed line searches in a row.
        self.gains: list[float] = []  # How much each step has lowered the merit.
        self.best_rank = base.problem.rank(base.trial.cost, base.trial.violation)
        self.steps_since_best = 0

    def measure_derivatives(self, swarm: Swarm) -> Steps[bool]:
        """Estimate the derivatives for the next batch of variables, as columns of the Jacobian.

        Return True if all variables have now been done.
        """
        dimensions = self.base.problem.dimensions
        start = len(self.jacobian_columns)
        batch = range(start, min(start + _COORDINATES_PER_BATCH, dimensions))
        columns = yield from partial_derivatives(
            swarm, self.base, batch, self.spacing, self.use_central_differences
        )
        self.jacobian_columns += columns
        return len(self.jacobian_columns) == dimensions

    def take_step(self, swarm: Swarm) -> Steps[bool]:
        """Use the measured Jacobian to make one step. Return whether the descent should go on."""
        jacobian = transpose(self.jacobian_columns)
        self.jacobian_columns = []
        if not all(isfinite(row.norm()) for row in jacobian):
            return False
        self._update_hessian(jacobian)

        base = self.base
        gradient = self.gradient = jacobian[0]
        if base.is_constrained:
            planning = self.constraints.plan(swarm, base, jacobian, self.inverse_hessian)
            path, merit = yield from planning
        else:
            path, merit = self.bounds.plan(base, gradient, self.inverse_hessian)

        if self.batch >= _SMALLEST_WIDE_BATCH:
            best = yield from wide_line_search(swarm, base, path, merit, self.batch)
        elif self.use_central_differences:
            best = yield from grid_line_search(swarm, base, path, merit)
        else:
            best = yield from parabolic_line_search(swarm, base, path, merit, gradient)

        step = base.scaled(best.position - base.trial.position)
        if not self.use_central_differences and step.norm() < _SHORTEST_FORWARD_STEP:
            self.use_central_differences = True
            self.base = base.moved_to(best)
            self._forget_last_step()
            return True
        if best is base.trial:
            return self._retry_with_smaller_spacing()
        self.gains.append(merit(base.trial) - merit(best))
        self._accept(best, step, jacobian)
        return self._is_making_progress() and not self._is_going_round_in_circles()

    def _update_hessian(self, jacobian: Matrix) -> None:
        """Give BFGS the last step s, and the change y that it caused in the gradient."""
        if self.last_step is None:
            return
        s = self.last_step
        y = jacobian[0] - self.last_jacobian[0]

        # With constraints, y is the change in the gradient of the Lagrangian. So the curvature of
        # the active constraints counts too.
        for j, multiplier in self.constraints.multipliers.items():
            row = j + 1
            if row < len(jacobian):  # The later ones are bounds, which have no curvature.
                y += multiplier * (jacobian[row] - self.last_jacobian[row])

        # Leave out the variables that went to an active bound.
        if self.bounds.steps_to_active is not None:
            free = Vector(1 if step == 0 else 0 for step in self.bounds.steps_to_active)
            s = free * s
            y = free * y

        noise = _GRADIENT_NOISE * jacobian[0].norm() if self.constraints.multipliers else 0.0
        if y.norm() > noise:
            self.inverse_hessian.update(s, y)

    def _accept(self, trial: Trial, step: Vector, jacobian: Matrix) -> None:
        """Make `trial` the current point, and remember the step that led there and its Jacobian.

        Also set the next spacing. The shorter the step, the smaller the spacing.
        """
        self.base = self.base.moved_to(trial)
        self.last_step = step
        self.last_jacobian = jacobian
        self.failures = 0
        rank = self.base.problem.rank(trial.cost, trial.violation)
        self.steps_since_best = 0 if rank < self.best_rank else self.steps_since_best + 1
        self.best_rank = min(self.best_rank, rank)
        fraction = _CONSTRAINED_SPACING_PER_STEP if self.base.is_constrained else _SPACING_PER_STEP
        self.spacing = min(_LARGEST_SPACING, fraction * step.norm())

    def _retry_with_smaller_spacing(self) -> bool:
        """Reduce the spacing after a line search found no better point. Return whether to retry.

        A smaller spacing may give a more accurate gradient. The result is always True after the
        first failure. Later it is False if there were too many failures, or if the spacing is too
        small.
        """
        self.spacing /= _SPACING_REDUCTION
        self.failures += 1
        self._forget_last_step()
        if self.failures == 1:
            return True
        return self.failures < _MOST_FAILURES and self.spacing >= _SMALLEST_SPACING

    def _forget_last_step(self) -> None:
        self.last_step = None
        self.bounds.steps_to_active = None

    def _is_making_progress(self) -> bool:
        if len(self.gains) < _RECENT_STEPS:
            return True
        recent_gain = sum(self.gains[-_RECENT_STEPS:])
        return recent_gain > _SMALLEST_RELATIVE_GAIN * abs(self.base.trial.cost)

    def _is_going_round_in_circles(self) -> bool:
        """With constraints, each step has its own merit function, so the steps can form a cycle."""
        return self.steps_since_best >= _MOST_STEPS_WITHOUT_A_BEST
