"""Turns the real coordinates of a position into numbers that stand for the user's values.

A particle at 2.7 in an `Integer` variable is evaluated at 3, so a figure of values must show 3.
"""

from __future__ import annotations

from ...problem import Choice, Integer, Permutation, Problem
from ...problem.box import is_plain
from ...problem.encoding import plain_value, variable_names
from ...problem.variables import Variable
from ...vector import Vector
from .wording import label_text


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
