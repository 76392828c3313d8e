"""Scoring a whole group with one call of the objective."""

from __future__ import annotations

from collections.abc import Sequence
from math import nan
from typing import Any

from attrs import evolve

from ..problem.calling import name_of
from ..problem.labels import in_the_order_of
from ..problem.problem import Problem, Trial, call
from ..vector import Vector
from .evaluator import Evaluator


class Vectorized(Evaluator):
    def _work_out(self, position: Vector) -> Trial | None:
        self._shelve(scores_of_many(self.problem, self._group_of(position)))
        return self._ready.take(position)


def scores_of_many(problem: Problem, positions: Sequence[Vector]) -> list[Trial]:
    try:
        costs = _costs_of_many(problem, positions)
    except Exception as error:
        failure = problem._failure(positions[0], error)
        if len(positions) == 1:
            return [evolve(problem._judge(positions[0], nan), error=failure.error)]
        # One bad row must not spoil the others.
        return [trial for x in positions for trial in scores_of_many(problem, [x])]
    return list(map(problem._judge, positions, costs))


def _costs_of_many(problem: Problem, positions: Sequence[Vector]) -> list[float]:
    """Call a vectorized objective: with a row per point, or with an array per named variable."""
    import numpy as np

    points = [problem.decode(position) for position in positions]
    values: Any
    if problem.names:
        values = {name: np.array([point[name] for point in points]) for name in problem.names}
    elif problem._numeric:
        values = np.array([tuple(x) for x in points], dtype=float if problem.numpy else None)
    else:
        values = np.empty((len(points), len(problem.variables)), dtype=object)
        for row, column in np.ndindex(values.shape):  # or NumPy would open up an ordering
            values[row, column] = points[row][column]
    returned = in_the_order_of(call(problem.objective, values, problem.args), points)
    if len(costs := problem._split(returned)) != len(points):
        example = "np.column_stack([f1, f2])" if problem._several else "np.sum(x**2, axis=1)"
        raise ValueError(
            f"The vectorized objective {name_of(problem.objective)} returned {len(costs)} costs "
            f"for {len(points)} points. Return one cost for each row, as {example} does."
        )
    return [problem._read_cost(cost, problem.objective, x) for cost, x in zip(costs, points)]
