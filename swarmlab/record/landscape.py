"""The objective on a grid, for the background of a figure. It is no part of the run."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import product
from math import nan
from typing import TYPE_CHECKING, Any

from attrs import frozen

from ..evaluation.vectorized import scores_of_many
from ..fronts.problem import first_cost
from ..problem import Problem
from ..vector import Vector

if TYPE_CHECKING:
    from .history import History

SAMPLES = {1: 601, 2: 121}  # along each axis of a line, and of a plane


@frozen(cache_hash=True)
class Landscape:
    """A slice along one or two coordinates. `costs` runs along the first coordinate fastest."""

    coordinates: tuple[int, ...]
    through: tuple[float, ...]  # the values of all the other coordinates
    grid: tuple[tuple[float, ...], ...]
    costs: tuple[float, ...]
    violations: tuple[float, ...] | None  # of the inequalities; below 0, the room to spare
    equalities: tuple[tuple[float, ...], ...] = ()  # the value of each


def landscape_of(history: History, coordinates: Sequence[int] | None = None) -> Landscape | None:
    """The slice through the best point. It is sampled once, and is None with no objective."""
    problem, best = history.problem, history[-1].best_position
    chosen = tuple(range(min(2, problem.dimensions)) if coordinates is None else coordinates)
    through = tuple(x for d, x in enumerate(best) if d not in chosen)
    for known in history._landscapes:
        if known.coordinates == chosen and (known.through == through or problem.objective is None):
            return known
    if problem.objective is None:
        return None
    history._landscapes = [old for old in history._landscapes if old.coordinates != chosen]
    history._landscapes.append(sample(problem, chosen, best))
    return history._landscapes[-1]


def sample(problem: Problem, chosen: tuple[int, ...], through: Vector) -> Landscape:
    grid = tuple(_spaced(problem.low[d], problem.high[d], SAMPLES[len(chosen)]) for d in chosen)
    points = []
    for values in product(*reversed(grid)):
        replaced = dict(zip(reversed(chosen), values))
        points.append(Vector([replaced.get(d, x) for d, x in enumerate(through)]))
    violations, equalities = None, []
    if problem.constraints:
        violations = _sample(lambda x: max(problem._residuals(problem.constraints, x)), points)
    if problem.equalities:
        rows = _sample(lambda x: problem._residuals(problem.equalities, x), points)
        count = min((len(row) for row in rows if isinstance(row, list)), default=0)
        equalities = [
            tuple(row[j] if isinstance(row, list) else nan for row in rows) for j in range(count)
        ]
    skipped = violations if problem.skip_infeasible and violations else [0.0] * len(points)
    costs = iter(_costs(problem, [x for x, g in zip(points, skipped) if g <= 0]))
    others = tuple(x for d, x in enumerate(through) if d not in chosen)
    sampled = tuple(next(costs) if g <= 0 else nan for g in skipped)
    return Landscape(chosen, others, grid, sampled, violations, tuple(equalities))


def _spaced(low: float, high: float, count: int) -> tuple[float, ...]:
    return tuple(min(high, low + (high - low) * i / (count - 1)) for i in range(count))


def _costs(problem: Problem, points: list[Vector]) -> tuple[float, ...]:
    if problem.vectorized and points:
        return tuple(first_cost(trial.cost) for trial in scores_of_many(problem, points))
    return _sample(lambda x: first_cost(problem.cost(x)), points)


def _sample(function: Callable[[Vector], Any], points: list[Vector]) -> tuple[Any, ...]:
    values = []
    for point in points:
        try:
            values.append(function(point))
        except Exception:  # a grid finds poles and edges that the run never met: leave a gap
            values.append(nan)
    return tuple(values)
