"""How a journal tells its own problem from another."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import is_dataclass
from functools import partial
from hashlib import sha256
from numbers import Number
from types import SimpleNamespace
from typing import Any

from ..problem.encoding import describe_variables
from ..problem.numbers import as_number, unwrap
from ..problem.problem import Problem
from ..vector import Vector


def fingerprint(problem: Problem) -> dict[str, Any]:
    functions: list[Any] = [problem.objective, *problem.constraints, *problem.equalities]
    found: dict[str, Any] = {
        "variables": describe_variables(problem),
        "constraints": len(problem.constraints),
        "equalities": len(problem.equalities),
        "args": _digest(_args(problem.args)),
        "data": _digest(_data([problem.args, *(f for f in functions if isinstance(f, partial))])),
        "formulas": [f.formula_text for f in functions if hasattr(f, "formula_text")],
        "tolerance": problem.tolerance if problem.equalities else None,
    }
    if problem._several:
        # Names pick costs out of a dict. Those of formulas are only how they were typed.
        names = () if hasattr(problem.objective, "formula_text") else problem.objectives  # type: ignore[attr-defined]
        found |= {"several": True, "objectives": list(names) or None}
    return found


def _digest(numbers: Iterable[float]) -> str | None:
    found = list(numbers)
    return sha256(repr(found).encode()).hexdigest()[:16] if found else None


def _data(value: Any, depth: int = 0) -> Iterator[float]:
    """The numbers that a function is given. Paths, handles and the like may differ between runs."""
    if isinstance(value, partial):
        value = [value.args, value.keywords]
    elif isinstance(value, SimpleNamespace) or is_dataclass(value):
        value = [
            getattr(value, name)
            for name in getattr(value, "__dataclass_fields__", None) or vars(value)
        ]
    value = list(value) if isinstance(value, Vector) else unwrap(value)
    if isinstance(value, Number):
        yield from (
            (value.real, value.imag) if isinstance(value, complex) else [as_number(value) or 0.0]
        )
    elif (
        isinstance(value, list | tuple | range | deque | Mapping) and depth < 20
    ):  # never an iterator
        for item in value.values() if isinstance(value, Mapping) else value:
            yield from _data(item, depth + 1)


def _args(value: Any) -> Iterator[float]:
    """What the first release saw of `args`, and so all that its journals can be checked against."""
    value = value.tolist() if hasattr(value, "dtype") and hasattr(value, "tolist") else value
    if isinstance(value, int | float):
        yield float(value)
    elif isinstance(value, list | tuple | Vector | dict):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _args(item)
