"""In comprehensive learning PSO (CLPSO), each coordinate can learn from a different particle.

For each of its coordinates, a particle has a teacher, which is the particle whose personal best it
follows in that coordinate. Together, these values form one point, which is called the exemplar.
"""

from __future__ import annotations

from math import expm1

from attrs import define, field

from swarmlab.checks import number, whole
from swarmlab.core import Coefficient, Context, Particle, Swarm, VelocityRule, coefficient
from swarmlab.parts.schedules import Linear
from swarmlab.problem import Rank
from swarmlab.vector import Vector

_HIGHEST_LEARNING_PROBABILITY = 0.5


@define
class _Exemplar:
    """This class holds the teachers of one particle, and how long it has not improved."""

    teachers: list[Particle]  # For each coordinate, the particle whose personal best it follows.
    best_rank: Rank  # How good the particle's own personal best was at its last improvement.
    stalled: int = 0  # The number of iterations without an improvement.


@define
class ComprehensiveLearning(VelocityRule):
    """This rule is CLPSO (Liang, Qin, Suganthan and Baskar 2006). Use it through `presets.clpso`.

        v <- w v + c r (exemplar - x)

    Each coordinate of the exemplar is copied from the personal best of a teacher. With the learning
    probability Pc, the teacher is the better of two other random particles. Otherwise the teacher
    is the particle itself. The coordinates in which a particle follows itself are recorded as the
    cognitive term of the velocity, and the others as the social term.

    The rule converges slowly. But it is very good on problems that are multimodal (they have many
    local minima) and separable (the variables can be improved one by one).

    The defaults are those of the paper. The authors' own code uses `w=Linear(0.9, 0.2)`, `gap=5`,
    `reset=False`, `lowest=0` and `steepness=5`.

    Args:
        w: The inertia weight. Default: `Linear(0.9, 0.4)`.
        c: The acceleration coefficient. Default: 1.49445.
        gap: The refreshing gap. A particle gets new teachers after this many iterations without an
            improvement. Default: 7.
        reset: Whether an improvement sets the count of those iterations back to 0. Default: True.
        lowest: Pc of the first particle. Pc of the last particle is 0.5. Default: 0.05.
        steepness: How steeply Pc rises from the first particle to the last. Default: 10.0.
    """

    w: Coefficient = field(factory=lambda: Linear(0.9, 0.4), validator=coefficient)
    c: Coefficient = field(default=1.49445, validator=coefficient)
    gap: int = field(default=7, validator=whole(1))
    reset: bool = True
    lowest: float = field(default=0.05, validator=number(0, _HIGHEST_LEARNING_PROBABILITY))
    steepness: float = field(default=10.0, validator=number(0.1, 100))

    def forces(self, particle: Particle, context: Context) -> dict[str, Vector]:
        w, c = context.values(self.w, self.c)
        teachers = self._current_teachers(particle, context.swarm)
        (r,) = context.random_vectors(1)
        x = particle.position
        v = particle.velocity
        exemplar = Vector([teacher.best_position[d] for d, teacher in enumerate(teachers)])

        attraction = c * r * (exemplar - x)
        follows_itself = Vector([1 if teacher is particle else 0 for teacher in teachers])
        cognitive = attraction * follows_itself
        return {
            "inertia": w * v,
            "cognitive": cognitive,
            "social": attraction - cognitive,
        }

    def learning_probability(self, index: int, size: int) -> float:
        """Return Pc, the probability that a coordinate learns from another particle.

        Pc rises exponentially, from `lowest` for the first particle to 0.5 for the last.

        Args:
            index: The index of the particle.
            size: The number of particles in the swarm.
        """
        place = index / max(1, size - 1)
        rise = expm1(self.steepness * place) / expm1(self.steepness)  # expm1(a) is exp(a) - 1.
        return self.lowest + (_HIGHEST_LEARNING_PROBABILITY - self.lowest) * rise

    def _current_teachers(self, particle: Particle, swarm: Swarm) -> list[Particle]:
        """Return the particle's teacher for each coordinate.

        First choose new teachers if the particle has none, or has not improved in `gap` iterations.
        """
        memory = swarm.memory(self)
        rank = swarm.rank(particle)
        exemplar: _Exemplar | None = memory.get(particle.index)
        if exemplar is not None:
            if rank < exemplar.best_rank:
                exemplar.best_rank = rank
                if self.reset:
                    exemplar.stalled = 0
            else:
                exemplar.stalled += 1

        if exemplar is None or exemplar.stalled >= self.gap:
            exemplar = _Exemplar(self._choose_teachers(particle, swarm), rank)
            memory[particle.index] = exemplar
        return exemplar.teachers

    def _choose_teachers(self, particle: Particle, swarm: Swarm) -> list[Particle]:
        rng = swarm.rng
        dimensions = len(particle.position)
        others = [other for other in swarm if other is not particle]
        if not others:
            others = [particle]

        probability = self.learning_probability(particle.index, len(swarm))
        learning_coordinates = [d for d in range(dimensions) if rng.random() < probability]
        if not learning_coordinates:  # At least one coordinate must learn from another particle.
            learning_coordinates = [rng.randrange(dimensions)]

        teachers = [particle] * dimensions
        for d in learning_coordinates:
            tournament = rng.sample(others, min(2, len(others)))
            teachers[d] = min(tournament, key=swarm.rank)
        return teachers
