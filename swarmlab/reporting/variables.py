"""Writes the user's variables and their values for the reader of a report."""

from __future__ import annotations

from typing import Any

from ..problem import Choice, Integer, Log, Permutation
from ..problem.encoding import plain_value
from ..problem.variables import Continuous
from .document import Text, as_text, counted, joined, number, text

_MOST_LISTED_CHOICES = 12


def allowed_values(variable: Any) -> Text:
    if isinstance(variable, Permutation):
        return text("an order of {}", counted(len(variable.items), "item"))
    if isinstance(variable, Choice):
        if len(variable.values) > _MOST_LISTED_CHOICES:
            return text("one of {} values", len(variable.values))
        return joined(map(value_as_text, variable.values), ", ")
    if isinstance(variable, Integer) and variable.count == 2:
        return text("{} or {}", variable.low, variable.high)
    kind = {Integer: "integers from ", Log: ""}.get(type(variable), "")
    scale = " (log scale)" if isinstance(variable, Log) else ""
    return text("{}{} to {}{}", kind, variable.low, variable.high, scale)


def value_as_text(value: Any) -> Text:
    if isinstance(value, tuple | list):
        inner = joined((_item_as_text(item) for item in value), ", ")
        return inner or ("()",)
    value = plain_value(value)
    if type(value) is float:
        return number(value)
    return as_text(value) if type(value) is int and abs(value) < 1000 else (str(value) or "''",)


def _item_as_text(item: Any) -> Text:
    if isinstance(item, tuple | list):
        return text(
            "({})", joined((number(x, 3) if isinstance(x, float) else str(x) for x in item), ", ")
        )
    return value_as_text(item)


def rounded_to_its_range(variable: Any, value: Any) -> Any:
    """Return the bound in place of a value such as 4e-18 that is almost exactly on it."""
    if type(variable) is Continuous:
        for bound in (variable.low, variable.high):
            if abs(value - bound) <= 1e-12 * (variable.high - variable.low):
                return float(bound)
    return value
