"""Keeps trials until the optimizer asks for them. A trial is a point together with its cost."""

from __future__ import annotations

from collections import deque

from ..problem import Trial
from ..vector import Vector


class PendingTrials(dict[Vector, deque[Trial]]):
    """A dict that maps each position to a queue of the trials that are waiting there.

    One position can have several trials, because a noisy objective function gives a different cost
    each time. Each trial is handed out only once.
    """

    def put(self, trial: Trial) -> None:
        self.setdefault(trial.position, deque()).append(trial)

    def take(self, position: Vector) -> Trial | None:
        """Remove and return the oldest trial at this position. Return None if there is no trial."""
        trials = self.get(position)
        if trials is None:
            return None
        if len(trials) == 1:
            del self[position]
        return trials.popleft()

    def trials(self) -> list[Trial]:
        return [trial for trials in self.values() for trial in trials]
