"""A comparison as JSON. docs/formats.md describes the file."""

from __future__ import annotations

import json
from collections.abc import Hashable, Mapping
from typing import TYPE_CHECKING, Any

from attrs import asdict

from ..files import read_json, replacing
from ..problem import Problem, Result
from ..problem.encoding import (
    FilePath,
    check_format,
    describe_variables,
    encode_number,
    plain_value,
    read_variables,
)
from ..problem.notes import note
from ..vector import Point, Vector, wrap
from .outcome import Run

if TYPE_CHECKING:
    from .comparison import Comparison

FORMAT, VERSION = "swarmlab-comparison", 1


def write(comparison: Comparison, path: FilePath) -> None:
    problems = [
        {
            "name": name,
            "maximize": bool(problem.maximize),
            "variables": describe_variables(problem),
            "target": as_json_value(comparison._targets[name]),
            "optimum": as_json_value(comparison._optima.get(name)),
        }
        for name, problem in comparison._problems.items()
    ]
    cells = [
        {
            "label": as_json_value(label),
            "problem": name,
            "settings": comparison._settings[label, name],
            "runs": list(map(write_run, runs)),
        }
        for (label, name), runs in comparison._runs.items()
    ]
    head = {"format": FORMAT, "version": VERSION, "run_by": comparison._version}
    budget = {name: getattr(comparison, name) for name in ("evaluations", "seed", "checkpoints")}
    with replacing(path) as file:
        json.dump(
            {**head, **as_json_value(budget), "problems": problems, "cells": cells},
            file,
            allow_nan=False,
        )


def read(path: FilePath) -> dict[str, Any]:
    """The arguments of a `Comparison`."""
    data = read_json(path, FORMAT, "Give the comparison.json that Comparison.save wrote.")
    check_format(path, data, VERSION)
    try:
        entries = {entry["name"]: entry for entry in data["problems"]}
        problems = {
            name: Problem(None, read_variables(e["variables"]), maximize=e["maximize"], name=name)
            for name, e in entries.items()
        }
        cells = {(_tupled(cell["label"]), cell["problem"]): cell for cell in data["cells"]}
        runs = {
            key: [read_run(run, problems[key[1]]) for run in c["runs"]] for key, c in cells.items()
        }
        lengths = {len(run.curve) for cell in runs.values() for run in cell}
        whole = len(cells) == len({label for label, _ in cells}) * len(problems)
        if not (whole and all(runs.values()) and lengths == {len(data["checkpoints"])}):
            raise ValueError("some runs are missing")
        return {
            **{name: data[name] for name in ("evaluations", "seed", "checkpoints")},
            "problems": problems,
            "targets": {name: _number(entry["target"]) for name, entry in entries.items()},
            "optima": {name: _number(entry["optimum"]) for name, entry in entries.items()},
            "settings": {key: dict(cell["settings"]) for key, cell in cells.items()},
            "runs": runs,
            "version": data["run_by"],
        }
    except (KeyError, TypeError, ValueError, IndexError, AttributeError) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else error
        raise ValueError(f"The comparison {path} is damaged: {cause}. Save it again.") from None


def write_run(run: Run) -> dict[str, Any]:
    result = asdict(run.result, recurse=False)
    result["notes"] = [[getattr(text, "kind", ""), str(text)] for text in run.result.notes]
    return {
        "result": as_json_value(result),
        "curve": as_json_value(run.curve),
        "records": as_json_value(run.records),
    }


def read_run(entry: dict[str, Any], problem: Problem) -> Run:
    result = {**entry["result"], "best_cost": float(entry["result"]["best_cost"])}
    result["notes"] = tuple(note(kind, text) for kind, text in result["notes"])
    x = _tupled(result["best_position"])
    result["best_position"] = wrap(x, Point) if problem._numeric and not problem.names else x
    records = [(int(count), float(cost)) for count, cost in entry["records"]]
    return Run(Result(**result), list(map(float, entry["curve"])), records)


def as_json_value(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {name: as_json_value(item) for name, item in value.items()}
    if isinstance(value, list | tuple | Vector):
        return list(map(as_json_value, value))
    return encode_number(value) if type(value) is float else plain_value(value)


def _tupled(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _tupled(item) for name, item in value.items()}
    return tuple(map(_tupled, value)) if isinstance(value, list) else value


def _number(value: Hashable) -> float | None:
    return None if value is None else float(str(value))
