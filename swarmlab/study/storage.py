"""Saves a comparison as JSON, and loads it again. docs/formats.md describes the file.

A comparison holds many runs of several algorithms, called recipes, on several problems. In the
file, a "cell" holds the runs of one recipe on one problem. A checkpoint is a number of evaluations
at which the best cost of each run was stored.
"""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any

from attrs import asdict

from ..files import FilePath, read_json, replacing
from ..fronts import ParetoProblem
from ..problem import Problem, Result
from ..problem.box import has_only_numbers
from ..problem.encoding import (
    check_format,
    decode_named_numbers,
    describe_variables,
    encode_number,
    plain_value,
    read_variables,
)
from ..problem.notes import note
from ..record.comparison_data import INDICATOR_NAMES, ComparisonData
from ..vector import Point, Vector, wrap
from .fronts.indicators import front_runs, judged_by
from .fronts.outcome import FrontRun
from .fronts.reference import Reference
from .fronts.storage import describe_front_run, describe_reference, read_front_run, read_reference
from .outcome import Run

FORMAT = "swarmlab-comparison"
# A file gets the oldest version that can hold it, so that older releases can read it.
ONE_OBJECTIVE_VERSION = 1
VERSION = 2

JsonObject = dict[str, Any]


def write(data: ComparisonData, path: FilePath) -> None:
    contents = {
        "format": FORMAT,
        "version": VERSION if data.indicator else ONE_OBJECTIVE_VERSION,
        "run_by": data.version,
        "evaluations": as_json_value(data.evaluations),
        "seed": as_json_value(data.seed),
        "checkpoints": as_json_value(data.checkpoints),
        "problems": [_write_problem(data, name) for name in data.problems],
        "cells": [_write_cell(data, label, name) for label, name in data.runs],
    }
    if data.indicator:
        contents["indicator"] = data.indicator
    with replacing(path) as file:
        json.dump(contents, file, allow_nan=False)


def _write_problem(data: ComparisonData, name: str) -> JsonObject:
    problem = data.problems[name]
    if isinstance(problem, ParetoProblem):
        return {
            "name": name,
            "maximize": as_json_value(problem.maximize),
            "objectives": list(problem.objectives),
            "variables": describe_variables(problem),
            "reference": as_json_value(describe_reference(data.references[name])),
        }
    return {
        "name": name,
        "maximize": bool(problem.maximize),
        "variables": describe_variables(problem),
        "target": as_json_value(data.targets[name]),
        "optimum": as_json_value(data.optima.get(name)),
    }


def _write_cell(data: ComparisonData, label: Any, name: str) -> JsonObject:
    return {
        "label": as_json_value(label),
        "problem": name,
        "settings": data.settings[label, name],
        "runs": [write_run(run) for run in data.runs[label, name]],
    }


def write_run(run: Run) -> JsonObject:
    if isinstance(run, FrontRun):
        return dict(as_json_value(describe_front_run(run)))
    result = asdict(run.result, recurse=False)
    result["notes"] = [[getattr(text, "kind", ""), str(text)] for text in run.result.notes]
    if not run.result.outputs:
        del result["outputs"]  # Older releases do not know this key.
    return {
        "result": as_json_value(result),
        "curve": as_json_value(run.curve),
        "records": as_json_value(run.records),
    }


def as_json_value(value: Any) -> Any:
    """Turn a value, and everything inside it, into the types that JSON can hold."""
    if isinstance(value, Mapping):
        return {name: as_json_value(item) for name, item in value.items()}
    if isinstance(value, list | tuple | Vector):
        return [as_json_value(item) for item in value]
    if type(value) is float:
        return encode_number(value)
    return plain_value(value)


def read(path: FilePath) -> ComparisonData:
    contents = read_json(path, FORMAT, "Give the comparison.json that Comparison.save wrote.")
    check_format(path, contents, VERSION)
    try:
        data = _read_data(contents)
        _check_is_complete(data)
    except (KeyError, TypeError, ValueError, IndexError, AttributeError) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else error
        raise ValueError(f"The comparison {path} is damaged: {cause}. Save it again.") from None
    return data


def _read_data(contents: JsonObject) -> ComparisonData:
    indicator = None if contents["version"] == ONE_OBJECTIVE_VERSION else contents["indicator"]
    problems: dict[str, Problem] = {}
    targets: dict[str, float | None] = {}
    optima: dict[str, float | None] = {}
    references = {}
    for entry in contents["problems"]:
        name = entry["name"]
        if indicator is None:
            variables = read_variables(entry["variables"])
            problems[name] = Problem(None, variables, maximize=entry["maximize"], name=name)
            targets[name] = _read_optional_number(entry["target"])
            optima[name] = _read_optional_number(entry["optimum"])
        else:
            problems[name] = _read_pareto_problem(entry)
            targets[name] = None
            optima[name] = None
            references[name] = read_reference(entry["reference"])

    settings = {}
    runs = {}
    for cell in contents["cells"]:
        label = _lists_to_tuples(cell["label"])
        name = cell["problem"]
        settings[label, name] = dict(cell["settings"])
        runs[label, name] = _read_runs(cell["runs"], problems[name], references.get(name))
    if indicator is not None:
        runs = judged_by(indicator, runs, contents["checkpoints"])

    return ComparisonData(
        evaluations=contents["evaluations"],
        seed=contents["seed"],
        checkpoints=contents["checkpoints"],
        problems=problems,
        targets=targets,
        optima=optima,
        settings=settings,
        runs=runs,
        version=contents["run_by"],
        references=references,
        indicator=indicator,
    )


def _read_pareto_problem(entry: JsonObject) -> ParetoProblem:
    settings = {"maximize": entry["maximize"], "name": entry["name"]}
    if entry["objectives"]:
        settings["objectives"] = entry["objectives"]
    return ParetoProblem(None, read_variables(entry["variables"]), **settings)


def _read_runs(
    entries: list[JsonObject], problem: Problem, reference: Reference | None
) -> list[Run]:
    if not isinstance(problem, ParetoProblem):
        return [read_run(entry, problem) for entry in entries]
    true_front = reference.front if reference and reference.source == "true" else []
    return [read_front_run(entry, problem, true_front) for entry in entries]


def _check_is_complete(data: ComparisonData) -> None:
    """Raise an error if some data of the comparison is missing.

    Each recipe must have runs on each problem, and each run must have a cost at each checkpoint.
    """
    labels = {label for label, _ in data.runs}
    has_every_cell = len(data.runs) == len(labels) * len(data.problems)
    has_runs_in_every_cell = all(data.runs.values())
    curve_lengths: set[int] = set()
    for runs in data.runs.values():
        curve_lengths.update(len(run.curve) for run in runs)
        for run in front_runs(runs):
            curve_lengths.update(len(run.curves[indicator]) for indicator in INDICATOR_NAMES)
    has_whole_curves = curve_lengths == {len(data.checkpoints)}
    if not (has_every_cell and has_runs_in_every_cell and has_whole_curves):
        raise ValueError("some runs are missing")


def read_run(entry: JsonObject, problem: Problem) -> Run:
    fields = {**entry["result"]}
    fields["best_cost"] = float(fields["best_cost"])
    fields["notes"] = tuple(note(kind, text) for kind, text in fields["notes"])
    fields["outputs"] = decode_named_numbers(fields.get("outputs", {}))
    best_position = _lists_to_tuples(fields["best_position"])
    if has_only_numbers(problem) and not problem.names:
        best_position = wrap(best_position, Point)
    fields["best_position"] = best_position

    curve = [float(cost) for cost in entry["curve"]]
    records = [(int(evaluations), float(cost)) for evaluations, cost in entry["records"]]
    return Run(Result(**fields), curve, records)


def _lists_to_tuples(value: Any) -> Any:
    """Return the value with every list in it turned into a tuple: [1, [2, 3]] gives (1, (2, 3)).

    JSON has no tuples, so they were saved as lists.
    """
    if isinstance(value, dict):
        return {name: _lists_to_tuples(item) for name, item in value.items()}
    if isinstance(value, list):
        return tuple(_lists_to_tuples(item) for item in value)
    return value


def _read_optional_number(value: object) -> float | None:
    return None if value is None else float(str(value))
