"""Makes the fingerprint of a problem, which is a short description that identifies it.

A journal is a file that stores the evaluations of a run. It also stores the fingerprint, so that
its costs are not used for a different problem by mistake.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import is_dataclass
from functools import partial
from hashlib import sha256
from numbers import Number
from types import SimpleNamespace
from typing import Any

from ..problem import Problem
from ..problem.encoding import describe_variables
from ..problem.numbers import as_number, unwrap
from ..problem.problem import cost_reader_of
from ..vector import Vector

_DEEPEST_NESTING = 20


def fingerprint(problem: Problem) -> dict[str, Any]:
    """Return a dict that describes the problem, in a form that a JSON file can hold.

    It covers the variables, the number of constraints, and the numbers in any extra arguments. It
    does not cover the Python code of the functions.
    """
    functions: list[Any] = [problem.objective, *problem.constraints, *problem.equalities]
    partials = [function for function in functions if isinstance(function, partial)]
    return {
        "variables": describe_variables(problem),
        "constraints": len(problem.constraints),
        "equalities": len(problem.equalities),
        "args": _digest(_numbers_as_in_version_1(problem.args)),
        "data": _digest(_numbers_in([problem.args, *partials])),
        "formulas": [each.formula_text for each in functions if hasattr(each, "formula_text")],
        "tolerance": problem.tolerance if problem.equalities else None,
        **cost_reader_of(problem).journal_header(),
    }


def describe_test_function(problem: Problem) -> str | None:
    """Return a text that identifies a built-in test function, or None for any other objective."""
    function: Any = problem.objective
    formula = getattr(function, "formula", None)
    if getattr(formula, "__module__", None) != "swarmlab.functions" or problem.names:
        return None
    # Its value at one point tells a shifted or rotated form from another.
    point = 0.3 * problem.low + 0.7 * problem.high
    return f"{function.name}, {function(point):.9g}"


def digest_of_texts(problem: Problem) -> str | None:
    """Return a checksum of the texts that the functions get as extra arguments.

    Paths with folders are left out, because a temporary folder differs between runs.
    """
    arguments = list(problem.args.values() if isinstance(problem.args, Mapping) else problem.args)
    for function in [problem.objective, *problem.constraints, *problem.equalities]:
        if isinstance(function, partial):
            arguments += [*function.args, *function.keywords.values()]
    return _digest(text for text in arguments if isinstance(text, str) and not _is_path(text))


def _is_path(text: str) -> bool:
    return "/" in text or "\\" in text


def _digest(values: Iterable[float | str]) -> str | None:
    listed = list(values)
    if not listed:
        return None
    return sha256(repr(listed).encode()).hexdigest()[:16]


def _numbers_in(value: Any, depth: int = 0) -> Iterator[float]:
    """Yield every number inside `value`, looking into lists, dicts, arrays and similar objects.

    Other things, such as paths and open files, are left out, because they differ between runs.
    """
    if isinstance(value, partial):
        value = [value.args, value.keywords]
    elif is_dataclass(value):
        value = [getattr(value, name) for name in value.__dataclass_fields__]
    elif isinstance(value, SimpleNamespace):
        value = vars(value)
    value = list(value) if isinstance(value, Vector) else unwrap(value)
    if isinstance(value, Mapping):
        value = list(value.values())

    if isinstance(value, complex):
        yield value.real
        yield value.imag
    elif isinstance(value, Number):
        yield as_number(value) or 0.0
    elif isinstance(value, list | tuple | range | deque) and depth < _DEEPEST_NESTING:
        for item in value:  # An iterator is never read, because that would use it up.
            yield from _numbers_in(item, depth + 1)


def _numbers_as_in_version_1(value: Any) -> Iterator[float]:
    """Yield the numbers in `value`, looking only into lists, tuples, dicts, vectors and arrays.

    The first release of swarmlab found numbers in this way, and its journals must still match.
    """
    if hasattr(value, "dtype") and hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, dict):
        value = list(value.values())
    if isinstance(value, int | float):
        yield float(value)
    elif isinstance(value, list | tuple | Vector):
        for item in value:
            yield from _numbers_as_in_version_1(item)
