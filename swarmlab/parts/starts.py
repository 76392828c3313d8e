"""A start chooses the first position and the first velocity of each particle.

U(a, b) is a uniform random number between a and b. The bounds of a variable are low and high.
"""

from __future__ import annotations

from random import Random
from typing import Any

from attrs import define, field

from swarmlab.core import Start
from swarmlab.parts.draws import Speed, in_variable_order, random_velocity, speed
from swarmlab.problem import Problem, by_name
from swarmlab.vector import Vector


@define
class _StartWithSpeed(Start):
    """This base class gives each particle a random first velocity from U(-speed, speed)."""

    speed: Speed = field(default=1.0, validator=speed, kw_only=True)

    def velocity(self, position: Vector, problem: Problem, rng: Random) -> Vector:
        limits = in_variable_order(self.speed, problem)
        return random_velocity(limits, problem.dimensions, rng)


@define
class RandomStart(_StartWithSpeed):
    """Each particle starts at a random position, with a random velocity.

        x <- U(low, high)
        v <- U(-speed, speed)

    Args:
        region: A smaller region to start in, as (low, high) pairs. For a fair benchmark, choose a
            region that does not have the optimum at its centre. Default: the whole search space.
        speed: The largest first speed, as one number or one for each variable. Default: 1.0.
    """

    region: Any = field(default=None)

    @region.validator
    def _check_region(self, _: object, region: Any) -> None:
        if region is not None:
            Problem(None, region)  # This raises an error if the bounds are not valid.

    def position(self, problem: Problem, rng: Random) -> Vector:
        if self.region is None:
            return problem.random_position(rng)
        region = by_name(self.region, problem.names, "region")
        return Problem(None, region).random_position(rng)


@define
class PointStart(_StartWithSpeed):
    """All particles start at the same point, each with its own random velocity.

        x <- point
        v <- U(-speed, speed)

    Args:
        point: The starting point, with one value for each variable.
        speed: The largest first speed, as one number or one for each variable. Default: 1.0.
    """

    point: Any

    def position(self, problem: Problem, rng: Random) -> Vector:
        try:
            return problem.encode(self.point)
        except ValueError as error:
            raise ValueError(
                f"The start does not fit the bounds: {error}. Change one of them."
            ) from None


@define
class AimedStart(Start):
    """Each particle starts at a random position, with a velocity that leads to a random point.

    This is the start of Standard PSO 2011 (Clerc 2012). The position is x <- U(low, high), and the
    velocity is v <- U(low - x, high - x).
    """

    def velocity(self, position: Vector, problem: Problem, rng: Random) -> Vector:
        return problem.random_position(rng) - position


@define
class BitStart(_StartWithSpeed):
    """Each coordinate starts as 0 or 1, with equal probability. Binary PSO uses this start.

    Args:
        speed: The first velocity is drawn from U(-speed, speed). Give one number, or one for each
            variable. Default: 1.0.
    """

    def position(self, problem: Problem, rng: Random) -> Vector:
        return Vector(1 if rng.random() < 0.5 else 0 for _ in range(problem.dimensions))


@define
class LatinHypercube(Start):
    """Spread the first positions evenly over the range of each variable.

    For N particles, the range of each variable is cut into N equal intervals, and each interval
    gets exactly one particle. This is called Latin hypercube sampling (McKay, Beckman and Conover
    1979). Use it so that even a small swarm covers the range of each variable.
    """

    def positions(self, count: int, problem: Problem, rng: Random) -> list[Vector]:
        # For each coordinate, the numbers of the intervals are put in a random order.
        orders = [rng.sample(range(count), count) for _ in range(problem.dimensions)]
        widths = problem.high - problem.low
        positions = []
        for i in range(count):
            fractions = Vector(order[i] + rng.random() for order in orders) / count
            positions.append(problem.clip(problem.low + fractions * widths))
        return positions
