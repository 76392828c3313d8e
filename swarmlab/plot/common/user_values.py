"""Turns the real coordinates of a position into numbers that stand for the user's values.

A particle at 2.7 in an `Integer` variable is evaluated at 3, so a figure of values must show 3.
"""

from __future__ import annotations

from math import ceil, floor, log10

from ...problem import Choice, Integer, Log, Permutation, Problem
from ...problem.box import is_plain
from ...problem.encoding import plain_value, variable_names
from ...problem.variables import Variable
from ...vector import Vector
from .wording import label_text

_DIGITS_OF_RANGE = 6  # A smaller share of a range than about 1e-6 is not shown.


def rounded_position(problem: Problem, position: Vector) -> Vector:
    """Return the position with the coordinate of each `Integer` and each `Choice` rounded."""
    if is_plain(problem):
        return position
    coordinates = []
    for kind, coordinate in zip(problem.kinds, position):
        if isinstance(kind, Integer | Choice):
            coordinates.append(float(kind.index(coordinate)))
        else:
            coordinates.append(coordinate)
    return Vector(coordinates)


def columns_of(problem: Problem) -> list[tuple[str, Variable]]:
    """Return a name and a variable for each coordinate, as a table of values would have them.

    A `Permutation` has a column for each place in the order, which is a `Choice` of its items.
    """
    columns: list[tuple[str, Variable]] = []
    for name, variable in zip(variable_names(problem), problem.variables):
        if isinstance(variable, Permutation):
            items = Choice([plain_value(item) for item in variable.items])
            prefix = f"{name} " if len(problem.variables) > 1 else ""
            columns += [(f"{prefix}{place}", items) for place in range(1, items.count + 1)]
        else:
            columns.append((name, variable))
    return columns


def column_values(problem: Problem, position: Vector) -> list[float]:
    """Return the coordinate that a position has in each of the columns of `columns_of`."""
    values = list(rounded_position(problem, position))
    for variable, place in zip(problem.variables, problem.places):
        if isinstance(variable, Permutation):
            values[place] = variable.index(position[place])
    return values


def short_text(value: object) -> str:
    """Return a user's value as a short text. A real number keeps three digits."""
    plain = plain_value(value)
    return f"{plain:.3g}" if isinstance(plain, float) else label_text(plain)


def value_text(variable: Variable, value: object) -> str:
    """Return a variable's value as a short text, with digits that suit the width of its bounds.

    Between 0 and 400, the value 5e-18 is shown as 0. Between 1000 and 1001, 1000.53 is kept.
    """
    low, high = variable.span
    is_linear = not variable.discrete and not isinstance(variable, Log)
    if not is_linear or not isinstance(value, float) or low == high:
        return short_text(value)
    width = high - low
    rounded = round(value, _DIGITS_OF_RANGE - floor(log10(width)))
    if rounded == 0:
        return "0"
    digits = max(3, 2 + ceil(log10(abs(rounded) / width)))
    rounded = float(f"{rounded:.{digits}g}")
    return f"{rounded:.{max(digits, 6)}g}"  # This writes 1200, and not 1.2e+03.
