"""Reads the arguments `bounds` and `x0`, in all the forms in which users write them.

`bounds` gives the allowed values of each variable. `x0` gives one or more guesses, which are points
where the user wants particles to start.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ..checks import warn
from ..vector import Vector
from .labels import by_row_number
from .numbers import is_list, labelled, one_number, one_row, unwrap
from .variables import LARGEST_BOUND, Continuous, Variable

if TYPE_CHECKING:
    from .problem import Problem

_ADVICE_ON_PAIRS = "Give one (low, high) pair for each variable, such as [(-5, 5), (0, 1)]."
_ADVICE_ON_TWO_LISTS = " If these are (lows, highs), write list(zip(lows, highs))."


def read_bounds(bounds: Any) -> tuple[tuple[Variable, ...], tuple[str, ...]]:
    """Check `bounds`, and return a tuple of the variables and a tuple of their names.

    The tuple of names is empty unless `bounds` is a dict.
    """
    if hasattr(bounds, "columns"):
        raise TypeError(
            f"bounds is a {type(bounds).__name__}, whose variables might be its rows or its "
            "columns. With a row for each, give table.to_numpy(), or for named variables "
            "dict(zip(table.index, table.to_numpy()))."
        )
    if isinstance(bounds, Variable):
        raise TypeError(f"bounds takes a list or a dict of variables: write [{bounds!r}].")
    names: tuple[str, ...] = ()
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):  # The class Bounds of SciPy.
        bounds = list(zip(bounds.lb, bounds.ub))
    elif isinstance(bounds, Mapping):
        names = tuple(bounds)
        bounds = list(bounds.values())
        if not all(isinstance(name, str) for name in names):
            raise TypeError(f"The names in bounds must be strings, not {names}.")
    if not is_list(unwrap(bounds)):
        raise TypeError(f"bounds cannot be {bounds!r}. {_ADVICE_ON_PAIRS}")
    entries = list(unwrap(bounds))
    if not entries:
        raise ValueError(f"bounds is empty. {_ADVICE_ON_PAIRS}")

    may_be_two_lists = len(entries) == 2 and not names
    advice = _ADVICE_ON_TWO_LISTS if may_be_two_lists else ""
    variables = []
    for key, entry in zip(names or range(len(entries)), entries):
        variables.append(_read_variable(f"bounds[{key!r}]", entry, advice))
    if may_be_two_lists and all(type(variable) is Continuous for variable in variables):
        _check_two_pairs(bounds, entries, *variables[0].span, *variables[1].span)
    return tuple(variables), names


def _read_variable(label: str, entry: Any, advice: str) -> Variable:
    if isinstance(entry, Variable):
        return entry
    plain = unwrap(by_row_number(entry))
    if not is_list(plain):
        raise ValueError(f"{label} is {entry!r}, not a pair. {_ADVICE_ON_PAIRS}")
    pair = () if isinstance(entry, range) else tuple(one_row(plain))
    if len(pair) != 2:
        raise ValueError(
            f"{label} is {entry!r}, not a (low, high) pair, a Log, an Integer, a Choice or a "
            f"Permutation.{advice}"
        )
    low = _read_bound(pair[0])
    high = _read_bound(pair[1])
    if low is None or high is None:
        raise ValueError(
            f"{label} is {pair}. A search starts inside a box, so both ends must be finite "
            f"numbers (within ±{LARGEST_BOUND:g}). For a list of values, write Choice([...])."
        )
    if low > high:
        raise ValueError(f"{label} is reversed: write ({high:g}, {low:g}).{advice}")
    return Continuous(low, high)


def _read_bound(value: Any) -> float | None:
    number = None if isinstance(value, bool) else one_number(value)
    if number is not None and abs(number) <= LARGEST_BOUND:
        return number
    return None


def _check_two_pairs(
    bounds: Any, entries: list[Any], a: float, b: float, c: float, d: float
) -> None:
    """Warn if the bounds [(a, b), (c, d)] look like all the lows followed by all the highs.

    Some other libraries take bounds in that form, but here each pair is the (low, high) of one
    variable. Raise an error if, as in [(0, 0), (5, 5)], neither variable could change.
    """
    if a == b < c == d:
        raise ValueError(f"bounds {entries} would fix both variables.{_ADVICE_ON_TWO_LISTS}")
    are_arrays = all(hasattr(entry, "shape") for entry in entries)
    are_lists = isinstance(bounds, tuple) and all(isinstance(entry, list) for entry in entries)
    if (are_arrays or are_lists) and a < c and b < d and b != c:
        warn(
            f"bounds is read as two pairs, [({a:g}, {b:g}), ({c:g}, {d:g})]. As (lows, highs) it "
            f"would be [({a:g}, {c:g}), ({b:g}, {d:g})]. Write the one that you mean in that form."
        )


def read_guesses(problem: Problem, x0: Any, most: float) -> list[Vector]:
    """Return the guesses in `x0` as a list of positions. `x0` is None, one guess, or a list.

    Raise an error if a guess does not fit the bounds, or if there are more than `most` guesses.
    """
    if x0 is None:
        return []
    try:
        positions = _encode_guesses(problem, x0)
    except ValueError as error:
        raise ValueError(f"x0 does not fit the bounds: {error}. Change one of them.") from None
    if len(positions) > most:
        raise ValueError(f"x0 has {len(positions)} guesses. Use at least as many particles.")
    return positions


def _encode_guesses(problem: Problem, x0: Any) -> list[Vector]:
    has_one_variable = len(problem.variables) == 1
    if not has_one_variable:
        x0 = by_row_number(x0)
    x0 = labelled(x0) if problem.names else unwrap(x0)
    if not is_list(x0):
        return [problem.encode(x0)]
    items = list(x0)
    try:
        return [problem.encode(items)]
    except ValueError:  # It is not one guess, so it may be a list of guesses.
        are_rows = all(is_list(row) or isinstance(row, Mapping) for row in map(unwrap, items))
        if not (are_rows or has_one_variable):
            raise
    return [problem.encode(guess) for guess in items]
