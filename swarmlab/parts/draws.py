"""These helpers check speed settings and draw random vectors. Several parts share them.

A speed is a setting such as vmax. It is one number for all coordinates, or one number for each.
U(a, b) is a uniform random number between a and b.
"""

from collections.abc import Iterable, Mapping, Sequence
from random import Random
from typing import Any

from swarmlab.checks import is_number
from swarmlab.problem import Problem, by_name
from swarmlab.vector import Vector

# A speed is one number for all coordinates, or one number for each coordinate.
Speed = float | Sequence[float]


def speed(_: Any, field: Any, value: Any) -> None:
    """Raise an error unless the setting `value` is a number >= 0, or a collection of such numbers.

    Use this function as `field(validator=speed)` in an attrs class.
    """
    numbers: Iterable[Any]
    if isinstance(value, Mapping):
        numbers = value.values()
    elif isinstance(value, Iterable):
        numbers = value
    else:
        numbers = [value]
    if not all(is_number(number) and number >= 0 for number in numbers):
        raise ValueError(
            f"{field.name} must be a number that is 0 or more, or a list with one such number for "
            f"each variable, not {value!r}."
        )


def in_variable_order(value: Speed, problem: Problem) -> Speed:
    """Return the speeds in the order of the problem's variables, if they are given by name.

    For the variables a and b, {"b": 2, "a": 1} gives the speeds 1 and 2. A pandas Series works in
    the same way. A number or a list is returned unchanged.
    """
    if isinstance(value, float | int | list | tuple | Vector):
        return value
    if isinstance(value, Mapping) and not problem.names:
        raise ValueError(f"The speed {value} has names, but the variables have none. Give a list.")
    return by_name(value, problem.names, "The speed")  # type: ignore[no-any-return]


def per_coordinate(value: Speed, dimensions: int) -> Sequence[float]:
    """Return one speed for each coordinate. A single number is repeated."""
    if not isinstance(value, Iterable):
        return [value] * dimensions
    if len(value) != dimensions:
        raise ValueError(
            f"The speed {value} has {len(value)} numbers for {dimensions} variables. "
            "Give one number, or one for each variable."
        )
    return value


def random_velocity(vmax: Speed, dimensions: int, rng: Random) -> Vector:
    """Return a velocity in which each coordinate is a random number from U(-vmax, vmax)."""
    limits = per_coordinate(vmax, dimensions)
    return Vector(rng.uniform(-limit, limit) for limit in limits)


def normal_vector(dimensions: int, rng: Random) -> Vector:
    """Return a vector of normal random numbers, with mean 0 and standard deviation 1."""
    return Vector(rng.gauss(0, 1) for _ in range(dimensions))


def random_direction(dimensions: int, rng: Random) -> Vector:
    """Return a random vector of length 1. All directions are equally likely."""
    # Uniform coordinates would not do, because they make the diagonal directions more likely.
    direction = normal_vector(dimensions, rng)
    return direction / direction.norm()
