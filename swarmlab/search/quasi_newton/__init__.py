"""This local search improves one point by following the gradient. There is no PSO in this folder.

The gradient is the vector of first derivatives, and the Hessian is the matrix of second
derivatives. A descent is a series of downhill steps to one local minimum. It starts at the best
personal best of the swarm. The scale of a variable is the unit in which its steps are measured.

descent.py               one iteration of the method, which uses all the files below
base_point.py            the point from which the next step starts, and the scaling of variables
finite_differences.py    estimates the gradient
bfgs.py                  estimates the inverse of the Hessian
search_path.py           chooses the direction of the step, within the bounds and constraints
line_search.py           chooses the length of the step
"""

from __future__ import annotations

from math import isfinite

from attrs import define, evolve, field

from swarmlab.checks import whole
from swarmlab.core import Swarm
from swarmlab.problem import Trial, has_equalities, has_inequalities
from swarmlab.search.local_search import LocalSearch, Steps
from swarmlab.search.quasi_newton.base_point import BasePoint
from swarmlab.search.quasi_newton.descent import Descent
from swarmlab.search.smoothness import is_wide_integer
from swarmlab.vector import Vector

_TINY = 1e-4  # A variable is tiny if its absolute value is less than this fraction of its scale.


@define
class QuasiNewton(LocalSearch):
    """Follow the gradient downhill from the best point of the swarm, to find a local minimum.

    This is the BFGS method (Broyden, Fletcher, Goldfarb and Shanno). Each step estimates the
    gradient from the costs of nearby points (finite differences). It then tries several step
    lengths in a downhill direction (a line search). From the way the gradient changes, the method
    learns the second derivatives of the objective, which are also called its curvature.

    With constraints, the method estimates their gradients too, and takes the best step that
    satisfies them. That is called sequential quadratic programming.

    Use it to find a local minimum of a smooth objective precisely. It changes the real
    variables, and each `Integer` with 30 or more values. It soon stops if the objective is not
    smooth.

    Args:
        memory: The number of past steps from which the curvature is learned. Default: 200.
        batch: The number of points that can be evaluated at the same time. If it is 4 or more, a
            line search tries that many step lengths at once. Default: 1.
    """

    memory: int = field(default=200, validator=whole(1))
    batch: int = field(default=1, validator=whole(1), kw_only=True)

    def step(self, swarm: Swarm) -> Steps[bool]:
        state = swarm.memory(self)
        if "descent" not in state:
            base = yield from _first_base_point(swarm)
            if base is None:
                return False
            state["descent"] = Descent(
                base, self.batch, use_central_differences=base.is_constrained
            )
        descent: Descent = state["descent"]
        if descent.base.values(descent.base.trial) is None:
            return False

        has_all_derivatives = yield from descent.measure_derivatives(swarm)
        if not has_all_derivatives:
            return True
        descent.inverse_hessian.keep_latest(self.memory)
        should_continue = yield from descent.take_step(swarm)
        if descent.base.free_integers and (descent.failures or not should_continue):
            # The steps have become too short to change an integer. A new descent has long steps
            # again. If even those fail, one integer is fixed.
            base = descent.base if descent.gains else _with_steepest_integer_fixed(descent)
            state["descent"] = Descent(base, self.batch, base.is_constrained)
            return any(base.scales)
        if should_continue:
            return True

        # The descent has ended. If a variable is now tiny, a finer scale may allow more progress.
        rescaled = _with_finer_scales(descent.base)
        state["descent"] = Descent(rescaled, self.batch, use_central_differences=True)
        return tuple(rescaled.scales) != tuple(descent.base.scales)


def _first_base_point(swarm: Swarm) -> Steps[BasePoint | None]:
    """Return the best personal best of the swarm, as the point from which a descent starts.

    Return None if its cost is not finite, or if the problem has no variable that can change.
    """
    problem = swarm.problem
    widths = problem.high - problem.low
    can_change = [not kind.discrete or is_wide_integer(kind) for kind in problem.kinds]
    scales = widths * can_change
    trial = Trial(swarm.leader.best_position, swarm.leader.best_cost)
    if not any(scales) or not isfinite(trial.cost):
        return None
    if has_inequalities(problem) or has_equalities(problem):
        # A personal best does not store the value of each constraint, so evaluate it again.
        (trial,) = yield [trial.position]
    base = BasePoint(problem, trial, scales)
    return base.moved_to(evolve(trial, position=base.with_whole_integers(trial.position)))


def _with_steepest_integer_fixed(descent: Descent) -> BasePoint:
    """Fix the integer whose slope, which no whole step can remove, hides those of the others."""
    base = descent.base
    steepest = max(base.free_integers, key=lambda d: abs(descent.gradient[d]))
    return BasePoint(base.problem, base.trial, base.scales.replaced({steepest: 0.0}))


def _with_finer_scales(base: BasePoint) -> BasePoint:
    """Return the same point, with a smaller scale for each variable that is very close to 0.

    The new scale is 10 times the absolute value of the variable. A variable that is exactly 0 keeps
    its scale.
    """
    scales = []
    for scale, size in zip(base.scales, abs(base.trial.position)):
        if 0 < size < _TINY * scale:
            scales.append(10 * size)
        else:
            scales.append(scale)
    return BasePoint(base.problem, base.trial, Vector(scales))
