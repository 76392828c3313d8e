"""Calls the user's functions, reads what they return, and explains their errors.

Those functions are the objective, which returns the cost of a point, and the constraints, which
return a positive number when a point is not allowed. `values` holds the values of the variables at
one point. It is a dict if the variables have names.
"""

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
    """Call an objective or a constraint with `values`, and return its answer.

    Named variables are passed as keyword arguments. `args` holds the extra arguments of an
    objective, and is None for a constraint. If the function raises an error, advice is added to
    that error.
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
    """Return one dict of keyword arguments that holds the named variables and the extra `args`.

    If `args` is a tuple, its items go to the function's other parameters in order. For `f(x, a)`,
    the values `{"x": 1}` and the args `(5,)` give `{"x": 1, "a": 5}`.
    """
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
    """Return the values as a new NumPy array of floats.

    If the values are a dict, return a dict in which each float has become a NumPy float.
    """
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
    """Add text to the error that says at which point it was raised, and what may fix it."""
    note_the_point(error, function, values)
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


def note_the_point(error: BaseException, function: Any, values: Any) -> None:
    """Mark an error as one of the user's function, and add the point at which it happened."""
    add_note(error, f"{_RAISED_BY}{name_of(function)} at {values!r}")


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
    """Return whether an error message suggests that the function expected a NumPy array."""
    if NUMPY_ADVICE in message:
        return False
    pattern = (
        r"\b(Vector|Point)\b|'(float|int|bool)' object (has no attribute|is not subscriptable)"
    )
    if "numpy" in sys.modules:  # NumPy would have given inf or NaN, and not an error.
        pattern += r"|division by zero|math (domain|range) error"
    return re.search(pattern, message) is not None


def describe_users_error(error: Exception) -> str:
    """Return one line that describes the error, and the point at which it was raised.

    Return "" if the error did not come from one of the user's functions.
    """
    notes = [note for note in getattr(error, "__notes__", ()) if note.startswith(_RAISED_BY)]
    if not notes:
        return ""
    text = " ".join(f"{type(error).__name__}: {error}".split())
    place = notes[-1].removeprefix("swarmlab: ")
    return f"{text[:300]}, {place[:300]}"


# What the user's functions return


class CostReader:
    """Turns the objective's answer into one cost. A subclass does this for several objectives."""

    example = "np.sum(x**2, axis=1)"  # What a vectorized objective could return.

    def read(self, returned: Any, objective: Any, values: Any) -> Any:
        """Check that `returned` is one number, and return it as a float.

        The other arguments are for the error message. `objective` is None if the user supplied the
        cost through the optimizer's method `tell`.
        """
        return read_cost(returned, objective, values)

    def split(self, returned: Any) -> list[Any]:
        """Split the costs of many points into a list with one item for each point."""
        return one_row(returned)

    def journal_header(self) -> dict[str, Any]:
        """Return extra entries for the first line of a journal, the file that stores evaluations.

        A problem with one objective needs none, so the dict is empty.
        """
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
        message += (
            " For several objectives, use swarmlab.pareto. For constraints or other outputs, "
            "return a swarmlab.Evaluation."
        )
    raise TypeError(message)


def source_of_cost(objective: Any) -> str:
    """Return the first words of an error message about a bad cost, such as "sphere returned"."""
    return "tell() was given" if objective is None else f"{name_of(objective)} returned"


def read_residuals(returned: Any, subject: str, values: Any) -> list[float]:
    """Check what a constraint has returned, and return its numbers as a list of floats.

    NaN ("not a number") becomes infinity, so that the point counts as breaking the constraint.
    `subject` begins the error message, as in "The constraint g returned".
    """
    residuals = []
    for leaf in leaves(returned):
        number = as_number(leaf)
        # True would be read as 1, which means "violated". The user surely meant the opposite.
        if number is None or isinstance(leaf, bool):
            raise TypeError(
                f"{subject} {short_description(returned)} at "
                f"{values!r}. Return a number or a list of them: for x <= y or x == y, "
                "return x - y."
            )
        residuals.append(math.inf if math.isnan(number) else max(number, -LARGEST_BOUND))
    return residuals
