"""Putting the rows of a pandas Series or DataFrame in the right order, by their labels.

Sorting a table moves its rows, but each row keeps its label. If such rows were read by position,
their values would go to the wrong points.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Hashable, Mapping, Sequence
from itertools import pairwise
from typing import Any

from ..checks import warn
from .numbers import labelled


def in_the_order_of(costs: Any, points: Sequence[Any], told: bool = False) -> Any:
    """Return the `costs` of some points, with the row of the first point first, and so on.

    A label may be a row number or the value of a variable. `told` is True for costs that come from
    `tell`. Those are refused if the labels could mean either, because the user can try again.
    """
    if isinstance(costs, Mapping):  # It holds a column for each objective.
        return {name: in_the_order_of(column, points, told) for name, column in costs.items()}
    if type(costs) is tuple and all(_has_labels(column) for column in costs):
        return tuple(in_the_order_of(column, points, told) for column in costs)
    if not _has_labels(costs) or len(costs) != len(points):
        return costs
    labels = costs.index.tolist()
    as_given = list(range(len(labels)))
    if type(costs.index).__name__ == "RangeIndex" and costs.index.step == 1:
        return costs

    rows = [tuple(point.values() if isinstance(point, Mapping) else point) for point in points]
    meanings = [_row_numbers(labels), rows, *zip(*rows)]
    orders = [order for meaning in meanings if (order := _match(labels, meaning))]
    if not orders:
        if not _is_increasing(labels):
            warn(
                f"The labels of the costs, {labels[:4]}..., are neither row numbers nor values of "
                "a variable, so the costs were read from top to bottom. If the rows have been "
                "sorted, put them back in the order of the points. If not, pass list(costs)."
            )
        return costs
    if all(order == orders[0] for order in orders):
        return costs.iloc[orders[0]]
    if as_given in orders and not told:
        return costs
    raise ValueError(
        f"The labels of the costs, {labels[:4]}..., could be row numbers or values of a variable. "
        "Put the costs in the order of the points, and pass them as a list."
    )


def by_row_number(values: Any) -> Any:
    """If a Series has row numbers in another order as its labels, sort it by them."""
    if not _has_labels(values) or hasattr(values, "columns"):
        return values
    labels = values.index.tolist()
    order = _match(labels, _row_numbers(labels))
    return values.iloc[order] if order else values


def by_name(values: Any, names: Sequence[str], what: str) -> Any:
    """If `values` is labelled with words, return them as a list in the order of `names`."""
    values = by_row_number(values)
    named = labelled(values)
    if not (names and isinstance(named, Mapping)):
        return values
    if set(named) == set(names):
        return [named[name] for name in names]
    if isinstance(values, Mapping) or set(named) & set(names):
        raise ValueError(f"{what} has the names {list(named)}, but it needs {list(names)}.")
    return values  # The labels have nothing to do with the names.


def _has_labels(value: Any) -> bool:
    return hasattr(value, "iloc") and hasattr(value, "index")


def _row_numbers(labels: list[Any]) -> Sequence[int]:
    """The consecutive numbers that the labels would be, if they are row numbers."""
    if not labels or not all(type(label) is int for label in labels):
        return ()
    return range(min(labels), min(labels) + len(labels))


def _match(labels: list[Hashable], wanted: Sequence[Any]) -> list[int]:
    """For each wanted label, the row that has it. The list is empty if any is missing."""
    rows_by_label: defaultdict[Hashable, deque[int]] = defaultdict(deque)
    for row, label in enumerate(labels):
        rows_by_label[label].append(row)
    try:
        return [rows_by_label[label].popleft() for label in wanted]
    except (IndexError, TypeError):  # A label is missing, or a value cannot be a label.
        return []


def _is_increasing(labels: list[Any]) -> bool:
    try:
        return all(a <= b for a, b in pairwise(labels))
    except TypeError:
        return False
