"""What a particle knows when it moves. The velocity equation, or rule, reads it from a `Context`.

A coefficient, such as w, is either a number or something that changes during the run: a `Schedule`
object, or a function of the progress from 0 to 1.
"""

from __future__ import annotations

from collections.abc import Sequence
from random import Random
from typing import TYPE_CHECKING, Any

from attrs import define, field, setters

from ..problem import Problem
from ..vector import Vector
from .schedule import Coefficient, Schedule

if TYPE_CHECKING:
    from .motion import Modifier
    from .particle import Particle
    from .rule import VelocityRule
    from .swarm import Swarm


@define(eq=False, on_setattr=setters.NO_OP)
class Context:
    """Everything that a rule may read for one move of one particle. The optimizer makes it.

    Args:
        guide: The position g that the particle is pulled towards.
        informants: The indices of the particle's neighbours.
        swarm: The swarm.
        rule: The velocity rule.
        modifiers: The modifiers that adjust the move.
        progress: How far the run has come, from 0 to 1. With None, the swarm is asked for it.
    """

    _guide: Vector
    _informants: Sequence[int]
    swarm: Swarm = field(repr=False)
    rule: VelocityRule = field(repr=False)
    modifiers: Sequence[Modifier] = field(repr=False)
    _progress: float | None
    # A history records the random vectors. The two flags show whether the topology was used.
    _random_vectors: tuple[Vector, ...] = field(default=(), init=False, repr=False)
    _guide_was_read: bool = field(default=False, init=False, repr=False)
    _neighbours_were_read: bool = field(default=False, init=False, repr=False)

    @property
    def guide(self) -> Vector:
        """The position g, which is the best personal best among the particle's neighbours."""
        self._guide_was_read = True
        return self._guide

    @guide.setter
    def guide(self, position: Vector) -> None:
        self._guide = position

    @property
    def neighbours(self) -> list[Particle]:
        """The particles that this particle learns from. The list usually includes itself."""
        self._neighbours_were_read = True
        return [self.swarm[index] for index in self._informants]

    @property
    def problem(self) -> Problem:
        """The problem that is being solved."""
        return self.swarm.problem

    @property
    def rng(self) -> Random:
        """The random generator of the run. Use no other, or a seed will not repeat the run."""
        return self.swarm.rng

    @property
    def iteration(self) -> int:
        """The number of the current iteration. The first move is in iteration 1."""
        return self.swarm.iteration

    @property
    def progress(self) -> float:
        """How far the run has come, from 0 at the first move to 1 at the last one."""
        if self._progress is None:
            return self.swarm.progress
        return self._progress

    def random_vectors(self, count: int, per_coordinate: bool = True) -> tuple[Vector, ...]:
        """Return vectors of random numbers from 0 to 1, such as r1 and r2.

        The numbers are drawn in the order r1[0], r2[0], r1[1], r2[1], and so on.

        Args:
            count: The number of vectors.
            per_coordinate: If False, each vector repeats a single random number. Default: True.
        """
        rng = self.swarm.rng
        problem = self.swarm.problem
        if per_coordinate:
            vectors = problem.low._random(rng, count)
        else:
            vectors = tuple(Vector([rng.random()] * problem.dimensions) for _ in range(count))
        self._random_vectors += vectors
        return vectors

    def value(self, coefficient: Coefficient) -> float:
        """Return the number that a coefficient stands for in this move.

        Args:
            coefficient: A number, a `Schedule`, or a function of the progress of the run.
        """
        if isinstance(coefficient, Schedule):
            return coefficient.value(self)
        if callable(coefficient):
            return float(coefficient(self.progress))
        return float(coefficient)

    def values(self, *coefficients: Any) -> Sequence[float]:
        """Return the numbers that several coefficients, such as w, c1 and c2, have in this move.

        Args:
            coefficients: Numbers, schedules, or functions of the progress of the run.
        """
        for coefficient in coefficients:
            if type(coefficient) is not float:
                return [self.value(each) for each in coefficients]
        return coefficients  # They are all plain numbers, which is the usual case.


def inputs_of_move(context: Context) -> tuple[Vector, Sequence[int], tuple[Vector, ...]]:
    """Return the guide, the indices of the neighbours, and the random vectors of a move."""
    return context._guide, context._informants, context._random_vectors


def what_was_read(context: Context) -> tuple[bool, bool]:
    """Return whether the rule has read `context.guide`, and whether `context.neighbours`."""
    return context._guide_was_read, context._neighbours_were_read
