"""The box in which to search, and the way between its positions and the user's values."""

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

_WIDE = 40  # coordinates, from which NumPy's speed outweighs the price of calling it


@define(eq=False, on_setattr=setters.frozen)
class Box:
    """A search moves through real numbers, between the corners `low` and `high`.

    Most `variables` take one coordinate each, and an ordering takes several. `places` says where in
    a position each variable is, and `kinds` which variable each coordinate belongs to.
    """

    variables: tuple[Variable, ...] = field(init=False, repr=False)
    names: tuple[str, ...] = field(init=False, repr=False)
    places: tuple[Any, ...] = field(init=False, repr=False)  # an index or a slice
    kinds: tuple[Variable, ...] = field(init=False, repr=False)
    low: Vector = field(init=False, repr=False)
    high: Vector = field(init=False, repr=False)
    dimensions: int = field(init=False, repr=False)  # the number of coordinates
    _plain: bool = field(init=False, repr=False)  # unnamed reals, which need no decoding
    _numeric: bool = field(init=False, repr=False)

    def _read(self, bounds: Any, numpy: bool) -> None:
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
        low, high = map(Vector, zip(*(kind.span for kind in kinds)))
        if numpy and len(kinds) >= _WIDE:
            from ..vector.array import ArrayVector

            low, high = ArrayVector(low), ArrayVector(high)  # and so every position that they make
        options = (x for v in variables if isinstance(v, Choice) for x in v.values)
        derived = dict(  # noqa: C408
            variables=variables,
            names=names,
            places=tuple(places),
            kinds=tuple(kinds),
            low=low,
            high=high,
            dimensions=len(kinds),
            _plain=not names and all(type(variable) is Continuous for variable in variables),
            _numeric=all(map(is_number, options)) and all(type(place) is int for place in places),
        )
        for name, value in derived.items():
            object.__setattr__(self, name, value)  # to all but itself it is frozen

    def contains(self, position: Vector) -> bool:
        """Whether a position is in the box."""
        return position._within(self.low, self.high)

    def clip(self, position: Iterable[float]) -> Vector:
        """The nearest position in the box."""
        return as_vector(position)._clipped(self.low, self.high)

    def interior(self, position: Iterable[float]) -> Vector:
        """Like `clip`, but it keeps real variables a hair away from their bounds."""
        return as_vector(position)._clipped(*self._inner)

    @cached_property
    def _narrowest(self) -> float:
        return min(self.high - self.low)

    @cached_property
    def _inner(self) -> tuple[Vector, Vector]:
        lows, highs = [], []
        for kind, low, high in zip(self.kinds, self.low, self.high):
            hair = 1e-14 if type(kind) is Log else 1e-30 * min(1.0, high - low)
            a, b = low + max(hair, math.ulp(low)), high - max(hair, math.ulp(high))
            lows.append(a if a <= b else low)
            highs.append(b if a <= b else high)
        return type(self.low)(lows), type(self.low)(highs)

    def random_position(self, rng: Random) -> Vector:
        """Anywhere in the box, with equal odds."""
        return self.low + (self.high - self.low) * self.low._random(rng, 1)[0]

    def decode(self, position: Vector) -> Any:
        """The user's values at a position: integers rounded, choices looked up, names attached."""
        if self._plain:
            return as_point(position) if isinstance(position, Vector) else position
        values = self._values(position)
        if self.names:
            return dict(zip(self.names, values))
        return wrap(values, Point) if self._numeric else values

    def _values(self, position: Vector) -> tuple[Any, ...]:
        return tuple([v.decode(position[at]) for v, at in zip(self.variables, self.places)])

    def encode(self, point: Any) -> Vector:
        """The position of the user's values. Raises ValueError if they do not fit the bounds."""
        point = by_row_number(point) if len(self.variables) > 1 else point
        point = labelled(point) if self.names else unwrap(point)
        if isinstance(point, Mapping):
            if set(point) != set(self.names):
                raise ValueError(f"it names {list(point)}, and the variables are {self.names}")
            point = [point[name] for name in self.names]
        values = list(point) if is_list(point) else [point]
        if type(self.variables[0]) is Permutation and len(values) > 1 == len(self.variables):
            values = [values]  # a lone ordering, without the brackets round it
        if len(values) != len(self.variables):
            raise ValueError(f"it has {len(values)} values for {len(self.variables)} variables")
        return Vector(leaves([v.encode(value) for v, value in zip(self.variables, values)]))

    @property
    def size(self) -> float:
        """How many different points there are: infinitely many, if any real variable is free."""
        if any(not v.discrete and v.span[0] < v.span[1] for v in self.variables):
            return math.inf
        return math.prod(getattr(variable, "count", 1) for variable in self.variables)

    def nth(self, n: int) -> Vector:
        """Point number n, from 0, of a box of finite `size`."""
        coordinates = []
        for variable in self.variables:
            n, own = divmod(n, getattr(variable, "count", 1))
            coordinates.append(variable.nth(own) if hasattr(variable, "nth") else variable.span[0])
        return Vector(leaves(coordinates))

    def identity(self, position: Vector) -> Hashable:
        """Equal for positions that decode to the same values."""
        pairs = zip(self.variables, self.places)
        return tuple([getattr(v, "index", float)(position[at]) for v, at in pairs])


def digest(problem: Box, position: Vector) -> bytes:
    """A short code that is equal for positions that stand for the same values of the variables."""
    identity: Any = problem.identity(position)
    values = [value + 0 if type(value) is float else value for value in identity]  # -0.0 is 0.0.
    return blake2b(marshal.dumps(values, 2), digest_size=16).digest()
