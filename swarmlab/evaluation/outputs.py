"""Keeps the outputs of each evaluated point, so that a result can show those of its best point.

Outputs are the numbers in an `Evaluation` that are neither costs nor constraints.
"""

from __future__ import annotations

from ..problem import Problem, Trial, digest
from ..vector import Vector


class OutputStore:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._samples: dict[bytes, list[dict[str, float]]] = {}

    def add(self, trial: Trial) -> None:
        if trial.details and trial.details.outputs:
            key = digest(self._problem, trial.position)
            self._samples.setdefault(key, []).append(trial.details.outputs)

    def at(self, position: Vector) -> dict[str, float]:
        """Return the outputs at a point. If several evaluations disagree, return their means."""
        if not self._samples:
            return {}
        values_by_name: dict[str, list[float]] = {}
        for sample in self._samples.get(digest(self._problem, position), []):
            for name, value in sample.items():
                values_by_name.setdefault(name, []).append(value)
        return {name: _mean(values) for name, values in values_by_name.items()}

    def of(self, trial: Trial) -> dict[str, float]:
        """Return the outputs of a trial. Those that the swarm has made do not hold them."""
        return dict(trial.details.outputs) if trial.details else self.at(trial.position)


def _mean(values: list[float]) -> float:
    return values[0] if len(set(values)) == 1 else sum(values) / len(values)
