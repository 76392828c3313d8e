"""This topology divides the particles into small swarms that share nothing."""

from __future__ import annotations

from collections.abc import Sequence

from attrs import define, field

from swarmlab.checks import whole
from swarmlab.core import Swarm, Topology


@define
class Groups(Topology):
    """The first `size` particles are neighbours of each other, and so are the next, and so on.

    Args:
        size: The number of particles in each group. The last group may have fewer. Default: 5.
    """

    size: int = field(default=5, validator=whole(1))

    def neighbours(self, index: int, swarm: Swarm) -> Sequence[int]:
        first = index - index % self.size
        return range(first, min(first + self.size, len(swarm)))
