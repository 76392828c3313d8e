"""Modifiers change a particle's move after the velocity equation has been computed.

The terms of that equation are recorded by name, and are called forces. The change that a modifier
makes is recorded as one more force, under the modifier's `name`.

Below, v_d is coordinate d of the velocity, and U(a, b) is a uniform random number between a and b.
A schedule is a value that changes during the run, such as `Linear(0.9, 0.4)`.
"""

from __future__ import annotations

from collections.abc import Iterable
from math import tanh
from typing import ClassVar

from attrs import define, field
from attrs.validators import optional

from swarmlab.core import Coefficient, Context, Modifier, Particle, Schedule, coefficient
from swarmlab.parts.draws import (
    Speed,
    in_variable_order,
    per_coordinate,
    random_direction,
    random_velocity,
    speed,
)
from swarmlab.vector import Vector


@define
class SpeedLimit(Modifier):
    """Keep each coordinate of the velocity between -vmax and vmax.

    This is called velocity clamping (Kennedy and Eberhart 1995).

        v_d <- min(max(v_d, -vmax), vmax)

    Use it if the velocities would otherwise grow without limit, as they do with w = 1.

    Args:
        vmax: The largest speed along each coordinate. It is one number, one number for each
            variable, or a schedule.

    Example:
        >>> from swarmlab import Optimizer, SpeedLimit, functions
        >>> optimizer = Optimizer(functions.sphere.problem(), modifiers=[SpeedLimit(2)], seed=0)
        >>> result = optimizer.run(iterations=3)
        >>> max(abs(particle.velocity[0]) for particle in optimizer.swarm)
        2.0
    """

    name: ClassVar[str] = "speed limit"
    vmax: Speed | Coefficient = field()

    @vmax.validator
    def _check_vmax(self, attribute: object, value: object) -> None:
        if callable(value) or isinstance(value, Schedule):
            coefficient(self, attribute, value)
        else:
            speed(self, attribute, value)

    def adjust_velocity(self, velocity: Vector, particle: Particle, context: Context) -> Vector:
        vmax = self.vmax if isinstance(self.vmax, Iterable) else context.value(self.vmax)
        limits = per_coordinate(in_variable_order(vmax, context.problem), len(velocity))
        clamped = []
        for v_d, limit in zip(velocity, limits):
            if v_d > limit:
                clamped.append(limit)
            elif v_d < -limit:
                clamped.append(-limit)
            else:
                clamped.append(v_d)
        return Vector(clamped)


@define
class Craziness(Modifier):
    """Replace the velocity of a particle by a random one, with a small probability in each move.

    Use it if the swarm converges too early, or if all its particles move along one line. The idea
    is from Kennedy and Eberhart 1995. The two ways to draw the new velocity are our choice.

    Args:
        probability: The probability that a move is changed. Default: 0.05.
        vmax: If it is given, the new velocity is drawn from U(-vmax, vmax). Default: the velocity
            keeps its length, and only gets a random direction.
    """

    name: ClassVar[str] = "craziness"
    probability: Coefficient = field(default=0.05, validator=coefficient)
    vmax: Speed | None = field(default=None, validator=optional(speed))

    @probability.validator
    def _check_probability(self, _: object, value: object) -> None:
        if isinstance(value, int | float) and not 0 <= value <= 1:
            raise ValueError(f"probability must be from 0 to 1, not {value}.")

    def adjust_velocity(self, velocity: Vector, particle: Particle, context: Context) -> Vector:
        if context.rng.random() >= context.value(self.probability):
            return velocity
        if self.vmax is None:
            return velocity.norm() * random_direction(len(velocity), context.rng)
        vmax = in_variable_order(self.vmax, context.problem)
        return random_velocity(vmax, len(velocity), context.rng)


@define
class StepSize(Modifier):
    """Multiply the change of position by epsilon (Luke, Essentials of Metaheuristics).

        x <- x + epsilon v

    The velocity that the particle keeps for its next move does not change.

    Args:
        epsilon: The step size. Below 1, the particles move more slowly. Default: 1.0.
    """

    name: ClassVar[str] = "step size"
    epsilon: Coefficient = field(default=1.0, validator=coefficient)

    def adjust_step(self, step: Vector, particle: Particle, context: Context) -> Vector:
        return context.value(self.epsilon) * step


@define
class Bits(Modifier):
    """Set each coordinate to 0 or 1 at random. A higher velocity makes 1 more likely.

        x_d <- 1 if r < sigmoid(v_d), and otherwise 0

    Here r is a random number in [0, 1), and sigmoid(v) = 1 / (1 + exp(-v)). This is binary PSO
    (Kennedy and Eberhart 1997). Use it through `presets.binary`, for problems in which each
    variable is either 0 or 1.
    """

    name: ClassVar[str] = "coin toss"

    def adjust_step(self, step: Vector, particle: Particle, context: Context) -> Vector:
        (r,) = context.random_vectors(1)
        bits = Vector(1 if r_d < _sigmoid(v_d) else 0 for r_d, v_d in zip(r, step))
        return bits - particle.position  # This is the step that leads to the new bits.


def _sigmoid(v: float) -> float:
    """Return 1 / (1 + exp(-v)). It is written with tanh, which cannot overflow."""
    return (1 + tanh(v / 2)) / 2
