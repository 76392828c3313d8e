"""The first position and velocity of each particle."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random
from typing import TYPE_CHECKING

from attrs import define

from ..hooks import find_hook, overrides
from ..problem import Problem
from ..problem.bounds import read_guesses
from ..settings import Part
from ..vector import Vector
from .particle import Particle

if TYPE_CHECKING:
    from .optimizer import Optimizer


@define(eq=False)
class Start(Part):
    """Each particle starts at a random point, and its velocity points half way to another one.

    To start in another way, override `position` or `velocity`.
    """

    def position(self, problem: Problem, rng: Random) -> Vector:
        """Return the first position of one particle.

        Args:
            problem: The problem, which has the bounds.
            rng: The random generator of the run.
        """
        return problem.random_position(rng)

    def positions(self, count: int, problem: Problem, rng: Random) -> Sequence[Vector]:
        """Return several first positions. Override this if they depend on each other.

        Args:
            count: The number of positions.
            problem: The problem, which has the bounds.
            rng: The random generator of the run.
        """
        return [self.position(problem, rng) for _ in range(count)]

    def velocity(self, position: Vector, problem: Problem, rng: Random) -> Vector:
        """Return the first velocity of one particle.

        Args:
            position: The first position of that particle.
            problem: The problem, which has the bounds.
            rng: The random generator of the run.
        """
        return (problem.random_position(rng) - position) / 2


def make_particles(optimizer: Optimizer) -> list[Particle]:
    """Make the particles of a new optimizer. If the user gave guesses x0, some start there."""
    start = optimizer.start
    problem = optimizer.problem
    count = optimizer.particles
    given = read_guesses(problem, optimizer.x0, count)
    if overrides(start, Start, "positions") and len(given) < count:
        given.extend(find_hook(start, "positions")(count - len(given), problem, optimizer.rng))
        if len(given) != count:
            raise ValueError(f"{type(start).__name__}.positions must return `count` positions.")

    vector_type = type(problem.low)  # For a problem with many variables, it may use NumPy.
    particles = []
    for index in range(count):
        if index < len(given):
            x = vector_type(given[index])
        else:
            x = vector_type(start.position(problem, optimizer.rng))
        if len(x) != problem.dimensions or not problem.contains(x):
            raise ValueError(
                f"{start} gave the position {x:g}, outside the box from {problem.low:g} to "
                f"{problem.high:g}. Change the start or the bounds."
            )
        v = start.velocity(x, problem, optimizer.rng)
        particles.append(optimizer.particle_type(x, v, index))
    return particles
