"""Making an equality wide enough to search along."""

from __future__ import annotations

from collections.abc import Iterable
from math import inf

from .problem import Problem


class Band:
    """How much violation to forgive for now. With no equalities, none.

    An equality is a sliver, and a search would stick to it wherever it first landed. So it starts
    as a wide band, which narrows whenever a quarter of the latest points land inside it.
    """

    def __init__(self, problem: Problem) -> None:
        self.slack = inf if problem.equalities else 0.0
        self._tolerance = problem.tolerance

    def narrow(self, violations: Iterable[float]) -> None:
        ordered = sorted(violation for violation in violations if violation < inf) or [0.0]
        quartile = ordered[len(ordered) // 4]
        if self.slack == inf:
            self.slack = quartile
        elif quartile <= self.slack:
            self.slack = 0.8 * self.slack if self.slack > self._tolerance else 0.0
