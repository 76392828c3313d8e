"""Relaxing equality constraints at the beginning of a run."""

from __future__ import annotations

from collections.abc import Iterable
from math import inf

from .problem import Problem

_SHRINK_FACTOR = 0.8


class EqualitySlack:
    """`value` is the size of violation that still counts as feasible. Without equalities it is 0.

    The points that satisfy an equality form a very thin region, and a search would stay wherever it
    first hit that region. So the slack starts large. It shrinks whenever a quarter of the latest
    points are within it.
    """

    def __init__(self, problem: Problem) -> None:
        self.value = inf if problem.equalities else 0.0
        self._tolerance = problem.tolerance

    def narrow(self, violations: Iterable[float]) -> None:
        finite = sorted(violation for violation in violations if violation < inf) or [0.0]
        lower_quartile = finite[len(finite) // 4]
        if self.value == inf:
            self.value = lower_quartile
        elif lower_quartile <= self.value:
            self.value = _SHRINK_FACTOR * self.value if self.value > self._tolerance else 0.0
