"""Holds the settings that say when a run ends.

The objective is the function to be optimized, and its value at a point is that point's cost. One
call of the objective is an evaluation. A point is feasible if it satisfies all the constraints.
"""

from __future__ import annotations

from attrs import asdict, define, evolve, field
from attrs.validators import optional

from ..checks import Settings, as_count, number, whole_or_none


@define
class Stopping(Settings):
    """Holds the conditions for ending a run. The run ends as soon as one of them is met.

    With no limit on iterations, evaluations or seconds, a run ends after 1,000 iterations.

    Args:
        iterations: Stop after this many iterations. Default: no limit.
        evaluations: Stop after this many calls of the objective. Default: no limit.
        target: Stop at a feasible point with this cost or a better one. Default: none.
        seconds: Stop after this much time. No evaluation begins later. Default: no limit.
        patience: Stop after this many iterations without an improvement. Default: no limit.
        gain: The smallest improvement that counts for `patience`. Default: any improvement.

    Example:
        >>> from swarmlab import Optimizer, Stopping, functions
        >>> stopping = Stopping(iterations=500, target=0.001)
        >>> Optimizer(functions.sphere.problem(), stopping=stopping, seed=0).run().stop_reason
        'target'
    """

    iterations: int | None = field(default=None, converter=as_count, validator=whole_or_none(0))
    evaluations: int | None = field(default=None, converter=as_count, validator=whole_or_none(1))
    target: float | None = field(default=None, validator=optional(number()))
    seconds: float | None = field(default=None, validator=optional(number(0)))
    patience: int | None = field(default=None, converter=as_count, validator=whole_or_none(1))
    gain: float | None = field(default=None, validator=optional(number(0)))


def combine(old: Stopping, new: Stopping) -> Stopping:
    """Return a copy of `old` in which each limit that is set in `new` has its new value.

    If `new` limits either the iterations or the evaluations, both of those old limits are dropped.
    """
    changes = {name: value for name, value in asdict(new).items() if value is not None}
    if "iterations" in changes or "evaluations" in changes:
        old = evolve(old, iterations=None, evaluations=None)
    return evolve(old, **changes)
