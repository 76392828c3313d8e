"""A topology says which particles are neighbours, and so share their personal bests.

The two basic topologies are in core/topology.py. In `Star`, all particles are neighbours. In
`Ring`, the particles form a circle. A particle "informs" another if the other can see its personal
best.
"""

from __future__ import annotations

from collections.abc import Sequence
from heapq import nsmallest
from math import dist, isqrt
from typing import Literal

from attrs import define, field, validators

from swarmlab.checks import whole
from swarmlab.core import Swarm, Topology

WhenToRedraw = Literal["never", "iteration", "stagnation"]
_check_redraw = validators.in_(("never", "iteration", "stagnation"))

# The (row, column) steps to a particle itself, and to the particles above, below, left and right.
_GRID_STEPS = ((0, 0), (-1, 0), (1, 0), (0, -1), (0, 1))


@define
class VonNeumann(Topology):
    """The particles form a grid. The neighbours are above, below, left and right.

    The edges wrap around, so the top row is next to the bottom row. The topology is from Kennedy
    and Mendes 2002. Information spreads more slowly than in a star, and faster than in a ring. For
    N particles, the number of rows is the largest divisor of N that is at most sqrt(N). Each
    particle is also its own neighbour.
    """

    def neighbours(self, index: int, swarm: Swarm) -> Sequence[int]:
        size = len(swarm)
        memory = swarm.memory(self)
        if size not in memory:
            memory[size] = max(n for n in range(1, isqrt(size) + 1) if size % n == 0)
        rows = memory[size]
        columns = size // rows

        row, column = divmod(index, columns)
        neighbours = set()  # In a small grid, two steps can lead to the same particle.
        for row_step, column_step in _GRID_STEPS:
            other_row = (row + row_step) % rows
            other_column = (column + column_step) % columns
            neighbours.add(other_row * columns + other_column)
        return sorted(neighbours)


@define
class Wheel(Topology):
    """Particle 0 is the hub. Every other particle is connected only to the hub.

    It is from Kennedy 1999. Information spreads slowly, because the others learn of a good
    position only after the hub has found a good one too. Each particle is also its own neighbour.
    """

    def neighbours(self, index: int, swarm: Swarm) -> Sequence[int]:
        if index == 0:
            return range(len(swarm))
        return (0, index)


@define
class RandomInformants(Topology):
    """The neighbours of a particle are itself and k others, chosen at random.

    It is from Luke, Essentials of Metaheuristics, where neighbours are called informants. Use it
    for small neighbourhoods in which no particle has a special place.

    Args:
        k: The number of other particles in each neighbourhood. Default: 3.
        redraw: When the neighbours are chosen again: "never", in each "iteration", or on
            "stagnation", which is after an iteration with no new global best. Default: "iteration".
    """

    k: int = field(default=3, validator=whole(1))
    redraw: WhenToRedraw = field(default="iteration", validator=_check_redraw)

    def prepare(self, swarm: Swarm) -> None:
        memory = swarm.memory(self)
        if "links" not in memory or self._should_redraw(swarm):
            memory["links"] = self.draw_links(swarm)

    def neighbours(self, index: int, swarm: Swarm) -> Sequence[int]:
        links = swarm.prepared(self)["links"]
        return tuple(links[index])

    def draw_links(self, swarm: Swarm) -> list[list[int]]:
        """Choose the neighbours of every particle. Override this to choose them in another way.

        Args:
            swarm: The swarm. Draw random numbers from `swarm.rng`.

        Returns:
            For each particle, the indices of its neighbours.
        """
        size = len(swarm)
        links = []
        for index in range(size):
            # No offset is 0, so the particle cannot choose itself a second time.
            offsets = swarm.rng.sample(range(1, size), min(self.k, size - 1))
            others = [(index + offset) % size for offset in offsets]
            links.append([index, *others])
        return links

    def _should_redraw(self, swarm: Swarm) -> bool:
        if self.redraw == "stagnation":
            return swarm.stalled > 0
        return self.redraw == "iteration"


@define
class AdaptiveRandom(RandomInformants):
    """Each particle informs itself and k random particles, as in Standard PSO.

    This topology is from Clerc 2012. A particle chooses who sees its personal best, and not whose
    personal bests it sees. So some particles have many neighbours, and some have only themselves.

    Args:
        k: How many particles each one informs. The same one may be chosen twice. Default: 3.
        redraw: When the links are chosen again: "never", in each "iteration", or on "stagnation",
            which is after an iteration with no new global best. Default: "stagnation".
    """

    redraw: WhenToRedraw = field(default="stagnation", validator=_check_redraw)

    def draw_links(self, swarm: Swarm) -> list[list[int]]:
        size = len(swarm)
        links = [{index} for index in range(size)]
        for sender in range(size):
            for _ in range(self.k):
                receiver = swarm.rng.randrange(size)
                links[receiver].add(sender)
        return [sorted(neighbours) for neighbours in links]


@define
class Nearest(Topology):
    """The neighbours of a particle are itself and the k particles that are closest to it.

    It follows Suganthan 1999. Use it to let separate groups converge to separate optima. It
    measures the distance of every pair, so its time grows with the square of the swarm's size.

    Args:
        k: The number of other particles in each neighbourhood. Default: 3.
    """

    k: int = field(default=3, validator=whole(1))

    def neighbours(self, index: int, swarm: Swarm) -> Sequence[int]:
        x = swarm[index].position

        def distance_to(other: int) -> float:
            return dist(x, swarm[other].position)

        others = [other for other in range(len(swarm)) if other != index]
        return [index, *nsmallest(self.k, others, key=distance_to)]
