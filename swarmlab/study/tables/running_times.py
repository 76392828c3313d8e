"""Fills in the table of expected running times (ERT).

The ERT is the number of evaluations that an algorithm can expect to need to reach a target cost,
if it is repeated until it succeeds. A recipe is one of the algorithms that are compared.
"""

from __future__ import annotations

from math import isfinite
from typing import TYPE_CHECKING, Any

from ...record.comparison_data import ComparisonData, data_of
from ..outcome import was_judged_by_new_samples
from ..running_time import running_time
from .numbers import format_running_time
from .table import Cell, NumberCell, Table

if TYPE_CHECKING:
    from ..comparison import Comparison


def running_times_table(comparison: Comparison) -> Table:
    """Return a table with a row for each problem that has a target, and a column per recipe."""
    data = data_of(comparison)
    csv_header = ["problem", "target"]
    for label in comparison.labels:
        csv_header += [f"{label} ert", f"{label} successes", f"{label} runs"]

    rows: list[list[Cell]] = []
    csv_rows: list[list[Any]] = [csv_header]
    for name, target in data.targets.items():
        if target is None:
            continue
        problem = data.problems[name]
        runs_by_recipe = [data.runs[label, name] for label in comparison.labels]
        times = [running_time(runs, problem, target) for runs in runs_by_recipe]
        shortest = min(time.expected for time in times)
        row: list[Cell] = [f"{name} (max)" if problem.maximize else name]
        row.append(NumberCell(f"{target:.10g}"))
        csv_row: list[Any] = [name, target]
        for time, runs in zip(times, runs_by_recipe):
            text = f"{format_running_time(time.expected)} ({time.successes}/{len(runs)})"
            row.append(NumberCell(text, bold=isfinite(shortest) and time.expected == shortest))
            csv_row += [time.expected, time.successes, len(runs)]
        rows.append(row)
        csv_rows.append(csv_row)

    header = ["Problem", "Target", *(str(label) for label in comparison.labels)]
    return Table(header, rows, _legend(data), csv_rows=csv_rows)


def _legend(data: ComparisonData) -> str:
    legend = (
        "Expected running time (ERT): the evaluations of all runs until they reached the target or "
        "ended, divided by the number of successes. In brackets: successes/runs. The lowest ERT of "
        "each row is marked."
    )
    if None in data.targets.values():
        legend += " Problems without a target are left out."
    for (_, name), runs in data.runs.items():
        if data.targets[name] is not None and was_judged_by_new_samples(runs[0]):
            return (
                f"{legend} On a noisy problem, a success needs a final point that reaches the "
                "target, and times are rounded up to the next hundredth of the budget."
            )
    return legend
