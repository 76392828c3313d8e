"""Defines `Trial`, which is a point that has been evaluated.

Constraints are conditions that a solution must satisfy. A point that satisfies them all is
feasible.
"""

from __future__ import annotations

from collections.abc import Generator, Iterable, Sequence

from attrs import define, field, setters

from ..vector import Vector
from .answers import Details

Rank = tuple[float, float]  # A sort key: first the violation, then the cost. Lower is better.


@define(unsafe_hash=True, on_setattr=setters.NO_OP)
class Trial:
    """Holds a point, its cost, and the amount by which it breaks the constraints.

    Args:
        position: The point.
        cost: The value of the objective there.
        violation: By how much the point violates the constraints. Default: 0, which is feasible.
        residuals: One number for each condition, which is positive if that condition is broken.
            The violation is the sum of the positive ones. Default: none.
        error: The text of an error that was raised at this point, if the problem has
            `errors="skip"`. Default: none.
        details: The `constraints`, `equalities` and `outputs` by their names, if the objective has
            returned an `Evaluation`. Default: None.
    """

    position: Vector
    cost: float
    violation: float = 0.0
    residuals: tuple[float, ...] = field(default=(), eq=False, repr=False)
    error: str = field(default="", eq=False, repr=False)
    details: Details | None = field(default=None, eq=False, repr=False)


# The type of a generator that yields lists of points, and is sent back their trials.
TrialSteps = Generator[Iterable[Sequence[float]], list[Trial], None]
