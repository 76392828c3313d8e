"""How histories and journals write down numbers and variables."""

from __future__ import annotations

import json
import math
import os
import re
from typing import Any

from attrs import asdict, fields

from ..vector import Vector
from .problem import Problem
from .variables import Choice, Continuous, Integer, Log, Permutation, Variable

FilePath = str | os.PathLike[str]
_KINDS: dict[str, Any] = {
    "real": Continuous,
    "log": Log,
    "integer": Integer,
    "choice": Choice,
    "permutation": Permutation,
}


def encode_number(value: float) -> float | str:
    """JSON has no NaN or infinity, so they go as strings that `float` reads back."""
    return value if math.isfinite(value) else json.dumps(value)


def encode_cost(cost: Any) -> Any:
    """One cost, or a list of several."""
    return list(cost) if isinstance(cost, Vector) else encode_number(cost)


def decode_cost(stored: Any) -> Any:
    return Vector(stored) if isinstance(stored, list) else float(stored)


def plain_value(value: Any) -> Any:
    """A user's value as JSON can hold it, and the same in every process."""
    if type(value).__module__ == "numpy" and not value.ndim:
        value = value.item()
    if value is None or type(value) in (str, int, bool):
        return value
    if isinstance(value, float):
        return encode_number(value)
    if isinstance(value, set | frozenset):
        value = sorted(value, key=repr)
    return getattr(value, "__name__", None) or re.sub(r" at 0x[0-9a-fA-F]+", "", str(value))


def value_text(variable: Variable, value: Any) -> Any:
    """A variable's value for a table or a label. An ordering is its items with spaces between."""
    if isinstance(variable, Permutation):
        return " ".join(str(plain_value(item)) for item in value)
    return plain_value(value)


def describe_variables(problem: Problem) -> list[dict[str, Any]]:
    entries: list[dict[str, Any]] = []
    for index, variable in enumerate(problem.variables):
        entries.append({"name": problem.names[index]} if problem.names else {})
        entries[-1]["kind"] = next(
            kind for kind, type_ in _KINDS.items() if type(variable) is type_
        )
        for name, value in asdict(variable, recurse=False).items():
            listed = isinstance(value, tuple)
            entries[-1][name] = list(map(plain_value, value)) if listed else value
    return entries


def read_variables(entries: list[dict[str, Any]]) -> Any:
    """The `bounds` that `describe_variables` described."""
    bounds = []
    for entry in entries:
        kind = _KINDS[entry["kind"]]
        arguments = tuple(entry[field.name] for field in fields(kind))
        bounds.append(arguments if kind is Continuous else kind(*arguments))
    return {e["name"]: b for e, b in zip(entries, bounds)} if "name" in entries[0] else bounds


def variable_names(problem: Problem) -> list[str]:
    count = len(problem.variables)
    return list(
        problem.names or ("xy"[:count] if count <= 2 else (f"x{i + 1}" for i in range(count)))
    )


def coordinate_names(problem: Problem) -> list[str]:
    """Each key of an ordering goes by its item, as in tour[Rome]."""
    return [
        label
        for name, v in zip(variable_names(problem), problem.variables)
        for label in (
            [f"{name}[{plain_value(item)}]" for item in v.items]
            if type(v) is Permutation
            else [name]
        )
    ]


def check_format(path: FilePath, header: dict[str, Any], newest: int) -> None:
    version = header.get("version")
    if type(version) is not int or version < 1:
        raise ValueError(f"{path} is damaged: its format version is {version!r}.")
    if version > newest:
        raise ValueError(
            f"{path} has format version {version}, from a newer swarmlab. This one reads up to "
            f"version {newest}: upgrade swarmlab."
        )
