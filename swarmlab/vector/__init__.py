"""Defines vectors, so that the code of an equation can look like the equation.

The numbers in a vector are its coordinates. NumPy is a library for arrays of numbers, and users
often write their objective function for it.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import reduce
from itertools import repeat, starmap
from numbers import Real
from operator import add, eq, ne
from random import Random
from typing import Any, ClassVar, overload

from .numpy_style import NumpyStyle, as_array, compare_for_numpy
from .unrolled import DotProduct, Elementwise

__all__ = ["Vector"]

_new = object.__new__  # Makes an object without calling __init__, which saves time in the loop.


_add = Elementwise("{a} + {b}")
_dot = DotProduct()


def _operator(formula: str) -> Callable[[Vector, Sequence[float] | float], Vector]:
    """Return a method, such as `__add__`, that applies `formula` to each coordinate of a vector.

    In a formula such as "{a} + {b}", a is a coordinate of the vector. b is the same coordinate of
    the other vector, or the number itself in a case such as `x + 1`.
    """
    with_tuple = Elementwise(formula)
    with_number = Elementwise(formula, b_is_a_number=True)

    def method(self: Vector, other: Any) -> Vector:
        mine = self._values
        length = len(mine)
        kind = self._result_type
        # The first two cases are by far the most common, so they are tested in the quickest way.
        if type(other) is Vector and len(other._values) == length:
            values = with_tuple[length](mine, other._values)
        elif type(other) is float:
            values = with_number[length](mine, other)
        elif type(other) is Point and len(other._values) == length:
            values = with_tuple[length](mine, other._values)
            kind = Point
        elif isinstance(other, int | Real):
            values = with_number[length](mine, float(other))
        elif not isinstance(other, Vector | list | tuple):
            return NotImplemented  # type: ignore[no-any-return]
        elif len(other) == length:
            values = with_tuple[length](mine, tuple(map(float, other)))
        else:
            raise ValueError(f"Cannot combine vectors of lengths {length} and {len(other)}.")
        result = _new(kind)
        result._values = values
        return result

    return method


class Vector(NumpyStyle, Sequence[float]):
    """A sequence of floats that cannot be changed. Arithmetic works on each coordinate.

    Because a vector never changes, a position can be kept as a personal best without copying it.
    With a list, the personal best would move along with the particle, and p - x would always be 0.

    Args:
        values: The coordinates.

    Example:
        >>> from swarmlab import Vector
        >>> 2 * Vector([1, 2]) + Vector([0.5, 0.5])
        Vector([2.5, 4.5])
        >>> Vector([1, 2]) @ Vector([3, 4])
        11.0
    """

    __slots__ = ("_values",)
    _values: tuple[float, ...]
    _result_type: ClassVar[type[Vector]]  # The type of x + y, of x[1:] and so on.

    def __init__(self, values: Iterable[float]) -> None:
        self._values = (*map(float, values),)

    __add__ = __radd__ = _operator("{a} + {b}")
    __mul__ = __rmul__ = _operator("{a} * {b}")
    __sub__ = _operator("{a} - {b}")
    __rsub__ = _operator("{b} - {a}")
    __truediv__ = _operator("{a} / {b}")
    __rtruediv__ = _operator("{b} / {a}")
    __pow__ = _operator("pow({a}, {b})")
    __rpow__ = _operator("pow({b}, {a})")

    def __neg__(self) -> Vector:
        return -1.0 * self

    def __abs__(self) -> Vector:
        return self._result_type(map(abs, self))

    def __matmul__(self, other: Any) -> float:
        """Return the dot product `self @ other`, which is x1*y1 + x2*y2 + ... for x and y."""
        if type(other) in (Vector, Point) and len(other._values) == len(self._values) <= 200:
            return _dot[len(self._values)](self._values, other._values)
        if getattr(other, "ndim", 1) > 1:
            return NotImplemented  # NumPy handles a matrix.
        return sum(self * other)

    def norm(self) -> float:
        """Return the Euclidean length, which is the square root of the sum of the squares."""
        return math.hypot(*self._values)

    def replaced(self, changes: dict[int, float]) -> Vector:
        """Return a copy in which some coordinates have new values.

        Args:
            changes: The new values by index, as in `x.replaced({0: 1.5})`.
        """
        values = list(self._values)
        for d, value in changes.items():
            values[d] = value
        return self._result_type(values)

    def __len__(self) -> int:
        return len(self._values)

    def __iter__(self) -> Iterator[float]:
        return iter(self._values)

    @overload
    def __getitem__(self, index: int) -> float: ...
    @overload
    def __getitem__(self, index: slice) -> Vector: ...
    def __getitem__(self, index: Any) -> Any:
        try:
            if type(index) is slice:
                return wrap(self._values[index], self._result_type)
            return self._values[index]
        except TypeError:
            return as_array(self, "This index")[index]

    def __eq__(self, other: object) -> Any:
        return self._compare(other, eq)

    def __ne__(self, other: object) -> Any:
        return self._compare(other, ne)

    def _compare(self, other: object, how: Callable[[Any, Any], Any]) -> Any:
        if isinstance(other, Vector | list | tuple):
            return how(self._values, tuple(other))
        if isinstance(other, Real):  # A plain False would make np.sum(x == 1) wrong.
            return how(as_array(self, "Comparing with a number"), other)
        return NotImplemented

    def __hash__(self) -> int:
        return hash(self._values)

    def __repr__(self) -> str:
        return f"Vector({list(self._values)})"

    def __format__(self, spec: str) -> str:
        if not spec:
            return repr(self)
        return "(" + ", ".join(format(value, spec) for value in self._values) + ")"

    # The main loop uses the next five methods. `ArrayVector` has a faster version of each.

    def _is_between(self, low: Vector, high: Vector) -> bool:
        for a, x, b in zip(low._values, self._values, high._values):  # noqa: SIM110 (It is faster.)
            if not (a <= x and x <= b):
                return False
        return True

    def _clipped(self, low: Vector, high: Vector) -> Vector:
        not_too_low = map(max, self._values, low._values)
        return wrap(tuple(map(min, not_too_low, high._values)))

    def _coordinates_outside(self, low: Vector, high: Vector) -> list[int]:
        return [d for d, (a, x, b) in enumerate(zip(low, self, high)) if not a <= x <= b]

    def _differs_from(self, other: Vector) -> bool:
        return self._values != other._values

    def _random(self, rng: Random, count: int) -> tuple[Vector, ...]:
        """Return `count` vectors as long as this vector, filled with random numbers from 0 to 1.

        With two vectors, the first gets the 1st, 3rd, 5th... random number, and the second gets the
        others.
        """
        no_arguments = repeat((), count * len(self._values))
        numbers = (*starmap(rng.random, no_arguments),)  # This is quicker than a loop.
        if count == 2:  # Nearly every rule asks for two.
            return wrap(numbers[::2]), wrap(numbers[1::2])
        return tuple(wrap(numbers[first::count]) for first in range(count))


class Point(Vector):
    """A vector that is given to the user's code, such as the x of an objective or `result.x`.

    Such code is often written for NumPy, where `x == y` gives one answer for each coordinate. So
    for a `Point`, the result of `==` or `!=` works both as one `bool` and as such an array.
    Comparing two ordinary vectors gives only a `bool`.
    """

    __slots__ = ()

    def _compare(self, other: object, how: Callable[[Any, Any], Any]) -> Any:
        if isinstance(other, Vector | list | tuple):
            return compare_for_numpy(self._values, tuple(other), how)
        return super()._compare(other, how)


Vector._result_type = Vector
Point._result_type = Point


def as_point(position: Vector) -> Vector:
    """Return the same numbers as a `Point`, the kind of vector that the user's code receives."""
    point = _new(Point)
    point._values = position._values
    return point


def wrap(values: tuple[float, ...], kind: type[Vector] = Vector) -> Vector:
    """Return a vector that holds this tuple of floats. To save time, the values are not checked."""
    vector = _new(kind)
    vector._values = values
    return vector


def as_vector(values: Iterable[float]) -> Vector:
    """Return `values` as a `Vector`. Any vector other than a `Point` is returned unchanged."""
    kind = type(values)
    if kind is not Point and Vector in kind.__mro__:  # `isinstance` is slow on a Sequence.
        return values  # type: ignore[return-value]
    return Vector(values)


def are_different(a: Vector, b: Vector) -> bool:
    """Return whether two vectors differ in any coordinate. This is quick for long vectors too."""
    return a._differs_from(b)


def total(vectors: Collection[Vector]) -> Vector:
    """Return the sum of one or more vectors of equal length. This is quicker than repeated `+`."""
    sums: Any = None
    for vector in vectors:
        if type(vector) is not Vector:
            return reduce(add, vectors)
        sums = vector._values if sums is None else _add[len(sums)](sums, vector._values)
    return wrap(sums)


def checked_forces(forces: Any, length: int, rule: object) -> dict[str, Vector]:
    """Check the forces that a velocity rule has returned, and return them as a dict of vectors.

    A force is one named term of the velocity equation, such as "inertia" for w * v. Each force must
    have `length` coordinates.
    """
    if type(forces) is not dict and not isinstance(forces, Mapping):
        raise TypeError(
            f"{type(rule).__name__}.forces returned {forces!r}. Return a dict of named vectors, "
            "such as {'inertia': 0.7 * particle.velocity}."
        )
    vectors = {**forces}
    for name, vector in forces.items():
        if type(vector) is not Vector or len(vector._values) != length:
            vectors[name] = checked(vector, length, rule, "forces", name)
    return vectors


def checked(value: Any, length: int, owner: object, method: str, name: str | None = None) -> Vector:
    """Return `value` as a vector, or raise an error if it does not have `length` coordinates.

    `owner`, `method` and `name` are only for the error message, to say where the value came from.
    """
    if not hasattr(value, "__len__") or len(value) != length:
        description = repr(value) if name is None else f"{name!r} as {value!r}"
        raise ValueError(
            f"{type(owner).__name__}.{method} gave {description}, which has the wrong length. It "
            f"must be a vector of length {length}, like a position."
        )
    return as_vector(value)
