"""Writing numbers and variables in the forms that JSON files and tables need."""

from __future__ import annotations

import json
import math
import re
from typing import Any

from attrs import asdict, fields

from ..files import FilePath
from ..vector import Vector
from .problem import Problem
from .variables import Choice, Continuous, Integer, Log, Permutation, Variable

_KINDS: dict[str, Any] = {
    "real": Continuous,
    "log": Log,
    "integer": Integer,
    "choice": Choice,
    "permutation": Permutation,
}


def encode_number(value: float) -> float | str:
    """JSON has no NaN or infinity, so those become strings, which `float` can read back."""
    return value if math.isfinite(value) else json.dumps(value)


def encode_cost(cost: Any) -> Any:
    """Return one cost as a number, or several costs as a list."""
    return list(cost) if isinstance(cost, Vector) else encode_number(cost)


def decode_cost(stored: Any) -> Any:
    return Vector(stored) if isinstance(stored, list) else float(stored)


def plain_value(value: Any) -> Any:
    """Return a user's value in a form that JSON can hold, and that is the same in every process."""
    if type(value).__module__ == "numpy" and value.ndim == 0:
        value = value.item()
    if value is None or type(value) in (str, int, bool):
        return value
    if isinstance(value, float):
        return encode_number(value)
    if isinstance(value, set | frozenset):
        value = sorted(value, key=repr)
    without_address = re.sub(r" at 0x[0-9a-fA-F]+", "", str(value))
    return getattr(value, "__name__", None) or without_address


def value_text(variable: Variable, value: Any) -> Any:
    """Return a value for a table or a label. A permutation has spaces between its items."""
    if isinstance(variable, Permutation):
        return " ".join(str(plain_value(item)) for item in value)
    return plain_value(value)


def describe_variables(problem: Problem) -> list[dict[str, Any]]:
    """Return a dict for each variable. docs/formats.md lists their keys."""
    kind_of = {variable_type: kind for kind, variable_type in _KINDS.items()}
    entries = []
    for index, variable in enumerate(problem.variables):
        entry: dict[str, Any] = {"name": problem.names[index]} if problem.names else {}
        entry["kind"] = kind_of[type(variable)]
        for name, value in asdict(variable, recurse=False).items():
            entry[name] = list(map(plain_value, value)) if isinstance(value, tuple) else value
        entries.append(entry)
    return entries


def read_variables(entries: list[dict[str, Any]]) -> Any:
    """Turn the output of `describe_variables` back into `bounds`."""
    bounds = []
    for entry in entries:
        kind = _KINDS[entry["kind"]]
        arguments = tuple(entry[field.name] for field in fields(kind))
        bounds.append(arguments if kind is Continuous else kind(*arguments))
    if "name" in entries[0]:
        return {entry["name"]: variable for entry, variable in zip(entries, bounds)}
    return bounds


def variable_names(problem: Problem) -> list[str]:
    """Return the user's names, or else x and y, or for more variables x1, x2, x3 and so on."""
    count = len(problem.variables)
    if problem.names:
        return list(problem.names)
    if count <= 2:
        return ["x", "y"][:count]
    return [f"x{number}" for number in range(1, count + 1)]


def coordinate_names(problem: Problem) -> list[str]:
    """Like `variable_names`, but a permutation has a name for each item, such as tour[Rome]."""
    names = []
    for name, variable in zip(variable_names(problem), problem.variables):
        if type(variable) is Permutation:
            names += [f"{name}[{plain_value(item)}]" for item in variable.items]
        else:
            names.append(name)
    return names


def check_format(path: FilePath, header: dict[str, Any], newest: int) -> None:
    """Refuse a file whose format version is invalid, or newer than this release can read."""
    version = header.get("version")
    if type(version) is not int or version < 1:
        raise ValueError(f"{path} is damaged: its format version is {version!r}.")
    if version > newest:
        raise ValueError(
            f"{path} has format version {version}, from a newer swarmlab. This one reads up to "
            f"version {newest}, so upgrade swarmlab."
        )
