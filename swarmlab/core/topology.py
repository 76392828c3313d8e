"""Who informs whom."""

from __future__ import annotations

from collections.abc import Sequence

from attrs import define, field

from ..checks import whole
from ..settings import Part
from .swarm import Swarm


@define(eq=False)
class Topology(Part):
    """Names the neighbours of each particle. The best of their personal bests is its guide."""

    def neighbours(self, index: int, swarm: Swarm) -> Sequence[int]:
        """The indices of the particles that inform particle `index`, usually with its own."""
        raise NotImplementedError(f"Give {type(self).__name__} a neighbours(self, index, swarm).")

    def prepare(self, swarm: Swarm) -> None:
        """Called once an iteration, before any move: to regroup."""


@define
class Star(Topology):
    """Everyone informs everyone, so all follow the swarm's best ("gbest").

    The topology of Kennedy and Eberhart 1995. It is the quickest, and the easiest to trap.
    """

    def neighbours(self, index: int, swarm: Swarm) -> Sequence[int]:
        return swarm.indices


@define
class Ring(Topology):
    """Particle i hears i - k to i + k, counted round a circle ("lbest").

    From Eberhart and Kennedy 1995. News travels slowly, so the swarm explores for longer:
    use it when there are many local optima.
    """

    k: int = field(default=1, validator=whole(1))

    def neighbours(self, index: int, swarm: Swarm) -> Sequence[int]:
        size = len(swarm)
        if 2 * self.k + 1 >= size:
            return swarm.indices
        return [other % size for other in range(index - self.k, index + self.k + 1)]
