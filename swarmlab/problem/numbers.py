"""Reads the user's numbers, whether they are plain or inside NumPy or pandas objects.

NumPy and pandas are libraries for arrays and tables. NaN is the float that means "not a number".
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from typing import Any

from ..vector.numpy_style import Compared

_DEEPEST_NESTING = 40  # Without a limit, a list that contains itself would never end.
_PLAIN_TYPES = (float, int, tuple, list)  # These are the usual ones, so they are tested first.


def is_list(value: Any) -> bool:
    """Return whether a loop can go through the value. Strings, bytes and dicts do not count."""
    if type(value) in _PLAIN_TYPES:
        return type(value) in (tuple, list)
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)


def unwrap(value: Any) -> Any:
    """Turn a NumPy array, or a pandas column or table, into nested lists of plain values.

    Missing values become NaN. Any other kind of value is returned as it is.
    """
    if type(value) in _PLAIN_TYPES:
        return value
    if isinstance(value, Compared):
        return value.whole
    if type(value).__name__ == "NAType":  # The missing value of pandas.
        return math.nan
    if hasattr(value, "toarray"):  # A sparse matrix.
        value = value.toarray()
    elif hasattr(value, "to_numpy") and hasattr(value, "shape"):
        if hasattr(value, "columns"):
            value = value.astype(object)  # This lets each column of a table keep its own type.
        value = value.to_numpy()
    if not hasattr(value, "tolist") or isinstance(value, type):
        return value
    is_time = getattr(getattr(value, "dtype", None), "kind", "") in ("m", "M")
    if is_time:
        value = value.astype(str)  # Otherwise it would be taken for a number of nanoseconds.
    if hasattr(value, "mask") and hasattr(value, "filled"):
        value = value.astype(object).filled(math.nan)
    return value.tolist() if hasattr(value, "tolist") else value


def labelled(value: Any) -> Any:
    """Turn a row of named values into a dict, and a table with named columns into a list of dicts.

    For example, a named tuple with x=1 and y=2 gives `{"x": 1, "y": 2}`. An array without names
    becomes a plain list, and any other value is returned unchanged.
    """
    field_names = getattr(getattr(value, "dtype", None), "names", None)  # A structured array.
    labels: Any
    if field_names:
        labels = field_names
    elif hasattr(value, "_fields"):  # A named tuple.
        labels = value._fields
    else:
        labels = getattr(value, "columns", getattr(value, "index", None))
    plain = unwrap(value)
    if not (is_list(labels) and all(isinstance(label, str) for label in labels)):
        return plain
    is_table = hasattr(value, "columns") or (field_names and value.ndim > 0)
    if is_table:
        return [dict(zip(labels, row)) for row in plain]
    return dict(zip(labels, plain))


def leaves(value: Any, depth: int = 0) -> Iterator[Any]:
    """Yield the single values inside nested lists or arrays: [[1, 2], [3]] gives 1, 2 and 3.

    A dict counts as one single value.
    """
    if type(value) is not float:
        value = unwrap(value)
    if type(value) is float or depth > _DEEPEST_NESTING or not is_list(value):
        yield value
    else:
        for item in value:
            yield from leaves(item, depth + 1)


def as_number(value: Any) -> float | None:
    """Return a single value as a float, or None if it is not a real number."""
    if type(value) is float:
        return value
    if isinstance(value, (str, bytes, complex)):
        return None
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf
    except (TypeError, ValueError):
        return None


def one_number(value: Any) -> float | None:
    """Return the only number in `value` as a float: both 3 and [[3]] give 3.0.

    Return None if `value` holds anything other than exactly one number.
    """
    if type(value) in (float, int):
        return as_number(value)
    first_two = list(islice(leaves(value), 2))
    return as_number(first_two[0]) if len(first_two) == 1 else None


def one_row(value: Any) -> list[Any]:
    """Return the items of `value` as a list, without extra outer brackets: [[1, 2]] -> [1, 2].

    A single value gives a list of one item. A column such as [[1], [2]] stays as it is.
    """
    plain = unwrap(value)
    if not is_list(plain):
        return [plain]
    items = list(plain)
    is_single_row = type(plain) is list and len(items) == 1 and type(items[0]) is list
    return one_row(items[0]) if is_single_row else items
