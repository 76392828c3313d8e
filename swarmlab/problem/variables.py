"""The kinds of variable. A search always moves through real numbers; these translate.

Each has the `span` of its coordinate, and turns that into its value and back. A `discrete` one has
a `count` of values: `index` tells them apart, and `nth` gives the coordinate of one.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from itertools import chain
from typing import Any, ClassVar

from attrs import field, frozen

from ..checks import as_count, is_number
from .numbers import is_list, one_number, unwrap

WIDEST = 1e100  # leaves room to square a distance without overflow


def _within(value: Any, low: float, high: float, whole: bool = False) -> float:
    number = None if isinstance(value, bool) else one_number(value)
    if number is None or not low <= number <= high or (whole and number % 1):
        raise ValueError(f"{value!r} is not a {'whole ' * whole}number from {low:g} to {high:g}")
    return number


@frozen
class Continuous:
    """A real number from low to high."""

    low: float
    high: float
    discrete: ClassVar[bool] = False

    @property
    def span(self) -> tuple[float, float]:
        return self.low, self.high

    def decode(self, coordinate: float) -> float:
        return coordinate

    def encode(self, value: Any) -> float:
        return _within(value, self.low, self.high)


@frozen
class Log:
    """A positive number from low to high, searched by its logarithm: each decade gets equal room.

    Use it for a rate, a resistance or anything else whose very size is unknown.
    """

    low: float = field(converter=unwrap)
    high: float = field(converter=unwrap)
    discrete: ClassVar[bool] = False

    def __attrs_post_init__(self) -> None:
        if not all(is_number(end) and end > 0 for end in (self.low, self.high)):
            raise ValueError(
                f"{self} needs two finite numbers above 0. Give the values themselves, not their "
                "exponents, as in Log(1e-6, 1)."
            )
        if self.low > self.high:
            raise ValueError(f"{self} is reversed: write Log({self.high:g}, {self.low:g}).")

    @property
    def span(self) -> tuple[float, float]:
        return math.log10(self.low), math.log10(self.high)

    def decode(self, coordinate: float) -> float:
        lowest, highest = self.span
        if not lowest < coordinate < highest:  # the ends exactly, whatever the rounding
            return float(self.low if coordinate <= lowest else self.high)
        return float(min(max(10**coordinate, self.low), self.high))

    def encode(self, value: Any) -> float:
        return math.log10(_within(value, self.low, self.high))


def _as_int(end: Any) -> Any:
    return as_count(unwrap(end))


@frozen
class Integer:
    """A whole number from low to high, both included. The objective receives an `int`."""

    low: int = field(converter=_as_int)
    high: int = field(converter=_as_int)
    discrete: ClassVar[bool] = True

    def __attrs_post_init__(self) -> None:
        if not all(type(end) is int and abs(end) < 2**51 for end in (self.low, self.high)):
            raise ValueError(f"{self} needs two whole numbers below 2**51, as in Integer(1, 10).")
        if self.low > self.high:
            raise ValueError(f"{self} is reversed: write Integer({self.high}, {self.low}).")

    @property
    def span(self) -> tuple[float, float]:
        # The extra half on each side makes the end values as likely as the inner ones.
        return self.low - 0.5, self.high + 0.5

    @property
    def count(self) -> int:
        return self.high - self.low + 1

    def decode(self, coordinate: float) -> int:
        return min(max(math.floor(coordinate + 0.5), self.low), self.high)

    def encode(self, value: Any) -> float:
        return _within(value, self.low, self.high, whole=True)

    index = decode

    def nth(self, n: int) -> float:
        return self.low + n


def _listed(values: Any, kind: str) -> tuple[Any, ...]:
    if not isinstance(values, Iterable) or isinstance(values, str | set | frozenset):
        raise TypeError(f"{kind} takes a list, such as {kind}(['oak', 'pine']), not {values!r}.")
    if hasattr(values, "columns"):  # to go through it would give the labels
        raise TypeError(f"{kind} takes a list, not a {type(values).__name__}: give one column.")
    if not (items := tuple(values)):
        raise ValueError(f"{kind} is empty: give it at least one value.")
    return items


def _options(values: Any) -> tuple[Any, ...]:
    return _listed(values, "Choice")


def _items(values: Any) -> tuple[Any, ...]:
    return _listed(values, "Permutation")


def _place(
    value: Any, items: Sequence[Any], taken: Collection[int] = (), likely: Sequence[int] = ()
) -> int:
    for place in chain(likely, range(len(items))):
        item = items[place]
        if place not in taken and (item is value or unwrap(item) == unwrap(value)):
            return place
    raise ValueError(f"{value!r} is not one of {[*items]}" + ", or is repeated" * bool(taken))


@frozen
class Choice:
    """One of a list of values of any kind. List similar values next to each other."""

    values: tuple[Any, ...] = field(converter=_options)
    discrete: ClassVar[bool] = True

    @property
    def span(self) -> tuple[float, float]:
        return -0.5, len(self.values) - 0.5

    @property
    def count(self) -> int:
        return len(self.values)

    def decode(self, coordinate: float) -> Any:
        return self.values[self.index(coordinate)]

    def encode(self, value: Any) -> float:
        return _place(value, self.values)

    def index(self, coordinate: float) -> int:
        return min(max(math.floor(coordinate + 0.5), 0), len(self.values) - 1)

    def nth(self, n: int) -> float:
        return n


@frozen
class Permutation:
    """An ordering of `items`, such as a tour or a schedule. The objective receives a tuple.

    Each item has a coordinate, its key, and the items are sorted by their keys (Bean 1994).
    """

    items: tuple[Any, ...] = field(converter=_items)
    discrete: ClassVar[bool] = True

    @property
    def span(self) -> tuple[float, float]:
        return 0.0, 1.0  # of each key

    @property
    def count(self) -> int:
        return math.factorial(len(self.items))

    def decode(self, keys: Sequence[float]) -> tuple[Any, ...]:
        return tuple([self.items[place] for place in self.index(keys)])

    def encode(self, value: Any) -> list[float]:
        # Most items can be looked up by their text. A search for each would be slow in a long list.
        places_by_text = defaultdict(list)
        for place, item in enumerate(self.items):
            places_by_text[repr(unwrap(item))].append(place)
        order: list[int] = []
        taken: set[int] = set()
        for item in unwrap(value) if is_list(unwrap(value)) else ():
            likely_places = places_by_text[repr(unwrap(item))]
            order.append(_place(item, self.items, taken, likely_places))
            taken.add(order[-1])
        if len(order) != len(self.items):
            raise ValueError(f"{value!r} is not an ordering of {list(self.items)}")
        return self.keys(order)

    def index(self, keys: Sequence[float]) -> tuple[int, ...]:
        """The places of the items, in the order of their keys."""
        return tuple(sorted(range(len(keys)), key=list(keys).__getitem__))

    def keys(self, order: Sequence[int]) -> list[float]:
        """Evenly spaced keys whose `index` is `order`."""
        keys = [0.0] * len(order)
        for rank, place in enumerate(order):
            keys[place] = (rank + 0.5) / len(order)
        return keys

    def nth(self, n: int) -> list[float]:
        left, order = list(range(len(self.items))), []
        while left:
            n, place = divmod(n, len(left))
            order.append(left.pop(place))
        return self.keys(order)


Variable = Continuous | Log | Integer | Choice | Permutation
