"""The one reader of users' numbers, in whatever NumPy, pandas or the like has wrapped them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from ..vector.numpy_style import Compared

_DEEPEST = 40  # a list that holds itself would go on for ever


def is_list(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)


def unwrap(value: Any) -> Any:
    """An array, a series or a table as nested lists of Python's own values. Missing ones are NaN.

    Any other value is returned as it is.
    """
    if isinstance(value, Compared):
        return value.whole
    if type(value).__name__ == "NAType":
        return math.nan
    if hasattr(value, "toarray"):  # a sparse matrix
        value = value.toarray()
    elif hasattr(value, "to_numpy") and hasattr(value, "shape"):  # to iterate would give labels
        value = (value.astype(object) if hasattr(value, "columns") else value).to_numpy()
    if not hasattr(value, "tolist") or isinstance(value, type):
        return value
    if getattr(getattr(value, "dtype", None), "kind", "") in ("m", "M"):
        value = value.astype(str)  # or a time would pass for a count of nanoseconds
    if hasattr(value, "mask") and hasattr(value, "filled"):
        value = value.astype(object).filled(math.nan)
    return value.tolist() if hasattr(value, "tolist") else value


def labelled(value: Any) -> Any:
    """Like `unwrap`, but what has words for labels becomes a dict, and a table a list of them."""
    dtype = getattr(value, "dtype", None)
    labels: Any = getattr(value, "columns", getattr(value, "index", None))
    labels = getattr(dtype, "names", None) or getattr(value, "_fields", labels)
    plain = unwrap(value)
    if not (is_list(labels) and all(isinstance(label, str) for label in labels)):
        return plain
    if hasattr(value, "columns") or (getattr(dtype, "names", None) and value.ndim):
        return [dict(zip(labels, row)) for row in plain]
    return dict(zip(labels, plain))


def leaves(value: Any, depth: int = 0) -> Iterator[Any]:
    """All that `value` holds, row by row. A dict has no rows, and stays whole."""
    if type(value) is not float:
        value = unwrap(value)
    if type(value) is float or depth > _DEEPEST or not is_list(value):
        yield value
    else:
        for item in value:
            yield from leaves(item, depth + 1)


def as_number(leaf: Any) -> float | None:
    """The real number that a leaf is, or None."""
    if isinstance(leaf, str | bytes | complex):
        return None
    try:
        return float(leaf)
    except OverflowError:
        return math.inf if leaf > 0 else -math.inf
    except (TypeError, ValueError):
        return None


def one_number(value: Any) -> float | None:
    """The number in `value` if it holds exactly one, and otherwise None."""
    found = leaves(value)
    first, second = next(found, None), next(found, found)
    return as_number(first) if second is found else None


def one_row(value: Any) -> list[Any]:
    """The items of a list, or of a table with a single row or column. One item is a list of one."""
    plain = unwrap(value)
    items = list(plain) if is_list(plain) else [plain]
    return one_row(items[0]) if len(items) == 1 and type(items[0]) is list is type(plain) else items
