"""Converts the runs and references of a comparison with several objectives to and from JSON.

docs/formats.md describes the files that hold them.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from attrs import asdict, evolve

from ...fronts import ParetoProblem
from ...fronts.front import make_front
from ...problem import Trial
from ...problem.encoding import decode_named_numbers, encode_named_numbers
from ...problem.notes import note
from ...vector import Vector
from .outcome import FrontRun
from .reference import Reference

JsonObject = dict[str, Any]


def describe_front_run(run: FrontRun) -> JsonObject:
    """Return the run as a dict. It has the curves if they are known, and else the snapshots."""
    front = run.result
    members = []
    for trial in run.members:
        members.append(
            {"position": trial.position, "cost": trial.cost, "violation": trial.violation}
        )
    outputs = [encode_named_numbers(each) for each in front.outputs]
    result: JsonObject = {
        "iterations": front.iterations,
        "evaluations": front.evaluations,
        "stop_reason": front.stop_reason,
        "seed": front.seed,
        "notes": [[getattr(text, "kind", ""), str(text)] for text in front.notes],
    }
    if any(outputs):
        result["outputs"] = outputs
    if run.curves:
        return {"result": result, "front": members, "curves": run.curves}
    return {"result": result, "front": members, "snapshots": run.snapshots}


def read_front_run(
    entry: JsonObject, problem: ParetoProblem, true_front: Sequence[Vector]
) -> FrontRun:
    members = [_read_member(member, problem) for member in entry["front"]]
    fields = {**entry["result"]}
    fields["notes"] = tuple(note(kind, text) for kind, text in fields["notes"])
    outputs = [decode_named_numbers(each) for each in fields.pop("outputs", [])]
    front = make_front(problem, members, true_front=true_front, **fields)
    if outputs:
        front = evolve(front, outputs=outputs)

    snapshots = []
    for snapshot in entry.get("snapshots", []):
        snapshots.append([Vector(costs) for costs in snapshot])
    curves = {}
    for indicator, curve in entry.get("curves", {}).items():
        curves[indicator] = [float(value) for value in curve]
    return FrontRun(result=front, members=members, snapshots=snapshots, curves=curves)


def _read_member(entry: JsonObject, problem: ParetoProblem) -> Trial:
    position = Vector(entry["position"])
    if len(position) != problem.dimensions:
        raise ValueError("a point has the wrong number of variables")
    is_defined = isinstance(entry["cost"], list)
    cost: Any = Vector(entry["cost"]) if is_defined else float(entry["cost"])
    return Trial(position, cost, float(entry["violation"]))


def describe_reference(reference: Reference) -> JsonObject:
    return asdict(reference, recurse=False)


def read_reference(entry: JsonObject) -> Reference:
    return Reference(
        front=[Vector(costs) for costs in entry["front"]],
        source=entry["source"],
        point=tuple(map(float, entry["point"])),
        best=tuple(map(float, entry["best"])),
        worst=tuple(map(float, entry["worst"])),
    )
