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
    """A coefficient that changes during the run, such as a decreasing inertia weight.

    If it depends only on the progress of the run, you can use a plain function instead, such as
    `lambda progress: 0.9 - 0.5 * progress`.
    """

    def value(self, context: Context) -> float:
        """Return the coefficient for one move.

        Args:
            context: The context of that move. It has the `progress` and the `swarm`.
        """
        raise NotImplementedError(f"Give {type(self).__name__} a value(self, context).")


Coefficient = float | Schedule | Callable[[float], float]


def coefficient(_: Any, field: Any, value: Any) -> None:
    """Raise an error unless a setting is a number, a schedule or a function. attrs calls this."""
    is_function = callable(value) and not isinstance(value, type)
    if not (is_number(value) or is_function or isinstance(value, Schedule)):
        raise ValueError(
            f"{field.name} must be a finite number, a schedule such as Linear(0.9, 0.4), "
            f"or a function of progress, not {value!r}."
        )
