"""A point that has been evaluated."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Sequence

from attrs import define, field, setters

from ..vector import Vector

Rank = tuple[float, float]  # A sort key: first the violation, then the cost. Lower is better.


@define(unsafe_hash=True, on_setattr=setters.NO_OP)
class Trial:
    """A point together with its cost.

    Args:
        position: The point.
        cost: The value of the objective there.
        violation: By how much the point violates the constraints. Default: 0, which is feasible.
        residuals: The values that make up the violation. All are 0 or less at a feasible point.
            Default: none.
        error: The text of an error that `errors="skip"` has passed over. Default: none.
    """

    position: Vector
    cost: float
    violation: float = 0.0
    residuals: tuple[float, ...] = field(default=(), eq=False, repr=False)
    error: str = field(default="", eq=False, repr=False)


# The type of a generator that yields lists of points, and is sent back their trials.
TrialSteps = Generator[Iterable[Sequence[float]], list[Trial], None]
