"""These topologies split the swarm into groups, which search separately.

A topology says which particles are neighbours, and so share their personal bests. Here the
neighbours of a particle are the members of its group. In `Species`, a group is called a species,
and its best particle is called its seed. (That is not the seed of the random numbers.)
"""

from __future__ import annotations

from collections.abc import Sequence
from math import dist

from attrs import define, field
from attrs.validators import optional

from swarmlab.checks import number, whole
from swarmlab.core import Swarm, Topology
from swarmlab.problem import Trial

_START_OF_STAR_PHASE = 0.9  # From this fraction of the budget on, `MultiSwarm` is a single group.
_SMALLEST_CONVERGED_SPECIES = 3  # Fewer particles can stagnate at a point that is no optimum.


@define
class MultiSwarm(Topology):
    """The particles form small random groups, which change every few iterations.

    This is the dynamic multi-swarm of Liang and Suganthan 2005. Small groups keep the swarm
    diverse, and regrouping passes good positions from one group to another. In the last tenth of
    the run, all particles form one group. Use this topology on problems with many local minima.

    Args:
        size: The number of particles in a group. Default: 3.
        period: The number of iterations after which new groups are formed. Default: 5.
    """

    size: int = field(default=3, validator=whole(1))
    period: int = field(default=5, validator=whole(1))

    def prepare(self, swarm: Swarm) -> None:
        group_of = swarm.memory(self)
        is_time_to_regroup = (swarm.iteration - 1) % self.period == 0
        if group_of and not is_time_to_regroup:
            return
        group_count = max(1, len(swarm) // self.size)
        shuffled = swarm.rng.sample(swarm.indices, len(swarm))
        for first in range(group_count):
            group = shuffled[first::group_count]
            for index in group:
                group_of[index] = group

    def neighbours(self, index: int, swarm: Swarm) -> Sequence[int]:
        if swarm.iteration > 0 and swarm.progress >= _START_OF_STAR_PHASE:
            return swarm.indices
        group_of = swarm.prepared(self)
        return tuple(group_of[index])


@define
class Species(Topology):
    """Particles that are close together form a species, so one run can find several optima.

    This is the species-based PSO of Li 2004. The best particle of a species is called its seed. The
    particles are taken in order, from the best to the worst. Each joins the first species whose
    seed is within `radius`, measured between personal bests. If there is no such species, the
    particle becomes the seed of a new species.

    Args:
        radius: The radius of a species. It should be less than the distance between two optima.
            Default: a sixth of the diagonal of the search space, which is our choice.

    Example:
        >>> from swarmlab import Optimizer, Problem, Species
        >>> problem = Problem(lambda x: (x[0] ** 2 - 4) ** 2, [(-3, 3)])
        >>> species = Species(radius=2)
        >>> optimizer = Optimizer(problem, topology=species, seed=0)
        >>> result = optimizer.run(iterations=50)
        >>> sorted(round(optimum.position[0]) for optimum in species.optima(optimizer.swarm))
        [-2, 2]
    """

    radius: float | None = field(default=None, validator=optional(number(0)))

    def prepare(self, swarm: Swarm) -> None:
        species_of = swarm.memory(self)
        for members in self._find_species(swarm):
            for index in members:
                species_of[index] = members

    def neighbours(self, index: int, swarm: Swarm) -> Sequence[int]:
        species_of = swarm.prepared(self)
        return tuple(species_of[index])

    def optima(self, swarm: Swarm) -> list[Trial]:
        """Return the optima that the swarm has found, which are the personal bests of the seeds.

        A species of only one or two particles can stop at a point that is not an optimum. So its
        seed is left out, unless that seed is the best particle of the swarm.

        Args:
            swarm: The swarm of a run that used this topology, which is `optimizer.swarm`.

        Returns:
            The optima, with the best first. Each position holds the values of your variables, as
            the objective receives them.
        """
        optima = []
        for place, members in enumerate(self._find_species(swarm)):
            if place == 0 or len(members) >= _SMALLEST_CONVERGED_SPECIES:
                seed = swarm[members[0]]
                position = swarm.problem.decode(seed.best_position)
                optima.append(Trial(position, seed.best_cost, seed.best_violation))
        return optima

    def _find_species(self, swarm: Swarm) -> list[list[int]]:
        """Divide the swarm into species, and return a list of particle indices for each species.

        The best species comes first, and each list begins with the seed.
        """
        radius = self.radius
        if radius is None:
            diagonal = (swarm.problem.high - swarm.problem.low).norm()
            radius = diagonal / 6

        species: list[list[int]] = []
        for particle in sorted(swarm, key=swarm.rank):
            for members in species:
                seed = swarm[members[0]]
                if dist(particle.best_position, seed.best_position) <= radius:
                    members.append(particle.index)
                    break
            else:  # No seed is close enough.
                species.append([particle.index])
        return species
