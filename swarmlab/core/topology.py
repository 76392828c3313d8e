"""Which particles are neighbours. A particle learns only from its neighbours."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from attrs import define, field

from ..checks import whole
from ..settings import Part
from .swarm import Swarm


@define(eq=False)
class Topology(Part):
    """Gives each particle its neighbours. The best of their personal bests is its guide g.

    Example:
        >>> from swarmlab import Optimizer, Topology, functions
        >>> class Chain(Topology):
        ...     def neighbours(self, index, swarm):
        ...         return [index, max(0, index - 1)]
        >>> optimizer = Optimizer(functions.sphere.problem(), topology=Chain(), seed=0)
        >>> optimizer.run(iterations=100).best_cost < 0.1
        True
    """

    def neighbours(self, index: int, swarm: Swarm) -> Sequence[int]:
        """Return the indices of the neighbours of a particle. They usually include its own.

        Args:
            index: The index of the particle that is about to move.
            swarm: The swarm.
        """
        raise NotImplementedError(f"Give {type(self).__name__} a neighbours(self, index, swarm).")

    def prepare(self, swarm: Swarm) -> None:
        """Do work that is needed once in each iteration, such as forming new groups.

        Args:
            swarm: The swarm. Keep any results in the dict `swarm.memory(self)`.
        """


@define
class Star(Topology):
    """All particles are neighbours, so each one follows the global best ("gbest").

    This is the topology of Kennedy and Eberhart 1995. It converges the fastest, and it is the most
    likely to get stuck in a local minimum.
    """

    def neighbours(self, index: int, swarm: Swarm) -> Sequence[int]:
        return swarm.indices


@define
class Ring(Topology):
    """The particles form a circle, and each has k neighbours on either side ("lbest").

    This is from Eberhart and Kennedy 1995. A good position spreads slowly, so the swarm explores
    for longer. Use it when there are many local minima.

    Args:
        k: The number of neighbours on each side. Default: 1.
    """

    k: int = field(default=1, validator=whole(1))

    def neighbours(self, index: int, swarm: Swarm) -> Sequence[int]:
        size = len(swarm)
        if 2 * self.k + 1 >= size:
            return swarm.indices
        return [other % size for other in range(index - self.k, index + self.k + 1)]


def neighbours_of(index: int, topology: Topology, swarm: Swarm) -> Sequence[int]:
    """Return the indices of a particle's neighbours, even if the topology uses `yield`."""
    neighbours = topology.neighbours(index, swarm)
    if isinstance(neighbours, Iterator):
        return list(neighbours)
    return neighbours
