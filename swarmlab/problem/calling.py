"""Calling the user's functions, reading what they return, and explaining their errors."""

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
from .numbers import as_number, leaves, one_number, one_row
from .variables import LARGEST_BOUND

_RAISED_BY = "swarmlab: raised by "


def call(function: Callable[..., Any] | None, values: Any, args: Any) -> Any:
    """Call an objective or a constraint. Named variables are passed as keywords.

    `args` has the further arguments of an objective. It is None for a constraint.
    """
    if function is None:
        raise TypeError("This problem has no objective. Give it one, or use ask() and tell().")
    try:
        if type(values) is dict:
            return function(**_as_keywords(function, values, args))
        if not args:
            return function(values)
        if isinstance(args, Mapping):
            return function(values, **args)
        return function(values, *args)
    except Exception as error:
        _explain(error, function, values, is_objective=args is not None)
        raise


def _as_keywords(function: Callable[..., Any], values: dict[str, Any], args: Any) -> dict[str, Any]:
    """The named variables, and the `args` under the names of the remaining parameters."""
    if not args:
        return values
    if not isinstance(args, Mapping):
        remaining = [
            parameter.name
            for parameter in inspect.signature(function).parameters.values()
            if parameter.name not in values and parameter.kind is not parameter.VAR_KEYWORD
        ]
        if len(remaining) < len(args):
            raise TypeError(f"args has {len(args)} values for the parameters {remaining}.")
        args = dict(zip(remaining, args))
    return dict(**values, **args)


def as_arrays(values: Any) -> Any:
    """Return a new array of floats. Named variables stay separate, but get NumPy's float type."""
    import numpy as np

    if type(values) is dict:
        return {name: np.float64(x) if type(x) is float else x for name, x in values.items()}
    if type(values) in (Vector, Point):
        values = tuple(values)  # NumPy reads a tuple much faster.
    return np.array(values, float)


def name_of(function: Any) -> str:
    return str(getattr(function, "__name__", type(function).__name__))


def short_description(value: Any) -> str:
    """Describe a value for an error message, for example as "the list [1, 2]"."""
    text = repr(value)
    if len(text) > 200:
        text = f"{text[:200]}..."
    return f"the {type(value).__name__} {text}"


# Errors in the user's functions


def _explain(
    error: Exception, function: Callable[..., Any], values: Any, is_objective: bool
) -> None:
    """Add notes to the error, which say at what point it was raised and what may fix it."""
    add_note(error, f"{_RAISED_BY}{name_of(function)} at {values!r}")
    traceback = error.__traceback__
    never_entered_function = traceback is not None and traceback.tb_next is None
    if isinstance(error, TypeError) and never_entered_function:
        add_note(error, f"swarmlab: {_advice_on_parameters(values, is_objective)}")
    elif _used_a_float_as_an_index(error, values):
        add_note(
            error,
            "swarmlab: with numpy=True every variable is a float, even an Integer. To use one as "
            "an index, write int(x[i]) or x.astype(int)",
        )
    elif isinstance(values, Vector) and _needed_an_array(str(error)):
        add_note(error, f"swarmlab: {NUMPY_ADVICE}")


def _advice_on_parameters(values: Any, is_objective: bool) -> str:
    if type(values) is dict:
        advice = "it must take every variable by name (add **_ for those that it ignores)"
    else:
        parameters = (
            "one sequence x, followed by the tuple args" if is_objective else "one sequence x"
        )
        advice = (
            f"it must take {parameters}. For f(x, y), name the variables: "
            "bounds={'x': (0, 1), ...}"
        )
    if not is_objective:
        advice += ". A constraint never gets args: bind its data with functools.partial or a lambda"
    return advice


def _used_a_float_as_an_index(error: Exception, values: Any) -> bool:
    is_array_of_floats = getattr(getattr(values, "dtype", None), "kind", "") == "f"
    complaint = r"indices must be|valid indices|used as indices|as an integer|non-integer key"
    return is_array_of_floats and re.search(complaint, str(error)) is not None


def _needed_an_array(message: str) -> bool:
    """Whether this is what Python says when code for an array gets a Vector or its floats."""
    if NUMPY_ADVICE in message:
        return False
    pattern = (
        r"\b(Vector|Point)\b|'(float|int|bool)' object (has no attribute|is not subscriptable)"
    )
    if "numpy" in sys.modules:  # NumPy would have given inf or NaN, and not an error.
        pattern += r"|division by zero|math (domain|range) error"
    return re.search(pattern, message) is not None


def describe_users_error(error: Exception) -> str:
    """Describe an error and its point in one line. Return "" if no user's function raised it."""
    notes = [note for note in getattr(error, "__notes__", ()) if note.startswith(_RAISED_BY)]
    if not notes:
        return ""
    text = " ".join(f"{type(error).__name__}: {error}".split())
    place = notes[-1].removeprefix("swarmlab: ")
    return f"{text[:300]}, {place[:300]}"


# What the user's functions return


class CostReader:
    """Reads one cost for each point. A subclass reads several."""

    example = "np.sum(x**2, axis=1)"  # What a vectorized objective could return.

    def read(self, returned: Any, objective: Any, values: Any) -> Any:
        """Return the cost of the point `values`. `objective` is None if `tell` gave the cost."""
        return read_cost(returned, objective, values)

    def split(self, returned: Any) -> list[Any]:
        """Split the costs of many points into a list with one item for each point."""
        return one_row(returned)

    def journal_header(self) -> dict[str, Any]:
        """What a journal has to know about the costs."""
        return {}


def read_cost(returned: Any, objective: Any, values: Any) -> float:
    number = one_number(returned)
    if number is not None:
        return number
    message = (
        f"{source_of_cost(objective)} {short_description(returned)} at {values!r}. An objective's "
        "cost must be one real number, or float('nan') where it is undefined."
    )
    first_two = list(islice(leaves(returned), 2))
    if isinstance(returned, Mapping) or len(first_two) == 2:
        message += " For several objectives, use swarmlab.pareto."
    raise TypeError(message)


def source_of_cost(objective: Any) -> str:
    """The beginning of an error message about a cost."""
    return "tell() was given" if objective is None else f"{name_of(objective)} returned"


def read_residuals(returned: Any, function: Callable[..., Any], values: Any) -> list[float]:
    """Return the numbers that a constraint has returned. NaN counts as an infinite violation."""
    residuals = []
    for leaf in leaves(returned):
        number = as_number(leaf)
        # True would be read as 1, which means "violated". The user surely meant the opposite.
        if number is None or isinstance(leaf, bool):
            raise TypeError(
                f"The constraint {name_of(function)} returned {short_description(returned)} at "
                f"{values!r}. Return a number or a list of them: for x <= y or x == y, "
                "return x - y."
            )
        residuals.append(math.inf if math.isnan(number) else max(number, -LARGEST_BOUND))
    return residuals
