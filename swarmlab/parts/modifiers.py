"""Adjustments to a move. Each shows up as a force of its own."""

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
    """v_d <- v_d, cut back to between -vmax and vmax (Kennedy and Eberhart 1995).

    Use it when nothing else damps the swarm. `vmax` is one number, one for each coordinate, or
    a schedule.
    """

    name: ClassVar[str] = "speed limit"
    vmax: Speed | Coefficient = field()

    @vmax.validator
    def _check(self, attribute: object, value: object) -> None:
        changes = callable(value) or isinstance(value, Schedule)
        (coefficient if changes else speed)(self, attribute, value)

    def adjust_velocity(self, velocity: Vector, particle: Particle, context: Context) -> Vector:
        vmax = self.vmax if isinstance(self.vmax, Iterable) else context.value(self.vmax)
        limits = per_coordinate(in_variable_order(vmax, context.problem), len(velocity))
        return Vector([m if v > m else -m if v < -m else v for v, m in zip(velocity, limits)])


@define
class Craziness(Modifier):
    """With some probability, v turns to a random direction and keeps its length.

    If `vmax` is given, v is drawn afresh from U(-vmax, vmax) instead. The idea is from Kennedy
    and Eberhart 1995, and the two modes are our choice. Use it to shake up a swarm that has
    flattened into a line or settled too soon.
    """

    name: ClassVar[str] = "craziness"
    probability: Coefficient = field(default=0.05, validator=coefficient)
    vmax: Speed | None = field(default=None, validator=optional(speed))

    @probability.validator
    def _check(self, _: object, value: object) -> None:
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
    """x <- x + epsilon v, while v itself is kept (Luke, Essentials of Metaheuristics).

    Use epsilon below 1 for a slower and more careful flight.
    """

    name: ClassVar[str] = "step size"
    epsilon: Coefficient = field(default=1.0, validator=coefficient)

    def adjust_step(self, step: Vector, particle: Particle, context: Context) -> Vector:
        return context.value(self.epsilon) * step


@define
class Bits(Modifier):
    """Binary PSO: x_d <- 1 if u < 1 / (1 + exp(-v_d)), else 0 (Kennedy and Eberhart 1997).

    Use it through `presets.binary`, for yes-or-no variables. The velocity sets the odds of a 1.
    """

    name: ClassVar[str] = "coin toss"

    def adjust_step(self, step: Vector, particle: Particle, context: Context) -> Vector:
        (u,) = context.random_vectors(1)
        odds = [(1 + tanh(v / 2)) / 2 for v in step]  # the logistic curve, without overflow
        return Vector(u_d < odds_d for u_d, odds_d in zip(u, odds)) - particle.position
