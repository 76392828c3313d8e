"""Converts numbers and variables into the forms that JSON files and tables need.

JSON is a text format that can hold only finite numbers, strings, lists, dicts, True, False and
None. A permutation is a variable whose value is an ordering of some items.
"""

from __future__ import annotations

import json
import math
import re
from collections.abc import Mapping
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
    """Return a finite number unchanged, and any other as "NaN", "Infinity" or "-Infinity".

    JSON cannot hold those three as numbers. `float` can read the strings back.
    """
    return value if math.isfinite(value) else json.dumps(value)


def encode_cost(cost: Any) -> Any:
    """Return a cost in a form for JSON. The costs of several objectives become a list."""
    return list(cost) if isinstance(cost, Vector) else encode_number(cost)


def decode_cost(stored: Any) -> Any:
    return Vector(stored) if isinstance(stored, list) else float(stored)


def plain_value(value: Any) -> Any:
    """Return a user's value as a number, a string, a bool or None, so that JSON can hold it.

    Any other object becomes its name or its text. Memory addresses are removed from that text,
    because they differ between runs.
    """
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
    """Return a variable's value in the form in which a table or a label shows it.

    A permutation becomes one string with spaces between its items: (3, 1, 2) -> "3 1 2".
    """
    if isinstance(variable, Permutation):
        return " ".join(str(plain_value(item)) for item in value)
    return plain_value(value)


def describe_variables(problem: Problem) -> list[dict[str, Any]]:
    """Return a list of dicts that describe the variables, so that a JSON file can store them.

    An example is `{"kind": "real", "low": 0.0, "high": 1.0}`. docs/formats.md lists all the keys.
    """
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
    """Turn stored descriptions of variables into the `bounds` argument of a `Problem`.

    For example, `[{"kind": "real", "low": 0, "high": 1}]` gives `[(0, 1)]`.
    """
    bounds = []
    for entry in entries:
        kind = _KINDS[entry["kind"]]
        arguments = tuple(entry[field.name] for field in fields(kind))
        bounds.append(arguments if kind is Continuous else kind(*arguments))
    if "name" in entries[0]:
        return {entry["name"]: variable for entry, variable in zip(entries, bounds)}
    return bounds


def variable_names(problem: Problem) -> list[str]:
    """Return the name of each variable.

    If the user gave no names, one or two variables are called x and y, and more than two are called
    x1, x2, x3 and so on.
    """
    count = len(problem.variables)
    if problem.names:
        return list(problem.names)
    if count <= 2:
        return ["x", "y"][:count]
    return [f"x{number}" for number in range(1, count + 1)]


def coordinate_names(problem: Problem) -> list[str]:
    """Return a name for each coordinate of a position.

    Most coordinates have the name of their variable. A permutation has one coordinate for each of
    its items, with a name such as `tour[Rome]`.
    """
    names = []
    for name, variable in zip(variable_names(problem), problem.variables):
        if type(variable) is Permutation:
            names += [f"{name}[{plain_value(item)}]" for item in variable.items]
        else:
            names.append(name)
    return names


def check_format(path: FilePath, header: dict[str, Any], newest: int) -> None:
    """Raise an error if the format version in a file's header is invalid, or above `newest`."""
    version = header.get("version")
    if type(version) is not int or version < 1:
        raise ValueError(f"{path} is damaged: its format version is {version!r}.")
    if version > newest:
        raise ValueError(
            f"{path} has format version {version}, from a newer swarmlab. This one reads up to "
            f"version {newest}, so upgrade swarmlab."
        )


def encode_named_numbers(numbers: Mapping[str, float]) -> dict[str, Any]:
    """Return a dict of numbers in a form that JSON can hold. Integers stay as they are."""
    return {
        name: value if isinstance(value, int) else encode_number(value)
        for name, value in numbers.items()
    }


def decode_named_numbers(entry: Any) -> dict[str, float]:
    return {
        name: value if isinstance(value, int) else float(value)
        for name, value in dict(entry).items()
    }
