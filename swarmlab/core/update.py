"""When the particles hear of each other's finds."""

from __future__ import annotations

from collections.abc import Sequence

from attrs import define

from ..settings import Part
from .particle import Particle
from .swarm import Swarm


@define(eq=False)
class Update(Part):
    """Splits an iteration into groups. Each group moves and is evaluated before the next."""

    def groups(self, swarm: Swarm) -> Sequence[Sequence[Particle]]:
        """The groups of this iteration, in order."""
        raise NotImplementedError(f"Give {type(self).__name__} a groups(self, swarm).")


@define
class Synchronous(Update):
    """All move, then all are evaluated. Everyone steers by the last iteration's bests."""

    def groups(self, swarm: Swarm) -> Sequence[Sequence[Particle]]:
        return [list(swarm)]


@define
class Asynchronous(Update):
    """One at a time, so each particle already sees what the one before it found.

    With `shuffle`, the order is drawn again in each iteration.
    """

    shuffle: bool = False

    def groups(self, swarm: Swarm) -> Sequence[Sequence[Particle]]:
        order = swarm.rng.sample(swarm.particles, len(swarm)) if self.shuffle else swarm
        return [[particle] for particle in order]
