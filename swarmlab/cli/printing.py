"""Prints the result of a run, as text or as JSON, and prints errors and warnings.

The result of a run with several objectives (functions to optimize) is a Pareto front, which is the
set of the best compromises that the run has found.
"""

from __future__ import annotations

import json
import math
import sys
from textwrap import fill
from typing import Any

from attrs import asdict

from ..fronts import Front
from ..problem import Result

_LABEL_WIDTH = 15
_LINE_WIDTH = 88
_SHOWN_POINTS = 7  # of a Pareto front
_SHOWN_COORDINATES = 4  # of each position in a Pareto front


def print_message(message: str) -> None:
    """Print an error or a warning on standard error, as one line."""
    one_line = " ".join(message.split())
    print(f"swarmlab: {one_line}", file=sys.stderr)


def print_paragraph(label: str, text: str) -> None:
    """Print a label on the left, and the text beside it, broken into lines if it is long."""
    first_indent = label.ljust(_LABEL_WIDTH)
    other_indent = " " * _LABEL_WIDTH
    print(fill(text, _LINE_WIDTH, initial_indent=first_indent, subsequent_indent=other_indent))


def print_result(result: Result | Front) -> None:
    """Print the best point or the Pareto front, and then how the run ended."""
    if isinstance(result, Front):
        _print_front(result)
    else:
        _print_line("Best cost", f"{result.best_cost:.10g}")
        _print_line("Best position", f"{result.best_position:.8g}")
        if result.outputs:
            outputs = [f"{name} = {value:.8g}" for name, value in result.outputs.items()]
            _print_line("Outputs", ", ".join(outputs))

    effort = f"{result.iterations} iterations, {result.evaluations} evaluations"
    _print_line("Run", f"{effort}, seed {result.seed}")
    # The message ends with the notes, but each note gets a paragraph of its own here.
    ending = result.message.removesuffix(" ".join(result.notes))
    _print_line("Ending", ending.strip())
    for note in result.notes:
        print_paragraph("Note", note)


def print_json(result: Result | Front) -> None:
    """Print the fields of a result as one line of JSON."""
    fields = _front_fields(result) if isinstance(result, Front) else _result_fields(result)
    fields.pop("outputs", None)
    if isinstance(result, Front):
        if any(result.outputs):
            fields["outputs"] = [_for_json(outputs) for outputs in result.outputs]
    elif result.outputs:
        fields["outputs"] = _for_json(result.outputs)
    print(json.dumps(fields, allow_nan=False))


def _for_json(outputs: dict[str, float]) -> dict[str, float | None]:
    return {name: value if math.isfinite(value) else None for name, value in outputs.items()}


def _print_line(label: str, text: str) -> None:
    print(label.ljust(_LABEL_WIDTH) + text)


def _print_front(front: Front) -> None:
    size = "1 point" if len(front) == 1 else f"{len(front)} points"
    if len(front) > _SHOWN_POINTS:
        size += f", of which {_SHOWN_POINTS} are shown"
    _print_line("Front", size)
    if front.costs:
        _print_table(_front_table(front))
        position, costs = front.compromise()
        _print_line("Compromise", f"{costs:.6g} at {_short_position(position)}")


def _front_table(front: Front) -> list[list[str]]:
    """Return a row of headings, and rows for a few points that are spread over the front."""
    headings = []
    for name, is_maximized in zip(front.objectives, front.maximize):
        headings.append(f"{name} (max)" if is_maximized else name)
    rows = [[*headings, "position"]]

    last_index = len(front) - 1
    indices = {round(i * last_index / (_SHOWN_POINTS - 1)) for i in range(_SHOWN_POINTS)}
    for i in sorted(indices):
        costs = [f"{cost:.6g}" for cost in front.costs[i]]
        rows.append([*costs, _short_position(front.positions[i])])
    return rows


def _print_table(rows: list[list[str]]) -> None:
    widths = []
    for column in range(len(rows[0])):
        widths.append(max(len(row[column]) for row in rows))
    for row in rows:
        cells = [cell.ljust(width) for cell, width in zip(row, widths)]
        _print_line("", "  ".join(cells).rstrip())


def _short_position(position: Any) -> str:
    if len(position) <= _SHOWN_COORDINATES:
        return f"{position:.6g}"
    first_coordinates = f"{position[:_SHOWN_COORDINATES]:.4g}"
    return first_coordinates.removesuffix(")") + ", ...)"


def _result_fields(result: Result) -> dict[str, Any]:
    fields = asdict(result, recurse=False)
    fields["best_position"] = list(result.best_position)
    if not math.isfinite(result.best_cost):
        fields["best_cost"] = None  # JSON has no NaN and no infinity.
    fields["success"] = result.success
    fields["message"] = result.message
    return fields


def _front_fields(front: Front) -> dict[str, Any]:
    return {
        "positions": [list(position) for position in front.positions],
        "costs": [list(costs) for costs in front.costs],
        "objectives": front.objectives,
        "maximize": front.maximize,
        "iterations": front.iterations,
        "evaluations": front.evaluations,
        "stop_reason": front.stop_reason,
        "feasible": front.feasible,
        "seed": front.seed,
        "notes": front.notes,
        "success": front.success,
        "message": front.message,
    }
