"""Describes the search space, and translates between positions and the user's values.

A particle's position is always a vector of real numbers, which are its coordinates. The user's
variables may also be integers, choices from a list, or permutations (orderings of items). To decode
a position is to turn it into the values of those variables: for example, the coordinate 2.7 becomes
the integer 3. To encode is to go the other way.
"""

from __future__ import annotations

import marshal
import math
from collections.abc import Hashable, Iterable, Mapping
from functools import cached_property
from hashlib import blake2b
from random import Random
from typing import Any

from attrs import define, field, setters

from ..checks import is_number
from ..vector import Point, Vector, as_point, as_vector, wrap
from .bounds import read_bounds
from .labels import by_row_number
from .numbers import is_list, labelled, leaves, unwrap
from .variables import Choice, Continuous, Log, Permutation, Variable

_FEWEST_COORDINATES_FOR_NUMPY = 40  # With fewer, calling NumPy takes longer than it saves.


@define(eq=False, on_setattr=setters.frozen)
class Box:
    """Holds the variables of a problem and their bounds, which together are the search space.

    A position in it is a vector of real numbers between `low` and `high`.

    Attributes:
        variables: The variables. Most have one coordinate, but a `Permutation` has several.
        names: The names of the variables, if they have any.
        places: For each variable, the index or the slice of its coordinates in a position.
        kinds: For each coordinate, the variable that it belongs to.
        low, high: The lower and the upper bound of each coordinate.
        dimensions: The number of coordinates.
    """

    variables: tuple[Variable, ...] = field(init=False, repr=False)
    names: tuple[str, ...] = field(init=False, repr=False)
    places: tuple[Any, ...] = field(init=False, repr=False)
    kinds: tuple[Variable, ...] = field(init=False, repr=False)
    low: Vector = field(init=False, repr=False)
    high: Vector = field(init=False, repr=False)
    dimensions: int = field(init=False, repr=False)
    _is_plain: bool = field(init=False, repr=False)
    _has_only_numbers: bool = field(init=False, repr=False)

    def _set_up(self, bounds: Any, use_numpy: bool) -> None:
        variables, names = read_bounds(bounds)
        kinds: list[Variable] = []
        places: list[int | slice] = []
        for variable in variables:
            if type(variable) is Permutation:
                places.append(slice(len(kinds), len(kinds) + len(variable.items)))
                kinds += [variable] * len(variable.items)
            else:
                places.append(len(kinds))
                kinds.append(variable)
        low = Vector(kind.span[0] for kind in kinds)
        high = Vector(kind.span[1] for kind in kinds)
        if use_numpy and len(kinds) >= _FEWEST_COORDINATES_FOR_NUMPY:
            from ..vector.array import ArrayVector

            # Every position is computed from these two, and so it will be an ArrayVector too.
            low = ArrayVector(low)
            high = ArrayVector(high)
        attributes = {
            "variables": variables,
            "names": names,
            "places": tuple(places),
            "kinds": tuple(kinds),
            "low": low,
            "high": high,
            "dimensions": len(kinds),
            "_is_plain": not names and all(type(each) is Continuous for each in variables),
            "_has_only_numbers": all(map(_is_a_number, variables)),
        }
        for name, value in attributes.items():
            object.__setattr__(self, name, value)  # A plain assignment is refused, as it is frozen.

    def contains(self, position: Vector) -> bool:
        """Return whether a position is within the bounds.

        Args:
            position: The position to test.
        """
        return position._is_between(self.low, self.high)

    def clip(self, position: Iterable[float]) -> Vector:
        """Return the nearest position that is within the bounds.

        Args:
            position: Any position.
        """
        return _clipped(position, self.low, self.high)

    def interior(self, position: Iterable[float]) -> Vector:
        """Return the nearest position that is inside the bounds and does not touch them.

        This helps when the objective is undefined exactly on a bound, as log(x) is at 0.

        Args:
            position: Any position.
        """
        return _clipped(position, *self._inner_bounds)

    @cached_property
    def _inner_bounds(self) -> tuple[Vector, Vector]:
        lows = []
        highs = []
        for kind, low, high in zip(self.kinds, self.low, self.high):
            margin = 1e-14 if type(kind) is Log else 1e-30 * min(1.0, high - low)
            inner_low = low + max(margin, math.ulp(low))
            inner_high = high - max(margin, math.ulp(high))
            has_room = inner_low <= inner_high
            lows.append(inner_low if has_room else low)
            highs.append(inner_high if has_room else high)
        vector_type = type(self.low)
        return vector_type(lows), vector_type(highs)

    @cached_property
    def _narrowest_width(self) -> float:
        return min(self.high - self.low)

    def random_position(self, rng: Random) -> Vector:
        """Return a uniformly random position within the bounds.

        Args:
            rng: The random generator to use.
        """
        (r,) = self.low._random(rng, 1)
        return self.low + (self.high - self.low) * r

    def decode(self, position: Vector) -> Any:
        """Return the user's values at a position, with integers rounded and choices looked up.

        Args:
            position: A position of a particle.
        """
        if self._is_plain:
            return as_point(position) if isinstance(position, Vector) else position
        values = values_at(self, position)
        if self.names:
            return dict(zip(self.names, values))
        return wrap(values, Point) if self._has_only_numbers else values

    def encode(self, point: Any) -> Vector:
        """Turn the values of the user's variables into a position, and return that position.

        Args:
            point: A value for each variable. A ValueError is raised if they do not fit the bounds.
        """
        if len(self.variables) > 1:
            point = by_row_number(point)
        point = labelled(point) if self.names else unwrap(point)
        if isinstance(point, Mapping):
            if set(point) != set(self.names):
                raise ValueError(f"it names {list(point)}, and the variables are {self.names}")
            point = [point[name] for name in self.names]
        values = list(point) if is_list(point) else [point]
        is_one_permutation = len(self.variables) == 1 and type(self.variables[0]) is Permutation
        if is_one_permutation and len(values) > 1:
            values = [values]  # The user has left out the outer brackets.
        if len(values) != len(self.variables):
            raise ValueError(f"it has {len(values)} values for {len(self.variables)} variables")
        coordinates = [variable.encode(value) for variable, value in zip(self.variables, values)]
        return Vector(leaves(coordinates))

    @property
    def size(self) -> float:
        """The number of different points in the search space.

        For example, two variables `Integer(1, 3)` give 9 points. The number is infinite if there is
        a real variable whose two bounds differ.
        """
        for variable in self.variables:
            low, high = variable.span
            if not variable.discrete and low < high:
                return math.inf
        return math.prod(
            variable.count for variable in self.variables if hasattr(variable, "count")
        )

    def nth(self, n: int) -> Vector:
        """Return the position of point number `n`, when all possible points are numbered from 0.

        This works only if the search space has a finite number of points.

        Args:
            n: The number of the point, from 0.
        """
        coordinates = []
        for variable in self.variables:
            if isinstance(variable, Continuous | Log):  # Its two bounds are equal.
                coordinates.append(variable.span[0])
            else:
                n, number_of_value = divmod(n, variable.count)
                coordinates.extend(leaves(variable.nth(number_of_value)))
        return Vector(coordinates)

    def identity(self, position: Vector) -> Hashable:
        """Return a key that is the same for all positions that decode to the same values.

        For example, the coordinates 2.7 and 3.2 of an integer variable both give the key `(3,)`.

        Args:
            position: A position of a particle.
        """
        keys = []
        for variable, place in zip(self.variables, self.places):
            key_of = getattr(variable, "index", float)
            keys.append(key_of(position[place]))
        return tuple(keys)


def digest(box: Box, position: Vector) -> bytes:
    """Return a key of 16 bytes that is the same for all positions that decode to the same values.

    The key has this size however long the position is, so many keys fit in little memory.
    """
    identity: Any = box.identity(position)
    # Adding 0 turns -0.0 into 0.0.
    values = [value + 0 if type(value) is float else value for value in identity]
    return blake2b(marshal.dumps(values, 2), digest_size=16).digest()


def values_at(box: Box, position: Vector) -> tuple[Any, ...]:
    """Decode a position, and return the value of each variable in a tuple, without names."""
    pairs = zip(box.variables, box.places)
    return tuple([variable.decode(position[place]) for variable, place in pairs])


def is_plain(box: Box) -> bool:
    """Return whether every variable is an unnamed `(low, high)` range, which needs no decoding."""
    return box._is_plain


def has_only_numbers(box: Box) -> bool:
    """Return whether the value of every variable is one number, and not a word or an ordering."""
    return box._has_only_numbers


def narrowest_width(box: Box) -> float:
    """Return the smallest distance between the lower and the upper bound of any coordinate."""
    return box._narrowest_width


def _is_a_number(variable: Variable) -> bool:
    if isinstance(variable, Choice):
        return all(map(is_number, variable.values))
    return not isinstance(variable, Permutation)


def _clipped(position: Iterable[float], low: Vector, high: Vector) -> Vector:
    return as_vector(position)._clipped(low, high)
