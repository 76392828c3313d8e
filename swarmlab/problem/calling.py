"""The less plain sides of calling a user's function: keywords, arrays, errors and odd answers."""

from __future__ import annotations

import inspect
import math
import re
import sys
from collections.abc import Callable, Mapping
from itertools import islice
from typing import Any

from ..checks import add_note
from ..vector import Point, Vector
from ..vector.numpy_style import NUMPY_ADVICE
from .numbers import as_number, leaves, one_number
from .variables import WIDEST

_RAISED_BY = "swarmlab: raised by "
_NAMED = "it must take every variable by name (add **_ for those that it ignores)"
_UNNAMED = (
    "it must take one sequence x{}. For f(x, y), name the variables: bounds={{'x': (0, 1), ...}}"
)
_NO_ARGS = "a constraint never gets args: bind its data with functools.partial or a lambda"


def name_of(function: Any) -> str:
    return str(getattr(function, "__name__", type(function).__name__))


def by_keyword(function: Callable[..., Any], values: dict[str, Any], args: Any) -> dict[str, Any]:
    """Named variables, with the extra `args` given to the function's remaining parameters."""
    if args and not isinstance(args, Mapping):
        parameters = inspect.signature(function).parameters.values()
        others = [
            p.name for p in parameters if p.name not in values and p.kind is not p.VAR_KEYWORD
        ]
        if len(others) < len(args):
            raise TypeError(f"args has {len(args)} values for the parameters {others}.")
        args = zip(others, args)
    return dict(**values, **dict(args or ()))


def as_arrays(values: Any) -> Any:
    """A fresh array of floats. Named variables stay apart, with their reals as NumPy's floats."""
    import numpy as np

    if type(values) is dict:
        return {name: np.float64(x) if type(x) is float else x for name, x in values.items()}
    return np.array(tuple(values) if type(values) in (Vector, Point) else values, float)


def annotate(error: Exception, function: Callable[..., Any], values: Any, takes_args: bool) -> None:
    """Say where an error of the user's function arose, and what may mend it."""
    add_note(error, f"{_RAISED_BY}{name_of(function)} at {values!r}")
    named, trace = type(values) is dict, error.__traceback__
    if isinstance(error, TypeError) and trace and not trace.tb_next:  # the call itself failed
        form = _NAMED if named else _UNNAMED.format(", followed by the tuple args" * takes_args)
        add_note(error, f"swarmlab: {form}" + ("" if takes_args else f"; and {_NO_ARGS}"))
    elif isinstance(values, Vector) and _wanted_an_array(str(error)):
        add_note(error, f"swarmlab: {NUMPY_ADVICE}")


def _wanted_an_array(complaint: str) -> bool:
    """What Python says when code that was written for an array meets a Vector or its floats."""
    plainly = (
        r"\b(Vector|Point)\b|'(float|int|bool)' object (has no attribute|is not subscriptable)"
    )
    perhaps = r"|division by zero|math (domain|range) error" * ("numpy" in sys.modules)
    return NUMPY_ADVICE not in complaint and bool(re.search(plainly + perhaps, complaint))


def describe(error: Exception) -> str:
    """An error of the user's function and its point, in a line. Empty for any other error."""
    notes = [note for note in getattr(error, "__notes__", ()) if note.startswith(_RAISED_BY)]
    text = " ".join(f"{type(error).__name__}: {error}".split())[:300]
    return f"{text}, {notes[-1].removeprefix('swarmlab: ')[:300]}" if notes else ""


def read_cost(cost: Any, objective: Any, values: Any) -> float:
    if (number := one_number(cost)) is None:
        several = isinstance(cost, Mapping) or len(list(islice(leaves(cost), 2))) > 1
        raise TypeError(
            f"{source_of(objective)} {brief(cost)} at {values!r}. An objective's cost must be one "
            "real number, or float('nan') where it is undefined."
            + " For several objectives, use swarmlab.pareto."
            * several
        )
    return number


def source_of(objective: Any) -> str:
    return "tell() was given" if objective is None else f"{name_of(objective)} returned"


def read_residuals(returned: Any, function: Callable[..., Any], values: Any) -> list[float]:
    """The numbers that a constraint returned. Undefined counts as violated."""
    residuals = []
    for leaf in leaves(returned):
        # True would read as 1, which is "violated": the opposite of what was meant.
        if isinstance(leaf, bool) or (number := as_number(leaf)) is None:
            raise TypeError(
                f"The constraint {name_of(function)} returned {brief(returned)} at {values!r}. "
                "Return a number or a list of them: for x <= y or x == y, return x - y."
            )
        residuals.append(math.inf if math.isnan(number) else max(number, -WIDEST))
    return residuals


def brief(value: Any) -> str:
    text = repr(value)
    return f"the {type(value).__name__} {text[:200]}" + "..." * (len(text) > 200)
