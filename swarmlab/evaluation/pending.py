"""Trials whose costs are known, and that are waiting to be used."""

from __future__ import annotations

from collections import deque

from ..problem import Trial
from ..vector import Vector


class PendingTrials(dict[Vector, deque[Trial]]):
    """Holds trials by position. A noisy objective may give several, so each is taken only once."""

    def put(self, trial: Trial) -> None:
        self.setdefault(trial.position, deque()).append(trial)

    def take(self, position: Vector) -> Trial | None:
        """Remove and return the oldest trial at this position, if there is one."""
        trials = self.get(position)
        if trials is None:
            return None
        if len(trials) == 1:
            del self[position]
        return trials.popleft()

    def trials(self) -> list[Trial]:
        return [trial for trials in self.values() for trial in trials]
