"""Scores that have been paid for, and wait to be used."""

from __future__ import annotations

from collections import deque

from ..problem.problem import Trial
from ..vector import Vector


class Shelf(dict[Vector, deque[Trial]]):
    """Each score is taken once, and in order: a noisy objective may give a point several."""

    def put(self, trial: Trial) -> None:
        self.setdefault(trial.position, deque()).append(trial)

    def take(self, position: Vector) -> Trial | None:
        trials = self.get(position)
        if trials is not None and len(trials) == 1:
            del self[position]
        return trials.popleft() if trials else None

    def trials(self) -> list[Trial]:
        return [trial for trials in self.values() for trial in trials]
