"""Puts the rows of a pandas Series (a column) or DataFrame (a table) in the right order.

In the library pandas, each row has a label, which is often its original row number. Sorting a table
moves its rows, but each row keeps its label. If such rows were read from top to bottom, their
values would go to the wrong points.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from ..checks import warn
from .numbers import labelled


def in_the_order_of(costs: Any, points: Sequence[Any], told: bool = False) -> Any:
    """Use the labels of `costs` to put them in the same order as `points`, and return them.

    Costs without labels are returned unchanged. A label may be a row number or the value of a
    variable. If those two meanings give different orders, an error is raised, unless one of the
    orders is the present one and `told` is False. `told` means that the user passed the costs to
    the optimizer's method `tell`, and so can correct them and try again.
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
    meanings = [_row_numbers(labels), rows, *zip(*rows), _named_values(points, costs.index.names)]
    orders = [order for meaning in meanings if (order := _match(labels, meaning))]
    if not orders:
        if not _are_row_numbers_with_gaps(labels):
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
    """Return a Series sorted by its labels if they are row numbers, such as 2, 0, 1.

    Any other value is returned unchanged.
    """
    if not _has_labels(values) or hasattr(values, "columns"):
        return values
    labels = values.index.tolist()
    order = _match(labels, _row_numbers(labels))
    return values.iloc[order] if order else values


def by_name(values: Any, names: Sequence[str], what: str) -> Any:
    """Return named values as a list in the order of `names`.

    For example, `{"b": 2, "a": 1}` with the names a and b gives `[1, 2]`. Values without names are
    not matched to `names`. If the names do not fit, the error message calls the values `what`.
    """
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
    """Return as many consecutive numbers as there are labels, starting at the smallest label.

    For example, [7, 5, 6] gives 5, 6, 7. Return an empty tuple unless all labels are integers.
    """
    if not labels or not all(type(label) is int for label in labels):
        return ()
    return range(min(labels), min(labels) + len(labels))


def _match(labels: list[Hashable], wanted: Sequence[Any]) -> list[int]:
    """Return the index in `labels` of each wanted label, or an empty list if any is missing."""
    rows_by_label: defaultdict[Hashable, deque[int]] = defaultdict(deque)
    for row, label in enumerate(labels):
        rows_by_label[label].append(row)
    try:
        return [rows_by_label[label].popleft() for label in wanted]
    except (IndexError, TypeError):  # A label is missing, or a value cannot be a label.
        return []


def _named_values(points: Sequence[Any], names: Sequence[Any]) -> list[tuple[Any, ...]]:
    """Return each point's values of the variables in `names`, or [] if it has no such variables."""
    if not all(isinstance(point, Mapping) and set(names) <= set(point) for point in points):
        return []
    return [tuple(point[name] for name in names) for point in points]


def _are_row_numbers_with_gaps(labels: list[Any]) -> bool:
    """Return whether the labels are increasing integers, as when rows are picked from a table.

    Other increasing labels prove nothing, because pandas sorts them in `groupby`.
    """
    return all(type(label) is int for label in labels) and labels == sorted(labels)
