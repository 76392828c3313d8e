"""This file pushes a front forward along its constraints, with the help of gradients.

If the constraints leave only a thin feasible region, almost every random step leaves it. The front
then stays short. A step that is calculated from the gradients can follow the region for a long way.

Here each variable is divided by the width of its bounds, so that its unit does not matter.
"""

from __future__ import annotations

from math import inf, isfinite
from random import Random

from swarmlab.core import Part
from swarmlab.fronts.problem import ParetoProblem
from swarmlab.fronts.repair import Jacobian, measure_jacobian, repair_with
from swarmlab.fronts.swarm import ParetoSwarm
from swarmlab.problem import Rank, Trial, TrialSteps
from swarmlab.search.linear_algebra import identity
from swarmlab.search.local_search import Steps
from swarmlab.search.quadratic_program import solve_quadratic_program
from swarmlab.vector import Vector

_MOST_DIMENSIONS = 60  # With more, one step takes seconds to calculate.
_STEP_LENGTHS = (0.03, 0.3, 5.0)  # Before the constraints and the bounds shorten a step.
_SMALLEST_GAIN = 0.005  # As a fraction of the size of the front.
_SAFETY_MARGIN = 1e-6  # A step stays this far from an inequality, in spite of rounding errors.
_LONGEST_PAUSE = 16
_ITERATIONS_TO_BECOME_FEASIBLE = 100


class GradientSteps(Part):
    """Tries to lower a weighted sum of the costs, starting from the member that is best in it.

    One try costs an evaluation for each variable. So the pause between two tries, which is a number
    of iterations, doubles after each try that has failed.
    """

    def __init__(self) -> None:
        self._pause = 1
        self._next_iteration = 0

    def trials(self, swarm: ParetoSwarm) -> TrialSteps:
        """Make one try, if the pause is over."""
        problem = swarm.problem
        members = swarm.archive.members
        if swarm.iteration < self._next_iteration or problem.dimensions > _MOST_DIMENSIONS:
            return
        if not isinstance(members[0].cost, Vector):  # The costs have been undefined everywhere.
            return
        if members[0].violation and swarm.iteration < _ITERATIONS_TO_BECOME_FEASIBLE:
            return  # A step would lead the whole swarm to a local minimum of the violation.
        weights = _random_weights(members, problem, swarm.rng)

        def rank(trial: Trial) -> Rank:
            return trial.violation, _weighted_sum(trial, weights, problem)

        # The archive does not keep the values of the constraints, so evaluate the member again.
        (start,) = yield [min(members, key=rank).position]
        new_trials = yield from _descend(start, weights, problem)

        violation, cost = rank(start)
        has_helped = any(rank(trial) < (violation, cost - _SMALLEST_GAIN) for trial in new_trials)
        self._pause = 1 if has_helped else min(2 * self._pause, _LONGEST_PAUSE)
        self._next_iteration = swarm.iteration + self._pause


def _random_weights(members: list[Trial], problem: ParetoProblem, rng: Random) -> Vector:
    """Return a weight for each objective, divided by the range of that objective on the front."""
    all_costs = [problem.standing(member.cost)[1] for member in members]
    spans = Vector(max(costs) - min(costs) or 1.0 for costs in zip(*all_costs))
    if rng.random() < 0.5:
        weights = rng.choice(identity(len(spans)))  # This aims at one end of the front.
    else:
        weights = Vector(rng.random() for _ in spans)
    return weights / spans


def _weighted_sum(trial: Trial, weights: Vector, problem: ParetoProblem) -> float:
    _, costs = problem.standing(trial.cost)
    return weights @ Vector(costs) if costs else inf


def _descend(start: Trial, weights: Vector, problem: ParetoProblem) -> Steps[list[Trial]]:
    """Try steps of several lengths that would be feasible if all constraints were linear."""

    def values_of(trial: Trial) -> list[float]:
        return [_weighted_sum(trial, weights, problem), *trial.residuals]

    if not all(isfinite(value) for value in values_of(start)):
        return []
    gradient, *jacobian = yield from measure_jacobian(start, problem, values_of)
    direction = gradient / (gradient.norm() or 1.0)
    rows, values = _linear_constraints(start, jacobian, problem)

    points = []
    active: dict[int, float] = {}
    for length in _STEP_LENGTHS:
        step, active = solve_quadratic_program(length * direction, Vector, rows, values, active)
        if all(isfinite(each) for each in step):
            points.append(problem.clip(start.position + step * (problem.high - problem.low)))
    scored = yield points
    repaired = yield from repair_with([(trial, jacobian) for trial in scored], problem)
    return scored + repaired


def _linear_constraints(
    start: Trial, jacobian: Jacobian, problem: ParetoProblem
) -> tuple[list[Vector], list[float]]:
    """Return the constraints and the bounds, in the form values[j] + rows[j] . step <= 0."""
    rows = list(jacobian)
    values = []
    for residual, gradient in zip(start.residuals, jacobian):
        values.append(residual + min(_SAFETY_MARGIN * gradient.norm(), problem.tolerance / 2))
    axes = identity(problem.dimensions)
    for axis, x, low, high in zip(axes, start.position, problem.low, problem.high):
        width = high - low or 1.0
        rows += [axis, -axis]
        values += [(x - high) / width, (low - x) / width]
    return rows, values
