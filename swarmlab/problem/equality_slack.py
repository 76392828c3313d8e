"""Makes equality constraints, such as x + y = 1, easier to satisfy early in a run.

The violation of a point says by how much it breaks the constraints. The slack is the largest
violation that is accepted for now, as if the point satisfied them.
"""

from __future__ import annotations

from collections.abc import Iterable
from math import inf

from .problem import Problem, facts_of

_SHRINK_FACTOR = 0.8


class EqualitySlack:
    """Keeps the slack in `value`, and makes it smaller during the run.

    The points that satisfy an equality form a very thin region, and a search would stay wherever it
    first hit that region. So the slack starts large. It shrinks whenever at least a quarter of the
    latest points have a violation within the slack. A problem without equalities has a slack of 0.
    """

    def __init__(self, problem: Problem) -> None:
        self._value: float | None = inf if problem.equalities else None
        self._facts = facts_of(problem)
        self._tolerance = problem.tolerance

    @property
    def value(self) -> float:
        if self._value is not None:
            return self._value
        # Equalities that the objective returns become known only when it has been called.
        return inf if self._facts.gives_equalities else 0.0

    def narrow(self, violations: Iterable[float]) -> None:
        finite = sorted(violation for violation in violations if violation < inf) or [0.0]
        lower_quartile = finite[len(finite) // 4]
        if self.value == inf:
            self._value = lower_quartile
        elif lower_quartile <= self.value:
            self._value = _SHRINK_FACTOR * self.value if self.value > self._tolerance else 0.0
