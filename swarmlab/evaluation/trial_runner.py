"""Scoring the points that a generator asks for: `scored = yield points`."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator, Iterable
from math import isnan
from typing import Any

from ..hooks import find_hook
from ..problem.calling import brief
from ..problem.problem import Trial
from ..vector import Vector, as_vector
from .evaluator import Evaluator

_EXAMPLE = "Write `scored = yield points`, with a list of positions even if there is only one."


class TrialRunner:
    """Runs `owner.trials(state)` once through. If the budget ends first, it is closed.

    An error or Ctrl-C inside a generator ends it for good, so then it is begun again.
    """

    def __init__(self, owner: Any, state: object, evaluator: Evaluator) -> None:
        self._owner, self._state, self._evaluator = owner, state, evaluator
        self._source = f"{type(owner).__name__}.trials"
        self._steps: Any = None
        self._waiting: deque[Vector] = deque()
        self._scored: list[Trial] | None = None

    def propose(self) -> bool:
        """Send the generator its scores, and take its next points. False if there are none."""
        if self._steps is None:
            self._steps = find_hook(self._owner, "trials")(self._state)
        if not isinstance(self._steps, Generator):
            raise TypeError(f"{self._source} returned {brief(self._steps)}. {_EXAMPLE}")
        if not self._waiting:
            scored, self._scored = self._scored, []
            try:
                self._waiting.extend(self._read(self._steps.send(scored)))
            except StopIteration:
                return False
            except BaseException:
                self._steps = self._scored = None
                raise
        if not self._evaluator.affordable:
            self._steps.close()
            return False
        self._evaluator.expect(list(self._waiting))
        return True

    def score(self, keep: Callable[[Trial], None]) -> None:
        """Score the points that wait, and hand each to `keep`."""
        while self._waiting and self._evaluator.affordable and self._scored is not None:
            self._scored.append(self._evaluator.score(self._waiting[0]))
            self._waiting.popleft()
            keep(self._scored[-1])

    def __getstate__(self) -> dict[str, Any]:
        if self._steps is not None:
            raise TypeError(
                f"A run cannot be copied or pickled in the midst of {self._source}. Do it when an "
                "iteration has ended, or keep a journal= and resume from that."
            )
        return vars(self)

    def _read(self, yielded: Any) -> list[Vector]:
        problem = self._evaluator.problem
        listed: list[Any] = list(yielded) if isinstance(yielded, Iterable) else [None]
        if not all(isinstance(point, Iterable) for point in listed):
            raise TypeError(f"{self._source} yielded {brief(yielded)}. {_EXAMPLE}")
        points = list(map(as_vector, listed))
        for point in points:
            if len(point) != problem.dimensions or (
                not problem.contains(point) and any(map(isnan, point))
            ):
                raise ValueError(
                    f"{self._source} yielded the point {point:g}. It needs one number, and no NaN, "
                    f"for each of {problem.dimensions} coordinates."
                )
        return [point if problem.contains(point) else problem.clip(point) for point in points]
