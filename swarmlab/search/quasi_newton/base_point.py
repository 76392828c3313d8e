"""The base point is the point from which the next downhill step starts.

All steps and gradients are in scaled coordinates, in which each variable is divided by its scale.
So variables of very different sizes can be mixed. A trial is a point that has been evaluated.
"""

from __future__ import annotations

from functools import cached_property
from math import isfinite
from typing import Any

from attrs import frozen

from swarmlab.problem import Problem, Trial
from swarmlab.vector import Vector

# A step goes at most this fraction of the way to a bound, where the objective may be infinite.
FRACTION_TO_BOUND = 0.999


@frozen
class BasePoint:
    """This class holds the current point of the search, and the scale of each variable.

    At first, the scale of a variable is the width of its bounds. A variable that must not change
    has the scale 0.
    """

    problem: Problem
    trial: Trial
    scales: Vector

    @property
    def is_constrained(self) -> bool:
        return len(self.trial.residuals) > 0

    def moved_to(self, trial: Trial) -> BasePoint:
        return BasePoint(self.problem, trial, self.scales)

    def values(self, trial: Trial) -> Vector | None:
        """Return the vector (cost, residual 1, residual 2, ...) of a trial.

        The residuals are the values of the constraints, which are at most 0 at a point that
        satisfies them. The result is None if any number is missing or not finite. When maximizing,
        the cost is negated, so that lower is always better.
        """
        if len(trial.residuals) != len(self.trial.residuals):
            return None
        cost = -trial.cost if self.problem.maximize else trial.cost
        values = Vector([cost, *trial.residuals])
        if not all(isfinite(value) for value in values):
            return None
        return values

    def scaled(self, vector: Vector) -> Vector:
        """Return the vector with each coordinate divided by its scale. A scale of 0 gives 0."""
        return Vector(value / scale if scale else 0.0 for value, scale in zip(vector, self.scales))

    def room_below(self) -> Vector:
        """Return the scaled distance from each variable to its lower bound."""
        return self.scaled(self.trial.position - self.problem.low)

    def room_above(self) -> Vector:
        """Return the scaled distance from each variable to its upper bound."""
        return self.scaled(self.problem.high - self.trial.position)

    def position_after(self, step: Vector) -> Vector:
        """Return the position after a scaled step from this point, kept just inside the bounds."""
        x = self.trial.position
        problem = self.problem
        lowest = problem.low + (1 - FRACTION_TO_BOUND) * (x - problem.low)
        highest = problem.high + (1 - FRACTION_TO_BOUND) * (x - problem.high)
        target = x + step * self.scales
        clipped = [min(max(value, low), high) for value, low, high in zip(target, lowest, highest)]
        return self.with_whole_integers(problem.interior(clipped))

    @cached_property
    def free_integers(self) -> list[int]:
        """The coordinates of the `Integer` variables that may change."""
        return [d for d, kind in enumerate(self.problem.kinds) if kind.discrete and self.scales[d]]

    def with_whole_integers(self, position: Vector) -> Vector:
        """Round the free integers, so that a step has the length that the objective sees."""
        if not self.free_integers:
            return position
        kinds: Any = self.problem.kinds
        return position.replaced({d: kinds[d].decode(position[d]) for d in self.free_integers})
