"""The two things that can change a move after the velocity equation: modifiers, and then walls.

A modifier adjusts the velocity or the step. Walls bring back a particle that has left the bounds.
Each such change is stored in `particle.forces`, beside the terms of the velocity equation.
"""

from __future__ import annotations

from math import isnan
from random import Random
from typing import ClassVar

from attrs import define, field

from ..checks import number
from ..problem.box import narrowest_width
from ..settings import Part
from ..vector import Vector, as_vector
from .context import Context
from .particle import Particle
from .swarm import Swarm

# In widths of the search space. A swarm that gets this far has diverged, and would soon overflow.
_FARTHEST = 1e6


@define(eq=False)
class Modifier(Part):
    """Adjusts each move, for example by limiting the speed. Override one of its adjust methods.

    The difference that it makes is stored in `particle.forces`, under the modifier's `name`.
    """

    name: ClassVar[str] = "modifier"

    def prepare(self, swarm: Swarm) -> None:
        """Do work that is needed once in each iteration, before any particle moves.

        Args:
            swarm: The swarm. Keep any results in the dict `swarm.memory(self)`.
        """

    def adjust_velocity(self, velocity: Vector, particle: Particle, context: Context) -> Vector:
        """Return the velocity that the particle should have. It keeps this for its next move.

        Args:
            velocity: The velocity that the rule has computed.
            particle: The particle that is moving.
            context: The context of the move.
        """
        return velocity

    def adjust_step(self, step: Vector, particle: Particle, context: Context) -> Vector:
        """Return the step that the particle should take now. Its velocity does not change.

        Args:
            step: The vector that is about to be added to the position.
            particle: The particle that is moving.
            context: The context of the move.
        """
        return step


@define(eq=False)
class Walls(Part):
    """Handles a particle that has left the bounds. To write your own, override `bounce`.

    A particle that is still outside the bounds afterwards is not evaluated.
    """

    def bounce(
        self, x: float, v: float, low: float, high: float, rng: Random
    ) -> tuple[float, float]:
        """Return the new position and velocity for one coordinate that is outside its bounds.

        Args:
            x: That coordinate of the position.
            v: That coordinate of the velocity.
            low: Its lower bound.
            high: Its upper bound.
            rng: The random generator of the run.
        """
        raise NotImplementedError(f"Give {type(self).__name__} a bounce(x, v, low, high, rng).")

    def confine(self, particle: Particle, context: Context) -> bool:
        """Bring a particle back, by calling `bounce` for each coordinate that is out of bounds.

        Args:
            particle: A particle that has just moved.
            context: The context of the move.

        Returns:
            Whether the particle is now within the bounds.
        """
        if type(particle) is not Particle:  # A subclass may have stored lists or arrays.
            particle.position = as_vector(particle.position)
            particle.velocity = as_vector(particle.velocity)
        problem = context.swarm.problem
        if problem.contains(particle.position):
            return True
        position, particle.velocity = self._bounce_all(particle, context)
        particle.position = particle.explain_change("wall", particle.position, position)
        return problem.contains(particle.position)

    def _bounce_all(self, particle: Particle, context: Context) -> tuple[Vector, Vector]:
        """Return the position and the velocity after `bounce` has handled each coordinate."""
        problem = context.problem
        velocity = as_vector(particle.velocity)
        new_x = {}
        new_v = {}
        for d in particle.position._coordinates_outside(problem.low, problem.high):
            if isnan(particle.position[d]):
                raise ValueError(f"{context.rule} moved a particle to NaN. Try check_rule on it.")
            low = problem.low[d]
            high = problem.high[d]
            farthest = _FARTHEST * (high - low)
            x = min(max(particle.position[d], low - farthest), high + farthest)
            v = min(max(velocity[d], -farthest), farthest)
            if low < high:
                x, v = self.bounce(x, v, low, high, context.rng)
            new_x[d] = x
            new_v[d] = v
        return particle.position.replaced(new_x), velocity.replaced(new_v)


def keep_within_bounds(walls: Walls, particle: Particle, context: Context) -> bool:
    """Apply the walls to a particle that has moved. Return whether it is now within the bounds."""
    # The `confine` of a subclass may return nothing, so a false answer is checked again.
    return walls.confine(particle, context) or context.problem.contains(particle.position)


@define
class Clamp(Walls):
    """The particle stops at the bound that it has crossed. Use it if the optimum may be on a bound.

        x <- the nearer bound
        v <- velocity_factor v

    Args:
        velocity_factor: The textbooks keep the velocity (1). Standard PSO 2007 sets it to zero (0),
            and Standard PSO 2011 reverses and halves it (-0.5), so that particles do not stick to
            the bound. Default: 1.
    """

    velocity_factor: float = field(default=1.0, validator=number())

    def bounce(
        self, x: float, v: float, low: float, high: float, rng: Random
    ) -> tuple[float, float]:
        return min(max(x, low), high), self.velocity_factor * v

    def _bounce_all(self, particle: Particle, context: Context) -> tuple[Vector, Vector]:
        # In the usual case all coordinates can be clamped at once, which is quicker.
        x = particle.position
        v = as_vector(particle.velocity)
        if type(self) is Clamp and self.velocity_factor == 1:
            size = (x @ x + v @ v) ** 0.5
            if size < _FARTHEST * narrowest_width(context.problem):
                return context.problem.clip(x), v
        return super()._bounce_all(particle, context)
