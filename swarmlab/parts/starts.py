"""Other ways to begin."""

from __future__ import annotations

from random import Random
from typing import Any

from attrs import define, field

from swarmlab.core import Start
from swarmlab.parts.draws import Speed, in_variable_order, random_velocity, speed
from swarmlab.problem import Problem, by_name
from swarmlab.vector import Vector


@define
class _WithSpeed(Start):
    speed: Speed = field(default=1.0, validator=speed, kw_only=True)

    def velocity(self, position: Vector, problem: Problem, rng: Random) -> Vector:
        return random_velocity(in_variable_order(self.speed, problem), problem.dimensions, rng)


@define
class RandomStart(_WithSpeed):
    """x = U(low, high) and v = U(-speed, speed).

    `region` is a smaller box to start in, as (low, high) pairs. Use one that leaves the optimum
    off centre, to keep a benchmark honest.
    """

    region: Any = field(default=None)

    @region.validator
    def _check(self, _: object, region: Any) -> None:
        if region is not None:
            Problem(None, region)  # raises if these are no bounds

    def position(self, problem: Problem, rng: Random) -> Vector:
        if self.region is None:
            return problem.random_position(rng)
        region = by_name(self.region, problem.names, "region")
        return Problem(None, region).random_position(rng)


@define
class PointStart(_WithSpeed):
    """Every particle begins at `point`, with v = U(-speed, speed), as in the classic tutorial."""

    point: Any

    def position(self, problem: Problem, rng: Random) -> Vector:
        try:
            return problem.encode(self.point)
        except ValueError as error:
            raise ValueError(f"The start does not fit the bounds: {error}.") from None


@define
class AimedStart(Start):
    """x = U(low, high) and v = U(low - x, high - x), as in Standard PSO 2011 (Clerc 2012)."""

    def velocity(self, position: Vector, problem: Problem, rng: Random) -> Vector:
        return problem.random_position(rng) - position


@define
class BitStart(_WithSpeed):
    """Each coordinate is 0 or 1 with equal odds, and v = U(-speed, speed). For binary PSO."""

    def position(self, problem: Problem, rng: Random) -> Vector:
        return Vector(rng.random() < 0.5 for _ in range(problem.dimensions))


@define
class LatinHypercube(Start):
    """Cut each variable's range into one cell for each particle, and put one in every cell.

    From McKay, Beckman and Conover 1979. Use it so that a small swarm leaves no range unvisited.
    """

    def positions(self, count: int, problem: Problem, rng: Random) -> list[Vector]:
        cells = zip(*(rng.sample(range(count), count) for _ in range(problem.dimensions)))
        shares = (Vector(cell + rng.random() for cell in own) / count for own in cells)
        return [problem.clip(problem.low + s * (problem.high - problem.low)) for s in shares]
