"""Where the particles begin."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from random import Random
from typing import Any

from attrs import define

from ..hooks import find_hook, overrides
from ..problem import Problem
from ..problem.bounds import check_start, read_guesses
from ..settings import Part
from ..vector import Vector


@define(eq=False)
class Start(Part):
    """Start anywhere in the box, heading half way to another random point."""

    def position(self, problem: Problem, rng: Random) -> Vector:
        """The first position of one particle."""
        return problem.random_position(rng)

    def positions(self, count: int, problem: Problem, rng: Random) -> Sequence[Vector]:
        """The first positions of `count` particles. Override this to place them as a whole."""
        return [self.position(problem, rng) for _ in range(count)]

    def velocity(self, position: Vector, problem: Problem, rng: Random) -> Vector:
        """The first velocity of the particle at `position`."""
        return (problem.random_position(rng) - position) / 2


def first_states(
    start: Start, x0: Any, size: int, problem: Problem, rng: Random
) -> Iterator[tuple[Vector, Vector]]:
    """Each particle's x and v. Unless they are placed as a whole, x and v are drawn in turn."""
    placed = read_guesses(problem, x0, size)
    if overrides(start, Start, "positions") and len(placed) < size:
        placed.extend(find_hook(start, "positions")(size - len(placed), problem, rng))
        if len(placed) != size:
            raise ValueError(f"{type(start).__name__}.positions must return `count` positions.")
    for index in range(size):
        x = type(problem.low)(
            placed[index] if index < len(placed) else start.position(problem, rng)
        )
        check_start(problem, x, start)
        yield x, start.velocity(x, problem, rng)
