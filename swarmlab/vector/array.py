"""A `Vector` that keeps its numbers in a NumPy array, for wide problems with `numpy=True`.

Whatever is computed from one is another, so the loop and the rules need not know of it. Each
operation on a coordinate is the same as in Python, and so a seed gives the same flight.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache
from random import Random
from typing import Any

import numpy as np

from . import Vector, _new


def _elementwise(name: str, operation: np.ufunc, reflected: bool = False) -> Any:
    divides = operation is np.divide

    def method(self: ArrayVector, other: Any) -> Any:
        if type(other) is ArrayVector and len(other.array) == len(self.array):
            other = other.array
        elif type(other) is not float:
            if not (isinstance(other, Vector) and len(other) == len(self.array)):
                plain = getattr(Vector, name)(self, other)  # which converts it, or refuses it
                return plain if plain is NotImplemented else ArrayVector(plain)
            other = np.array(other._values)
        a, b = (other, self.array) if reflected else (self.array, other)
        if divides and not np.all(b):
            raise ZeroDivisionError("float division by zero")
        result = _new(ArrayVector)  # as in `_of`, without the price of a call
        result.array = operation(a, b)
        return result

    return method


class ArrayVector(Vector):
    array: Any

    def __init__(self, values: Iterable[float]) -> None:
        known = values.array if isinstance(values, ArrayVector) else None
        self.array = np.fromiter(values, float) if known is None else known

    @cached_property
    def _values(self) -> tuple[float, ...]:  # type: ignore[override]
        """For all that is left to `Vector`."""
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
        return self.array.astype(dtype or float)  # a copy, since a vector never changes

    def __reduce__(self) -> tuple[Any, ...]:
        return _of, (self.array,)

    def _within(self, low: Any, high: Any) -> bool:
        array = self.array
        return 0 not in (low.array <= array).tobytes() + (array <= high.array).tobytes()  # all()

    def _clipped(self, low: Any, high: Any) -> Vector:
        return _of(np.minimum(np.maximum(self.array, low.array), high.array))

    def _strays(self, low: Any, high: Any) -> list[int]:
        inside = (low.array <= self.array) & (self.array <= high.array)
        return (~inside).nonzero()[0].tolist()  # type: ignore[no-any-return]

    def replaced(self, changes: dict[int, float]) -> Vector:
        array = self.array.copy()
        array.put(list(changes), list(changes.values()))
        return _of(array)

    def _differs(self, other: Vector) -> bool:
        return 1 in (self.array != ArrayVector(other).array).tobytes()  # any(), but faster

    def _random(self, rng: Random, count: int) -> tuple[Vector, ...]:
        """The very numbers of `rng.random()`, which joins 27 bits of one word to 26 of the next."""
        if type(rng) is not Random:
            return tuple(map(ArrayVector, super()._random(rng, count)))
        size = count * len(self.array)
        words = np.frombuffer(rng.randbytes(8 * size), "<u4") >> _shifts(size)
        numbers = words.astype(float).reshape(size, 2).dot(_PLACES)
        return tuple([_of(numbers[first::count]) for first in range(count)])


def _of(array: Any) -> ArrayVector:
    vector = _new(ArrayVector)
    vector.array = array
    return vector


_PLACES = np.array([2.0**-27, 2.0**-53])


@lru_cache(8)
def _shifts(size: int) -> Any:
    return np.tile(np.array([5, 6], "u4"), size)
