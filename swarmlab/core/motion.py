"""What may change a move after the rule has spoken: modifiers, then walls."""

from __future__ import annotations

from math import isnan
from random import Random
from typing import ClassVar

from attrs import define, field

from ..checks import number
from ..settings import Part
from ..vector import Vector, as_vector
from .context import Context
from .particle import Particle
from .swarm import Swarm

_FARTHEST = 1e6  # box widths: past this a swarm has exploded, and would only go on to overflow


@define(eq=False)
class Modifier(Part):
    """Adjusts a move. The difference that it makes is recorded as a force called `name`."""

    name: ClassVar[str] = "modifier"

    def prepare(self, swarm: Swarm) -> None:
        """Called once an iteration, before any move."""

    def adjust_velocity(self, velocity: Vector, particle: Particle, context: Context) -> Vector:
        """The velocity that the particle keeps."""
        return velocity

    def adjust_step(self, step: Vector, particle: Particle, context: Context) -> Vector:
        """The step that the particle takes now. Its velocity is left as it is."""
        return step


@define(eq=False)
class Walls(Part):
    """Deals with a particle that has left the box. Points still outside are not evaluated."""

    def bounce(
        self, x: float, v: float, low: float, high: float, rng: Random
    ) -> tuple[float, float]:
        """The new position and velocity of one coordinate that is below low or above high."""
        raise NotImplementedError(f"Give {type(self).__name__} a bounce(x, v, low, high, rng).")

    def confine(self, particle: Particle, context: Context) -> bool:
        """Bounce each stray coordinate, as the force "wall". True if it is now in the box."""
        if type(particle) is not Particle:  # a subclass may have stored lists or arrays
            particle.position = as_vector(particle.position)
            particle.velocity = as_vector(particle.velocity)
        if context.swarm.problem.contains(particle.position):
            return True
        landing, particle.velocity = self._bounce_strays(particle, context)
        particle.position = particle.explain_change("wall", particle.position, landing)
        return context.problem.contains(particle.position)

    def _bounce_strays(self, particle: Particle, context: Context) -> tuple[Vector, Vector]:
        position, velocity = particle.position, as_vector(particle.velocity)
        problem, xs, vs = context.problem, {}, {}
        for d in position._strays(problem.low, problem.high):
            x, v, low, high = position[d], velocity[d], problem.low[d], problem.high[d]
            if isnan(x):
                raise ValueError(f"{context.rule} moved a particle to NaN: try check_rule on it.")
            far = _FARTHEST * (high - low)
            x, v = min(max(x, low - far), high + far), min(max(v, -far), far)
            xs[d], vs[d] = self.bounce(x, v, low, high, context.rng) if low < high else (x, v)
        return position.replaced(xs), velocity.replaced(vs)


@define
class Clamp(Walls):
    """Stop at the wall: x <- the nearer bound, v <- velocity_factor v.

    The textbook keeps the velocity (1). Standard PSO zeroes it (0, in 2007) or bounces it back
    (-0.5, in 2011), which keeps particles from sticking. Use it when the optimum may be on a wall.
    """

    velocity_factor: float = field(default=1.0, validator=number())

    def bounce(
        self, x: float, v: float, low: float, high: float, rng: Random
    ) -> tuple[float, float]:
        return min(max(x, low), high), self.velocity_factor * v

    def _bounce_strays(self, particle: Particle, context: Context) -> tuple[Vector, Vector]:
        x, v, problem = particle.position, as_vector(particle.velocity), context.problem
        plain = type(self) is Clamp and self.velocity_factor == 1
        if plain and (x @ x + v @ v) ** 0.5 < _FARTHEST * problem._narrowest:  # so all at once
            return problem.clip(x), v
        return super()._bounce_strays(particle, context)
