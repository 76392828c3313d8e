"""A history as CSV."""

from __future__ import annotations

import csv
from typing import TYPE_CHECKING, Any

from ..files import csv_cell, csv_encoding, distinct, replacing
from ..problem.encoding import (
    FilePath,
    coordinate_names,
    describe_variables,
    value_text,
    variable_names,
)
from ..vector import Vector

if TYPE_CHECKING:
    from .history import History


def to_csv(history: History, path: FilePath) -> None:
    problem = history.problem
    names, zero = variable_names(problem), [0.0] * problem.dimensions
    forces = history._force_names()
    objectives = history.front().objectives if problem._several else ()
    fixed = ["iteration", "particle", *(objectives or ["cost"]), "violation"]
    fixed += [f"best_{name}" for name in objectives] or ["best_cost", "swarm_best_cost"]
    header = [*fixed, *(f"position_{name}" if name in fixed else name for name in names)]
    header += [f"best_{name}" for name in names]
    header += [f"{group}_{d}" for group in ("velocity", *forces) for d in coordinate_names(problem)]
    header = distinct(header)  # a variable called "cost" gives "best_cost" twice

    def costs(cost: Any) -> list[float]:
        return list(cost) if isinstance(cost, Vector) else [cost] * (len(objectives) or 1)

    def values(position: Vector) -> list[Any]:
        return [
            csv_cell(value_text(*pair))
            for pair in zip(problem.variables, problem._values(position))
        ]

    with replacing(path, csv_encoding(f"{header}{describe_variables(problem)}")) as file:
        writer = csv.writer(file)
        writer.writerow(map(csv_cell, header))
        for frame in history:
            for index, state in enumerate(frame.particles):
                row = [frame.iteration, index, *costs(state.cost), state.violation]
                row += [*costs(state.best_cost), *[frame.best_cost] * (not objectives)]
                row += [*values(state.position), *values(state.best_position)]
                row += [*state.velocity, *(x for f in forces for x in state.forces.get(f, zero))]
                writer.writerow(row)
