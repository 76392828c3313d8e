"""Reading `bounds`, and the first guesses within them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ..checks import warn
from ..vector import Vector
from .labels import by_row_number
from .numbers import is_list, labelled, one_number, one_row, unwrap
from .variables import WIDEST, Continuous, Variable

if TYPE_CHECKING:
    from .problem import Problem

_PAIRS = "Give one (low, high) pair for each variable, such as [(-5, 5), (0, 1)]."
_SWAPPED = " If these are (lows, highs), write list(zip(lows, highs))."


def read_bounds(bounds: Any) -> tuple[tuple[Variable, ...], tuple[str, ...]]:
    """The variables, and their names if they have any."""
    names: tuple[str, ...] = ()
    if hasattr(bounds, "columns"):
        raise TypeError(
            f"bounds is a {type(bounds).__name__}, whose variables might be its rows or its "
            "columns. With a row for each, give table.to_numpy(), or for named variables "
            "dict(zip(table.index, table.to_numpy()))."
        )
    if isinstance(bounds, Variable):
        raise TypeError(f"bounds takes a list or a dict of variables: write [{bounds!r}].")
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):  # SciPy's Bounds
        bounds = list(zip(bounds.lb, bounds.ub))
    elif isinstance(bounds, Mapping):
        names, bounds = tuple(bounds), list(bounds.values())
        if not all(isinstance(name, str) for name in names):
            raise TypeError(f"The names in bounds must be strings, not {names}.")
    if not is_list(unwrap(bounds)):
        raise TypeError(f"bounds cannot be {bounds!r}. {_PAIRS}")
    if not (entries := list(unwrap(bounds))):
        raise ValueError(f"bounds is empty. {_PAIRS}")
    hint = _SWAPPED if len(entries) == 2 and not names else ""
    labels = names or range(len(entries))
    variables = [_variable(f"bounds[{k!r}]", entry, hint) for k, entry in zip(labels, entries)]
    if hint and all(type(variable) is Continuous for variable in variables):
        _check_two_pairs(bounds, entries, *variables[0].span, *variables[1].span)
    return tuple(variables), names


def _variable(label: str, entry: Any, hint: str) -> Variable:
    if isinstance(entry, Variable):
        return entry
    if not is_list(plain := unwrap(by_row_number(entry))):
        raise ValueError(f"{label} is {entry!r}, not a pair. {_PAIRS}")
    if isinstance(entry, range) or len(pair := tuple(one_row(plain))) != 2:
        raise ValueError(
            f"{label} is {entry!r}, not a (low, high) pair, a Log, an Integer, a Choice or a "
            f"Permutation.{hint}"
        )
    low, high = (None if isinstance(end, bool) else one_number(end) for end in pair)
    if low is None or high is None or not (abs(low) <= WIDEST and abs(high) <= WIDEST):
        raise ValueError(
            f"{label} is {pair}. A search starts inside a box, so both ends must be finite "
            f"numbers (within ±{WIDEST:g}). For a list of values, write Choice([...])."
        )
    if low > high:
        raise ValueError(f"{label} is reversed: write ({high:g}, {low:g}).{hint}")
    return Continuous(low, high)


def _check_two_pairs(
    bounds: Any, entries: list[Any], a: float, b: float, c: float, d: float
) -> None:
    """With two variables, (lows, highs) has the shape of two pairs. Its types may give it away."""
    if a == b < c == d:
        raise ValueError(f"bounds {entries} would fix both variables.{_SWAPPED}")
    arrays = all(hasattr(entry, "shape") for entry in entries)
    lists = isinstance(bounds, tuple) and all(isinstance(entry, list) for entry in entries)
    if (arrays or lists) and a < c and b < d and b != c:
        warn(
            f"bounds is read as two pairs, [({a:g}, {b:g}), ({c:g}, {d:g})]. As (lows, highs) it "
            f"would be [({a:g}, {c:g}), ({b:g}, {d:g})]. Write the one that you mean in that form."
        )


def read_guesses(problem: Problem, x0: Any, most: float) -> list[Vector]:
    """The positions of `x0`, which is None, one guess or a list of guesses."""
    if x0 is None:
        return []
    x0 = by_row_number(x0) if len(problem.variables) > 1 else x0
    guesses = labelled(x0) if problem.names else unwrap(x0)
    guesses = list(guesses) if is_list(guesses) else guesses
    try:
        try:
            return [problem.encode(guesses)]
        except ValueError:
            if not is_list(guesses):
                raise
            rows = all(is_list(row) or isinstance(row, Mapping) for row in map(unwrap, guesses))
            if not (rows or len(problem.variables) == 1):
                raise
            positions = [problem.encode(guess) for guess in guesses]
    except ValueError as error:
        raise ValueError(f"x0 does not fit the bounds: {error}. Change one of them.") from None
    if len(positions) > most:
        raise ValueError(f"x0 has {len(positions)} guesses: use at least as many particles.")
    return positions


def check_start(problem: Problem, position: Vector, start: object) -> None:
    if len(position) != problem.dimensions or not problem.contains(position):
        raise ValueError(
            f"{start} gave the position {position:g}, outside the box from {problem.low:g} to "
            f"{problem.high:g}. Change the start or the bounds."
        )
