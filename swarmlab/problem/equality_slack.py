"""Makes equality constraints, such as x + y = 1, easier to satisfy early in a run.

The violation of a point says by how much it breaks the constraints. The slack is the largest
violation that is accepted for now, as if the point satisfied them.
"""

from __future__ import annotations

from collections.abc import Iterable
from math import inf
from operator import attrgetter
from types import SimpleNamespace

from .problem import Problem, facts_of

_SHRINK_FACTOR = 0.8


class EqualitySlack:
    """Keeps the slack in `value`, and makes it smaller during the run.

    The points that satisfy an equality form a very thin region, and a search would stay wherever it
    first hit that region. So the slack starts large. It shrinks whenever at least a quarter of the
    latest points have a violation within the slack. A problem without equalities has a slack of 0.
    """

    # This is read for every comparison of two points, and `attrgetter` is quicker than a method.
    value = property(attrgetter("_source.slack"))

    def __init__(self, problem: Problem) -> None:
        # Equalities that the objective returns become known only when it has been called. So the
        # first value comes from the facts about the objective.
        self._source: object = facts_of(problem)
        self._tolerance = problem.tolerance
        if problem.equalities:
            self._set(inf)

    def _set(self, slack: float) -> None:
        self._source = SimpleNamespace(slack=slack)

    def narrow(self, violations: Iterable[float]) -> None:
        finite = sorted(violation for violation in violations if violation < inf) or [0.0]
        lower_quartile = finite[len(finite) // 4]
        if self.value == inf:
            self._set(lower_quartile)
        elif lower_quartile <= self.value:
            self._set(_SHRINK_FACTOR * self.value if self.value > self._tolerance else 0.0)
