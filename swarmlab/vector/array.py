"""Defines `ArrayVector`, a vector that keeps its numbers in a NumPy array for speed.

It is used when a problem has `numpy=True` and many variables. Adding, subtracting or multiplying
with an `ArrayVector` gives another one, so the PSO code need not know which kind of vector it has.
NumPy rounds each coordinate exactly as Python does, so a seed gives the same run.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache
from random import Random
from typing import Any

import numpy as np

from . import Vector

_new = object.__new__  # Makes an object without calling __init__, which saves time in the loop.


def _elementwise(name: str, operation: np.ufunc, reflected: bool = False) -> Any:
    """Return a method, such as `__add__`, that applies a NumPy function to each coordinate.

    `name` is the name of that method. If `reflected` is true, the two sides are swapped, as is
    needed for `1 - x`.
    """
    is_division = operation is np.divide

    def method(self: ArrayVector, other: Any) -> Any:
        if type(other) is ArrayVector and len(other.array) == len(self.array):
            other = other.array
        elif type(other) is not float:
            if not (isinstance(other, Vector) and len(other) == len(self.array)):
                answer = getattr(Vector, name)(self, other)  # It converts `other`, or refuses it.
                return answer if answer is NotImplemented else ArrayVector(answer)
            other = np.array(other._values)
        if is_division and not np.all(other):
            raise ZeroDivisionError("float division by zero")
        result = _new(ArrayVector)
        result.array = operation(other, self.array) if reflected else operation(self.array, other)
        return result

    return method


class ArrayVector(Vector):
    array: Any

    def __init__(self, values: Iterable[float]) -> None:
        if isinstance(values, ArrayVector):
            self.array = values.array
        else:
            self.array = np.fromiter(values, float)

    @cached_property
    def _values(self) -> tuple[float, ...]:  # type: ignore[override]
        """The coordinates as a tuple, which the methods inherited from `Vector` need."""
        return tuple(self.array.tolist())

    __add__ = __radd__ = _elementwise("__add__", np.add)
    __mul__ = __rmul__ = _elementwise("__mul__", np.multiply)
    __sub__ = _elementwise("__sub__", np.subtract)
    __rsub__ = _elementwise("__rsub__", np.subtract, reflected=True)
    __truediv__ = _elementwise("__truediv__", np.divide)

    def __matmul__(self, other: Sequence[float]) -> float:
        if type(other) is ArrayVector and len(other.array) == len(self.array):
            return float(self.array.dot(other.array))
        return super().__matmul__(other)

    def __len__(self) -> int:
        return len(self.array)

    def __getitem__(self, index: Any) -> Any:
        return self.array.item(index) if type(index) is int else super().__getitem__(index)

    def __array__(self, dtype: Any = None, copy: Any = None) -> Any:
        return self.array.astype(dtype or float)  # This is a copy, so the vector cannot be changed.

    def __reduce__(self) -> tuple[Any, ...]:
        return _from_array, (self.array,)

    def replaced(self, changes: dict[int, float]) -> Vector:
        array = self.array.copy()
        array.put(list(changes), list(changes.values()))
        return _from_array(array)

    def _is_between(self, low: Any, high: Any) -> bool:
        # Searching the bytes for a False is quicker than calling all().
        truths = (low.array <= self.array).tobytes() + (self.array <= high.array).tobytes()
        return 0 not in truths

    def _clipped(self, low: Any, high: Any) -> Vector:
        return _from_array(np.minimum(np.maximum(self.array, low.array), high.array))

    def _coordinates_outside(self, low: Any, high: Any) -> list[int]:
        is_inside = (low.array <= self.array) & (self.array <= high.array)
        return (~is_inside).nonzero()[0].tolist()  # type: ignore[no-any-return]

    def _differs_from(self, other: Vector) -> bool:
        return 1 in (self.array != ArrayVector(other).array).tobytes()

    def _random(self, rng: Random, count: int) -> tuple[Vector, ...]:
        """Return `count` vectors as long as this vector, filled with random numbers from 0 to 1.

        The numbers are exactly those that repeated calls of `rng.random()` would give, but they are
        made all at once. Python builds each from 27 bits of one random 32-bit integer and 26 bits
        of the next, and this method does the same.
        """
        if type(rng) is not Random:
            return tuple(map(ArrayVector, super()._random(rng, count)))
        size = count * len(self.array)
        words = np.frombuffer(rng.randbytes(8 * size), "<u4") >> _bits_to_drop(size)
        numbers = words.astype(float).reshape(size, 2).dot(_WEIGHTS_OF_WORDS)
        return tuple([_from_array(numbers[first::count]) for first in range(count)])


def _from_array(array: Any) -> ArrayVector:
    vector = _new(ArrayVector)
    vector.array = array
    return vector


_WEIGHTS_OF_WORDS = np.array([2.0**-27, 2.0**-53])


@lru_cache(8)
def _bits_to_drop(size: int) -> Any:
    return np.tile(np.array([5, 6], "u4"), size)
