"""Evaluates a whole group of points with one call of the objective function.

This needs a vectorized objective, which takes an array with a row for each point and returns all
their costs. A trial is a point together with its cost.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from ..problem import Problem, Trial
from ..problem.answers import Answer, read_answer, split_answers
from ..problem.box import has_only_numbers
from ..problem.calling import call, name_of
from ..problem.problem import cost_reader_of
from ..problem.scoring import describe_or_raise, trial_after_error, trial_with_answer
from ..vector import Vector
from .evaluator import Evaluator


class VectorizedEvaluator(Evaluator):
    """Evaluates all the points of a group as soon as the cost of one of them is needed.

    It keeps the other costs until the optimizer asks for them.
    """

    def _call_objective(self, position: Vector) -> Trial | None:
        trials: list[Trial] = []
        try:
            for trial in evaluate_together(self.problem, self._take_group_of(position)):
                trials.append(trial)
        finally:  # If a constraint fails at one point, the other points are not lost.
            self._store(trials)
        return self._pending.take(position)


def evaluate_together(problem: Problem, positions: Sequence[Vector]) -> Iterator[Trial]:
    """Call a vectorized objective once for all these points, and yield their trials.

    If the call fails and the problem has `errors="skip"`, try each point separately.
    """
    try:
        answers = _answers(problem, positions)
    except Exception as error:
        description = describe_or_raise(problem, error)
        if len(positions) == 1:
            yield trial_after_error(problem, positions[0], description)
        else:  # The points are tried one by one, so that one bad point does not spoil the others.
            for position in positions:
                yield from evaluate_together(problem, [position])
        return

    errors = []
    for position, answer in zip(positions, answers):
        try:
            yield trial_with_answer(problem, position, answer)
        except Exception as error:
            errors.append(error)
    if errors:
        raise errors[0]


def _answers(problem: Problem, positions: Sequence[Vector]) -> list[Answer]:
    points = [problem.decode(position) for position in positions]
    returned = call(problem.objective, _as_arrays(problem, points), problem.args)
    reader = cost_reader_of(problem)
    rows = split_answers(returned, reader, points)
    if len(rows) != len(points):
        raise ValueError(
            f"The vectorized objective {name_of(problem.objective)} returned {len(rows)} costs for "
            f"{len(points)} points. Return one cost for each row, as {reader.example} does."
        )
    return [read_answer(row, reader, problem.objective, point) for row, point in zip(rows, points)]


def _as_arrays(problem: Problem, points: list[Any]) -> Any:
    """Return the points as one NumPy array with a row for each point.

    If the variables have names, return a dict with one array for each variable instead.
    """
    import numpy as np

    if problem.names:
        return {name: np.array([point[name] for point in points]) for name in problem.names}
    if has_only_numbers(problem):
        return np.array([tuple(point) for point in points], dtype=float if problem.numpy else None)
    # This is filled cell by cell, or NumPy would turn a permutation into one more dimension.
    table = np.empty((len(points), len(problem.variables)), dtype=object)
    for row, column in np.ndindex(table.shape):
        table[row, column] = points[row][column]
    return table
