"""Evaluates the objective on a grid of points, for the background of a figure.

The objective is the function that is optimized, and a cost is its value at one point. A point is
feasible if it satisfies the constraints.

These calls of the objective are not part of the run, and they are not counted as evaluations.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import product
from math import nan
from typing import Any

from attrs import frozen

from ..evaluation.vectorized import evaluate_together
from ..fronts.problem import first_cost
from ..problem import Problem
from ..problem.scoring import constraint_values
from ..vector import Vector

_SAMPLES_PER_AXIS = {1: 601, 2: 121}  # For a line, and for a plane.

Numbers = tuple[float, ...]


@frozen(cache_hash=True)
class Landscape:
    """Holds the costs on a grid, which lies on a line or a plane through the search space.

    Attributes:
        coordinates: The one or two coordinates that vary.
        through: The fixed values of all the other coordinates.
        grid: The sampled values of each coordinate that varies.
        costs: The cost at each point of the grid. The first coordinate changes fastest.
        violations: The largest value of an inequality constraint at each point. It is negative
            inside the feasible region. It is None if there are no such constraints.
        equalities: For each equality constraint, its value at each point.
    """

    coordinates: tuple[int, ...]
    through: Numbers
    grid: tuple[Numbers, ...]
    costs: Numbers
    violations: Numbers | None
    equalities: tuple[Numbers, ...] = ()


def sample(problem: Problem, coordinates: tuple[int, ...], through: Vector) -> Landscape:
    """Evaluate the objective and the constraints on a grid, and return their values.

    The one or two `coordinates` go from their lower to their upper bounds. Every other coordinate
    keeps the value that it has in the point `through`.
    """
    count = _SAMPLES_PER_AXIS[len(coordinates)]
    grid = tuple(_evenly_spaced(problem.low[d], problem.high[d], count) for d in coordinates)
    points = _grid_points(grid, coordinates, through)
    violations = _sample_inequalities(problem, points)
    equalities = _sample_equalities(problem, points)
    if problem.skip_infeasible and violations:
        costs = _sample_feasible_costs(problem, points, violations)
    else:
        costs = _sample_costs(problem, points)
    fixed_values = other_coordinates(through, coordinates)
    return Landscape(coordinates, fixed_values, grid, costs, violations, equalities)


def other_coordinates(point: Vector, coordinates: tuple[int, ...]) -> Numbers:
    """Return the values of the point, without those at the indices in `coordinates`.

    For example, the point (5, 6, 7) and the coordinates (0, 2) give (6,).
    """
    return tuple(value for d, value in enumerate(point) if d not in coordinates)


def _evenly_spaced(low: float, high: float, count: int) -> Numbers:
    # Without `min`, a rounding error could put the last value outside the bounds.
    return tuple(min(high, low + (high - low) * i / (count - 1)) for i in range(count))


def _grid_points(
    grid: tuple[Numbers, ...], coordinates: tuple[int, ...], through: Vector
) -> list[Vector]:
    points = []
    # `product` changes its last argument fastest, and we want that for the first coordinate.
    for values in product(*reversed(grid)):
        point = list(through)
        for d, value in zip(reversed(coordinates), values):
            point[d] = value
        points.append(Vector(point))
    return points


def _sample_inequalities(problem: Problem, points: list[Vector]) -> Numbers | None:
    if not problem.constraints:
        return None
    return _call_at_each(lambda x: max(constraint_values(problem, problem.constraints, x)), points)


def _sample_equalities(problem: Problem, points: list[Vector]) -> tuple[Numbers, ...]:
    if not problem.equalities:
        return ()
    # A row is a list with one value for each equality, or NaN if the call raised an error.
    rows = _call_at_each(lambda x: constraint_values(problem, problem.equalities, x), points)
    lengths = [len(row) for row in rows if isinstance(row, list)]
    equalities = []
    for i in range(min(lengths, default=0)):
        equalities.append(tuple(row[i] if isinstance(row, list) else nan for row in rows))
    return tuple(equalities)


def _sample_feasible_costs(problem: Problem, points: list[Vector], violations: Numbers) -> Numbers:
    """Return the cost of each feasible point, and NaN for each point that is not feasible.

    The objective is called only at the feasible points, whose entry in `violations` is at most 0.
    """
    feasible = [i for i, violation in enumerate(violations) if violation <= 0]
    feasible_costs = _sample_costs(problem, [points[i] for i in feasible])
    costs = [nan] * len(points)
    for i, cost in zip(feasible, feasible_costs):
        costs[i] = cost
    return tuple(costs)


def _sample_costs(problem: Problem, points: list[Vector]) -> Numbers:
    if problem.vectorized and points:
        return tuple(first_cost(trial.cost) for trial in evaluate_together(problem, points))
    return _call_at_each(lambda x: first_cost(problem.cost(x)), points)


def _call_at_each(function: Callable[[Vector], Any], points: list[Vector]) -> tuple[Any, ...]:
    values = []
    for point in points:
        try:
            values.append(function(point))
        except Exception:
            # The grid can hit a point that the run never met, such as a division by zero.
            values.append(nan)
    return tuple(values)
