"""Defines the kinds of variable: real numbers, integers, choices and permutations.

A particle's position holds only real numbers, which are its coordinates. Each kind of variable
translates between a coordinate and the value that the user's objective function receives.

Every kind has the same three members. `span` gives the bounds of the coordinate, `decode` turns a
coordinate into the user's value, and `encode` does the opposite.

A `discrete` kind has a limited number of values, and three more members. `count` is the number of
values. `index` says which value a coordinate stands for. `nth(n)` gives the coordinate of value
number n.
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

LARGEST_BOUND = 1e100  # A distance up to this size can be squared without overflow.


def _number_between(value: Any, low: float, high: float, must_be_whole: bool = False) -> float:
    number = None if isinstance(value, bool) else one_number(value)
    if number is None or not low <= number <= high or (must_be_whole and number % 1 != 0):
        kind = "whole number" if must_be_whole else "number"
        raise ValueError(f"{value!r} is not a {kind} from {low:g} to {high:g}")
    return number


@frozen
class Continuous:
    """A variable that can be any real number from `low` to `high`."""

    low: float
    high: float
    discrete: ClassVar[bool] = False

    @property
    def span(self) -> tuple[float, float]:
        return self.low, self.high

    def decode(self, coordinate: float) -> float:
        return coordinate

    def encode(self, value: Any) -> float:
        return _number_between(value, self.low, self.high)


@frozen
class Log:
    """A positive variable that is searched on a logarithmic scale.

    Each power of ten gets an equal share of the search space. Use it for a learning rate, a
    resistance, or anything else whose order of magnitude is unknown.

    Args:
        low: The smallest value, above 0.
        high: The largest value.

    Example:
        >>> from math import log10
        >>> from swarmlab import Log, minimize
        >>> def cost(x):
        ...     return abs(log10(x[0]) + 4)
        >>> result = minimize(cost, [Log(1e-9, 1)], evaluations=500, seed=0)
        >>> print(f"{result.x[0]:.1e}")
        1.0e-04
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
        if not lowest < coordinate < highest:  # Return a bound exactly, with no rounding error.
            return float(self.low if coordinate <= lowest else self.high)
        return float(min(max(10**coordinate, self.low), self.high))

    def encode(self, value: Any) -> float:
        return math.log10(_number_between(value, self.low, self.high))


def _as_int(end: Any) -> Any:
    return as_count(unwrap(end))


@frozen
class Integer:
    """A variable that is a whole number. The objective receives an `int`.

    Args:
        low: The smallest value.
        high: The largest value, which is included.

    Example:
        >>> from swarmlab import Integer, minimize
        >>> minimize(lambda n: abs(n * n - 50), {"n": Integer(0, 20)}, seed=0).x
        {'n': 7}
    """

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
        return _number_between(value, self.low, self.high, must_be_whole=True)

    index = decode

    def nth(self, n: int) -> float:
        return self.low + n


def _listed(values: Any, kind: str) -> tuple[Any, ...]:
    if not isinstance(values, Iterable) or isinstance(values, str | set | frozenset):
        raise TypeError(f"{kind} takes a list, such as {kind}(['oak', 'pine']), not {values!r}.")
    if hasattr(values, "columns"):  # A loop over a table would give its column names.
        raise TypeError(f"{kind} takes a list, not a {type(values).__name__}: give one column.")
    items = tuple(values)
    if not items:
        raise ValueError(f"{kind} is empty: give it at least one value.")
    return items


def _options(values: Any) -> tuple[Any, ...]:
    return _listed(values, "Choice")


def _items(values: Any) -> tuple[Any, ...]:
    return _listed(values, "Permutation")


def _place(
    value: Any, items: Sequence[Any], taken: Collection[int] = (), likely: Sequence[int] = ()
) -> int:
    """Return the index at which `value` is in `items`, or raise a ValueError if there is none.

    The indices in `taken` are left out. The indices in `likely` are tried first, to save time.
    """
    for place in chain(likely, range(len(items))):
        item = items[place]
        if place not in taken and (item is value or unwrap(item) == unwrap(value)):
            return place
    if taken:
        raise ValueError(f"{value!r} is not one of {list(items)}, or is repeated")
    raise ValueError(f"{value!r} is not one of {list(items)}")


@frozen
class Choice:
    """A variable that takes one value out of a list.

    Args:
        values: The values, which may be of any type. Put similar ones next to each other.

    Example:
        >>> from swarmlab import Choice, minimize
        >>> minimize(lambda wood: len(wood), {"wood": Choice(["birch", "oak", "pine"])}, seed=0).x
        {'wood': 'oak'}
    """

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
    """A variable that is an ordering, such as a tour or a schedule. The objective gets a tuple.

    Each item has one coordinate, which is called its key. To decode a position, the items are
    sorted by their keys: the items a, b, c with the keys 0.9, 0.1, 0.5 give the ordering b, c, a.
    This is the method of random keys (Bean 1994).

    Args:
        items: The things to put in order.

    Example:
        >>> from swarmlab import Permutation, minimize
        >>> def total_waiting(jobs):
        ...     return 2 * jobs[0] + jobs[1]
        >>> minimize(total_waiting, {"jobs": Permutation([5, 1, 3])}, seed=0).x
        {'jobs': (1, 3, 5)}
    """

    items: tuple[Any, ...] = field(converter=_items)
    discrete: ClassVar[bool] = True

    @property
    def span(self) -> tuple[float, float]:
        return 0.0, 1.0  # These are the bounds of each key.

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
        given = unwrap(value) if is_list(unwrap(value)) else []
        for item in given:
            likely_places = places_by_text[repr(unwrap(item))]
            order.append(_place(item, self.items, taken, likely_places))
            taken.add(order[-1])
        if len(order) != len(self.items):
            raise ValueError(f"{value!r} is not an ordering of {list(self.items)}")
        return self.keys(order)

    def index(self, keys: Sequence[float]) -> tuple[int, ...]:
        """Return the indices of the items, sorted by their keys: (0.9, 0.1, 0.5) -> (1, 2, 0).

        Args:
            keys: One key for each item.
        """
        return tuple(sorted(range(len(keys)), key=list(keys).__getitem__))

    def keys(self, order: Sequence[int]) -> list[float]:
        """Return a key for each item, so that sorting by the keys gives this order.

        The keys are evenly spaced between 0 and 1. For example, (1, 0) gives [0.75, 0.25].

        Args:
            order: The ordering, as indices into `items`.
        """
        keys = [0.0] * len(order)
        for rank, place in enumerate(order):
            keys[place] = (rank + 0.5) / len(order)
        return keys

    def nth(self, n: int) -> list[float]:
        remaining = list(range(len(self.items)))
        order = []
        while remaining:
            n, place = divmod(n, len(remaining))
            order.append(remaining.pop(place))
        return self.keys(order)


Variable = Continuous | Log | Integer | Choice | Permutation
