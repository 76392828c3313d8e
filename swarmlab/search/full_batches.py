"""Fills the unused places in a batch, so that no parallel worker has to wait.

A batch is the number of points that can be evaluated at the same time. A local search often asks
for fewer. The free places are given to the particles, which would otherwise do nothing.
"""

from __future__ import annotations

from typing import Any

from attrs import define

from swarmlab.core import Part, Particle, Swarm
from swarmlab.problem import Trial, TrialSteps
from swarmlab.vector import Vector


class _Batch(list[Any]):
    """A list of points that also says where they came from, so that a history can record that."""

    def __init__(self, passed_on: list[Any], generator: TrialSteps, added: list[Vector]) -> None:
        super().__init__([*passed_on, *added])
        self.passed_on_count = len(passed_on)
        self.passed_on_from = generator


@define
class FullBatches(Part):
    """Adds points to each list of trials, until its length is a multiple of `batch`."""

    batch: int

    def fill(self, steps: TrialSteps, swarm: Swarm) -> TrialSteps:
        """Run the generator `steps`, which notices nothing of the added points."""
        scored = None
        offers: list[tuple[Particle, Trial]] = []
        while True:
            try:
                points = list(steps.send(scored))  # type: ignore[arg-type]
            except StopIteration:
                break
            particles = swarm.rng.choices(swarm, k=-len(points) % self.batch)
            added = [_point_for(particle, swarm) for particle in particles]
            trials = yield _Batch(points, steps, added)
            scored = trials[: len(points)]
            offers += zip(particles, trials[len(points) :])
        # This comes last, so that no personal best changes while the generator is using it.
        for particle, trial in offers:
            swarm.offer(particle, trial)


def _point_for(particle: Particle, swarm: Swarm) -> Vector:
    """Return p + F (g - p) + F (a - b), where a and b are random personal bests.

    This is a step of differential evolution. It leaves the particle itself where it is.
    """
    p = particle.best_position
    g = swarm.leader.best_position
    a, b = (each.best_position for each in swarm.rng.choices(swarm, k=2))
    f = swarm.rng.uniform(0.3, 0.8)
    return swarm.problem.interior(p + f * (g - p) + f * (a - b))
