"""Evaluates the extra points that a part of the optimizer, such as a local search, asks for.

Such a part has a generator method `trials`, in which it writes `scored = yield points`. This file
evaluates the points, and sends back their trials. A trial is a point together with its cost. The
budget is the run's limit on evaluations and on time.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Generator, Iterable, Iterator
from math import isnan
from typing import Any

from ..hooks import find_hook
from ..problem import Trial
from ..problem.calling import short_description
from ..settings import Part
from ..vector import Vector, as_vector
from .evaluator import Evaluator

_EXAMPLE = "Write `scored = yield points`, with a list of positions even if there is only one."


def _part_that_yielded(generator: Any) -> Part | None:
    """Return the part in whose method a generator has paused.

    A rule may hand the work to another part with `yield from`, and so may that part.
    """
    part = None
    while getattr(generator, "gi_frame", None):
        owner = generator.gi_frame.f_locals.get("self")
        if isinstance(owner, Part):
            part = owner
        generator = generator.gi_yieldfrom
    return part


class TrialRunner:
    """Runs the generator `owner.trials(argument)` to its end, or until the budget is used up.

    A generator cannot continue after an error or Ctrl-C inside it. So if the run is resumed after
    that, a new generator is started.
    """

    def __init__(self, owner: Any, argument: object, evaluator: Evaluator) -> None:
        self._owner = owner
        self._argument = argument
        self._evaluator = evaluator
        self._method_name = f"{type(owner).__name__}.trials"
        self._generator: Any = None
        self._yielded: Any = None
        self._parts: list[Part | None] = []  # The part that has proposed each of those points.
        self._waiting: deque[Vector] = deque()
        self._scored: list[Trial] | None = None  # A new generator must be sent None.

    def propose(self) -> bool:
        """Get the next points from the generator, and tell the evaluator to expect them.

        Return False if the generator has ended or the budget is used up, and otherwise True.
        """
        if self._generator is None:
            self._generator = find_hook(self._owner, "trials")(self._argument)
        if not isinstance(self._generator, Generator):
            returned = short_description(self._generator)
            raise TypeError(f"{self._method_name} returned {returned}. {_EXAMPLE}")
        if not self._waiting:
            scored = self._scored
            self._scored = []
            try:
                self._yielded = self._generator.send(scored)
                self._waiting.extend(self._read_points(self._yielded))
            except StopIteration:
                return False
            except BaseException:
                self._generator = None
                self._scored = None
                raise
            self._parts = []
        if not self._evaluator.affordable:
            self._generator.close()
            return False
        self._evaluator.expect(list(self._waiting))
        return True

    def evaluate(self) -> Iterator[Trial]:
        """Evaluate the generator's latest points and yield each trial, while the budget lasts."""
        assert self._scored is not None
        while self._waiting and self._evaluator.affordable:
            trial = self._evaluator.score(self._waiting[0])
            self._scored.append(trial)
            self._waiting.popleft()
            yield trial

    def proposing_part(self) -> object:
        """Return the part that has proposed the point which is being evaluated."""
        assert self._scored is not None
        if not self._parts:
            count = len(self._scored) + len(self._waiting)
            self._parts = [_part_that_yielded(self._generator)] * count
            # A part that fills a batch yields the points of another generator before its own.
            for i in range(getattr(self._yielded, "passed_on_count", 0)):
                self._parts[i] = _part_that_yielded(self._yielded.passed_on_from)
        return self._parts[len(self._scored)] or self._owner

    def __getstate__(self) -> dict[str, Any]:
        if self._generator is not None:
            raise TypeError(
                f"A run cannot be copied or pickled in the middle of {self._method_name}. Do it "
                "when an iteration has ended, or keep a journal= and resume from that."
            )
        return vars(self)

    def _read_points(self, yielded: Any) -> list[Vector]:
        """Check the points that the generator has yielded, and return them as vectors.

        A point outside the bounds is moved to the nearest point within them.
        """
        items = list(yielded) if isinstance(yielded, Iterable) else None
        if items is None or not all(isinstance(item, Iterable) for item in items):
            raise TypeError(f"{self._method_name} yielded {short_description(yielded)}. {_EXAMPLE}")
        problem = self._evaluator.problem
        points = []
        for point in map(as_vector, items):
            has_right_length = len(point) == problem.dimensions
            if has_right_length and problem.contains(point):
                points.append(point)
            elif has_right_length and not any(map(isnan, point)):
                points.append(problem.clip(point))
            else:
                raise ValueError(
                    f"{self._method_name} yielded the point {point:g}. It needs one number, and no "
                    f"NaN, for each of {problem.dimensions} coordinates."
                )
        return points
