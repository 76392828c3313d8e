"""This local search predicts the minimum from the points that have been evaluated already.

The samples are the best of those points. The model is a quadratic function (a parabola in several
variables) that is fitted to their costs. The leader is the particle with the best personal best.
"""

from __future__ import annotations

from itertools import combinations_with_replacement
from math import isfinite

from attrs import define, field

from swarmlab.checks import whole
from swarmlab.core import Particle, Swarm
from swarmlab.problem import Trial
from swarmlab.search.linear_algebra import (
    least_squares,
    multiply,
    orthonormal_basis,
    solve_linear_system,
    transpose,
)
from swarmlab.search.local_search import LocalSearch, Steps
from swarmlab.vector import Vector

_MOST_FITS = 10  # In one iteration.
_SPARE_POINTS = 2  # A fit needs at least this many more points than the model has terms.
_TERMS_PER_WAIT = 30  # A failure adds one iteration of waiting for this many terms of the model.
_LARGEST_RATIO = 1e300  # Of two differences in cost. A larger one could overflow.


@define
class QuadraticModel(LocalSearch):
    """Fit a quadratic function to the best points so far, and try the minimum of that function.

    The fit uses many points. So it follows the overall shape of the objective, even where small
    local minima make the gradient useless. The new point replaces the worst personal best, if it is
    better than that. The fit is repeated as long as the new point beats the leader. After each
    failure, the search waits longer before it tries again. Give it to `Restarts` as an `escort`, so
    that it runs after each iteration of PSO.

    Args:
        max_dimensions: With more dimensions than this, the search does nothing. The time of a fit
            grows with the sixth power of the number of dimensions. Default: 10.
    """

    max_dimensions: int = field(default=10, validator=whole(0))

    def step(self, swarm: Swarm) -> Steps[bool]:
        dimensions = swarm.problem.dimensions
        if dimensions > self.max_dimensions:
            return False
        terms = (dimensions + 1) * (dimensions + 2) // 2  # A quadratic has so many coefficients.

        memory = swarm.memory(self)
        samples: list[Trial] = memory.setdefault("samples", [])
        for particle in swarm:
            if _is_usable(particle):
                samples.append(Trial(particle.position, particle.cost))
        samples.sort(key=swarm.rank_now)
        del samples[2 * terms + _SPARE_POINTS :]

        is_waiting = swarm.iteration < memory.get("next iteration", 0)
        if is_waiting or len(samples) < terms + _SPARE_POINTS:
            return False
        has_improved = yield from _fit_and_try(swarm, samples)
        failures = 0 if has_improved else memory.get("failures", 0) + 1
        memory["failures"] = failures
        memory["next iteration"] = swarm.iteration + failures * terms // _TERMS_PER_WAIT
        return False


def _is_usable(point: Particle | Trial) -> bool:
    """Return whether the point has a finite cost and satisfies all constraints."""
    return isfinite(point.cost) and not point.violation


def _fit_and_try(swarm: Swarm, samples: list[Trial]) -> Steps[bool]:
    """Fit the model and evaluate its minimum. Repeat this while the new point beats the leader.

    Return True if at least one new point was better than the leader's personal best.
    """
    has_improved = False
    for _ in range(_MOST_FITS):
        minimum = _predict_minimum(samples)
        if minimum is None:
            break
        (trial,) = yield [swarm.problem.interior(minimum)]
        beats_leader = swarm.rank_now(trial) < swarm.rank(swarm.leader)
        worst = max(swarm, key=swarm.rank)
        swarm.offer(worst, trial)
        if _is_usable(trial):
            samples[-1] = trial  # It replaces the worst sample.
            samples.sort(key=swarm.rank_now)
        if not beats_leader:
            break
        has_improved = True
    return has_improved


def _predict_minimum(samples: list[Trial]) -> Vector | None:
    """Return the minimum of a quadratic that is fitted to the samples, or None if the fit fails.

    The samples must be sorted, with the best first.
    """
    best = samples[0]
    excess_costs = Vector(abs(sample.cost - best.cost) for sample in samples)
    largest_excess = excess_costs[-1]
    typical_excess = excess_costs[len(samples) // 2]
    if typical_excess == 0:
        typical_excess = largest_excess
    if not 0 < typical_excess <= largest_excess < _LARGEST_RATIO * typical_excess:
        return None

    # Change to coordinates z in which the samples are spread equally in all directions. Then even
    # a narrow valley is easy to fit. Both matrices have one column for each sample.
    offsets = transpose([sample.position - best.position for sample in samples])
    z = orthonormal_basis(offsets)
    gradient, hessian = _fit_quadratic(z, excess_costs, typical_excess)

    # The minimum is where the gradient of the model is 0. This is one step of Newton's method.
    z_step = Vector(solve_linear_system(hessian, [-derivative for derivative in gradient]))
    x_step = [z_step @ multiply(z, row) for row in offsets]
    minimum = best.position + x_step
    return minimum if isfinite(minimum.norm()) else None


def _fit_quadratic(
    z: list[Vector], costs: Vector, typical_cost: float
) -> tuple[list[float], list[list[float]]]:
    """Fit this quadratic function to the costs, and return its derivatives at z = 0:

        cost / typical_cost = a + (sum of b_i z_i) + (sum over i <= j of c_ij z_i z_j)

    The vector z[i] holds coordinate i of every sample. The fit uses least squares, with more weight
    on the better samples. The result is the gradient (the first derivatives) and the Hessian (the
    matrix of second derivatives).
    """
    size = len(z)
    pairs = list(combinations_with_replacement(range(size), 2))
    weights = 1 / (1 + costs / typical_cost)  # The best samples matter most.
    linear_columns = [weights * z_i for z_i in z]
    quadratic_columns = [linear_columns[i] * z[j] for i, j in pairs]
    columns = [weights, *linear_columns, *quadratic_columns]
    coefficients = least_squares(columns, weights * costs / typical_cost)

    gradient = coefficients[1 : 1 + size]
    hessian = [[0.0] * size for _ in range(size)]
    for (i, j), c_ij in zip(pairs, coefficients[1 + size :]):
        # A diagonal entry gets both additions, because the second derivative of c z^2 is 2 c.
        hessian[i][j] += c_ij
        hessian[j][i] += c_ij
    return gradient, hessian
