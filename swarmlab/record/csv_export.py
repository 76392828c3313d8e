"""Writes a history as a CSV file, with one row for each particle in each frame.

A history is a recorded run. A frame is the stored state of the swarm at the end of one iteration.
"""

from __future__ import annotations

import csv
from collections.abc import Sequence
from io import StringIO
from typing import TYPE_CHECKING, Any

from ..files import FilePath, csv_cell, csv_encoding, distinct, replacing
from ..fronts.problem import ParetoProblem
from ..problem import Problem
from ..problem.box import values_at
from ..problem.encoding import (
    coordinate_names,
    describe_variables,
    plain_value,
    value_text,
    variable_names,
)
from ..vector import Vector
from .frames import Frame, ParticleState
from .packing import force_names

if TYPE_CHECKING:
    from .history import History


def write_csv(history: History, path: FilePath) -> None:
    problem = history.problem
    objectives = history.front().objectives if isinstance(problem, ParetoProblem) else ()
    columns = _Columns(problem, objectives, force_names(history))
    header = columns.header()
    encoding = csv_encoding(f"{header}{describe_variables(problem)}")
    with replacing(path, encoding) as file:
        writer = csv.writer(file)
        writer.writerow([csv_cell(name) for name in header])
        for frame in history:
            for index, state in enumerate(frame.particles):
                writer.writerow(columns.row(frame, index, state))


def write_rows(rows: list[dict[str, Any]], path: FilePath) -> None:
    """Write a CSV file from a list of dicts that all have the same keys."""
    text = StringIO()
    writer = csv.writer(text)
    writer.writerow([csv_cell(name) for name in rows[0]] if rows else [])
    for row in rows:
        writer.writerow([csv_cell(_as_cell(value)) for value in row.values()])
    with replacing(path, csv_encoding(text.getvalue())) as file:
        file.write(text.getvalue())


def _as_cell(value: Any) -> Any:
    if isinstance(value, float):
        return value
    if isinstance(value, tuple | list):  # It is usually a permutation.
        return " ".join(str(plain_value(item)) for item in value)
    return plain_value(value)


class _Columns:
    """Makes the header and the rows of the CSV file.

    `objectives` has the names of the functions that were optimized, and is empty if there was only
    one. `forces` has the names of the terms of the moves, such as "inertia".
    """

    def __init__(self, problem: Problem, objectives: Sequence[str], forces: list[str]) -> None:
        self.problem = problem
        self.objectives = objectives
        self.force_names = forces
        self.no_force = [0.0] * problem.dimensions

    def header(self) -> list[str]:
        if self.objectives:
            best_costs = [f"best_{name}" for name in self.objectives]
            cost_columns = [*self.objectives, "violation", *best_costs]
        else:
            cost_columns = ["cost", "violation", "best_cost", "swarm_best_cost"]
        first_columns = ["iteration", "particle", *cost_columns]

        header = list(first_columns)
        variables = variable_names(self.problem)
        for name in variables:
            header.append(f"position_{name}" if name in first_columns else name)
        header += [f"best_{name}" for name in variables]
        for vector_name in ("velocity", *self.force_names):
            header += [f"{vector_name}_{name}" for name in coordinate_names(self.problem)]
        return distinct(header)  # A variable called "cost" would give "best_cost" twice.

    def row(self, frame: Frame, index: int, state: ParticleState) -> list[Any]:
        row: list[Any] = [frame.iteration, index]
        row += self._cost_cells(state.cost)
        row.append(state.violation)
        row += self._cost_cells(state.best_cost)
        if not self.objectives:
            row.append(frame.best_cost)
        row += self._variable_cells(state.position)
        row += self._variable_cells(state.best_position)
        row.extend(state.velocity)
        for name in self.force_names:
            row.extend(state.forces.get(name, self.no_force))
        return row

    def _cost_cells(self, cost: Any) -> list[float]:
        if isinstance(cost, Vector):
            return list(cost)
        # With several objectives, a point that was not evaluated has a single NaN for them all.
        return [cost] * max(1, len(self.objectives))

    def _variable_cells(self, position: Vector) -> list[Any]:
        problem = self.problem
        values = values_at(problem, position)
        return [
            csv_cell(value_text(variable, value))
            for variable, value in zip(problem.variables, values)
        ]
