"""Coefficients that change during a run."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from attrs import define

from ..checks import is_number
from ..settings import Part

if TYPE_CHECKING:
    from .context import Context


@define(eq=False)
class Schedule(Part):
    """A coefficient that changes. If it depends on progress alone, a plain function will do."""

    def value(self, context: Context) -> float:
        """The coefficient for this move."""
        raise NotImplementedError(f"Give {type(self).__name__} a value(self, context).")


Coefficient = float | Schedule | Callable[[float], float]


def coefficient(_: Any, field: Any, value: Any) -> None:
    """The validator of a `Coefficient`."""
    changes = isinstance(value, Schedule) or (callable(value) and not isinstance(value, type))
    if not (changes or is_number(value)):
        raise ValueError(
            f"{field.name} must be a finite number, a schedule such as Linear(0.9, 0.4), "
            f"or a function of progress, not {value!r}."
        )
