"""Random velocities and directions, for several parts."""

from collections.abc import Iterable, Mapping, Sequence
from random import Random
from typing import Any

from swarmlab.checks import is_number
from swarmlab.problem import Problem, by_name
from swarmlab.vector import Vector

Speed = float | Sequence[float]


def speed(_: Any, field: Any, value: Any) -> None:
    """The validator of a `Speed`: one number, or one for each coordinate."""
    numbers = value if isinstance(value, Iterable) else [value]
    if isinstance(value, Mapping):
        numbers = value.values()
    if not all(is_number(number) and number >= 0 for number in numbers):
        raise ValueError(
            f"{field.name} must be a number, 0 or more, or one for each variable, not {value!r}."
        )


def in_variable_order(value: Speed, problem: Problem) -> Speed:
    """Match a dict or a pandas Series of speeds to the variables by name."""
    if isinstance(value, float | int | list | tuple | Vector):
        return value
    if isinstance(value, Mapping) and not problem.names:
        raise ValueError(f"The speed {value} has names, but the variables have none. Give a list.")
    return by_name(value, problem.names, "The speed")  # type: ignore[no-any-return]


def per_coordinate(value: Speed, dimensions: int) -> Sequence[float]:
    if not isinstance(value, Iterable):
        return [value] * dimensions
    if len(value) != dimensions:
        raise ValueError(
            f"The speed {value} has {len(value)} numbers for {dimensions} variables. "
            "Give one number, or one for each variable."
        )
    return value


def random_velocity(vmax: Speed, dimensions: int, rng: Random) -> Vector:
    return Vector(rng.uniform(-limit, limit) for limit in per_coordinate(vmax, dimensions))


def normal_vector(dimensions: int, rng: Random) -> Vector:
    return Vector(rng.gauss(0, 1) for _ in range(dimensions))


def random_direction(dimensions: int, rng: Random) -> Vector:
    """A unit vector. Normal coordinates favour no direction; uniform ones favour diagonals."""
    direction = normal_vector(dimensions, rng)
    return direction / direction.norm()
