"""When the personal bests are updated: after all particles have moved, or after each move."""

from __future__ import annotations

from collections.abc import Sequence

from attrs import define

from ..settings import Part
from .particle import Particle
from .swarm import Swarm


@define(eq=False)
class Update(Part):
    """Splits the swarm into groups. Each group moves and is evaluated before the next one moves."""

    def groups(self, swarm: Swarm) -> Sequence[Sequence[Particle]]:
        """Return the groups of this iteration, in the order in which they move.

        Args:
            swarm: The swarm.
        """
        raise NotImplementedError(f"Give {type(self).__name__} a groups(self, swarm).")


@define
class Synchronous(Update):
    """All particles move, and then all are evaluated. This is the usual update."""

    def groups(self, swarm: Swarm) -> Sequence[Sequence[Particle]]:
        return [list(swarm)]


@define
class Asynchronous(Update):
    """The particles move one at a time, so each can already use what the one before it found.

    Args:
        shuffle: Whether they move in a new random order in each iteration. Default: False.
    """

    shuffle: bool = False

    def groups(self, swarm: Swarm) -> Sequence[Sequence[Particle]]:
        order = swarm.particles
        if self.shuffle:
            order = swarm.rng.sample(order, len(order))
        return [[particle] for particle in order]
