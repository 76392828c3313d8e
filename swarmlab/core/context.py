"""What a particle knows when it moves."""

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
    """All that a rule may read for one move of one particle."""

    _guide: Vector
    _informants: Sequence[int]
    swarm: Swarm = field(repr=False)
    rule: VelocityRule = field(repr=False)
    modifiers: Sequence[Modifier] = field(repr=False)
    _progress: float | None
    _rests: bool = field(default=False, init=False, repr=False)  # the rule gave no forces
    _draws: tuple[Vector, ...] = field(default=(), init=False, repr=False)  # for History
    _guide_was_read: bool = field(default=False, init=False, repr=False)
    _neighbours_were_read: bool = field(default=False, init=False, repr=False)

    @property
    def guide(self) -> Vector:
        """The best position known to the particle's neighbours."""
        self._guide_was_read = True
        return self._guide

    @guide.setter
    def guide(self, position: Vector) -> None:
        self._guide = position

    @property
    def neighbours(self) -> list[Particle]:
        """The particles that inform this one."""
        self._neighbours_were_read = True
        return [self.swarm[index] for index in self._informants]

    @property
    def problem(self) -> Problem:
        """The problem being solved."""
        return self.swarm.problem

    @property
    def rng(self) -> Random:
        """The run's random generator. Draw from it alone, so that a seed repeats the run."""
        return self.swarm.rng

    @property
    def iteration(self) -> int:
        """The iteration under way. The first move is iteration 1."""
        return self.swarm.iteration

    @property
    def progress(self) -> float:
        """How much of the budget is used: 0 at the first move and 1 at the last."""
        return self.swarm.progress if self._progress is None else self._progress

    def random_vectors(self, count: int, per_coordinate: bool = True) -> tuple[Vector, ...]:
        """Vectors of random numbers in [0, 1), drawn in the order r1[0], r2[0], r1[1], ...

        With `per_coordinate=False` each vector repeats a single random number.
        """
        rng, problem = self.swarm.rng, self.swarm.problem
        if per_coordinate:
            vectors = problem.low._random(rng, count)
        else:
            vectors = tuple(Vector([rng.random()] * problem.dimensions) for _ in range(count))
        self._draws += vectors
        return vectors

    def value(self, coefficient: Coefficient) -> float:
        """What a number, a `Schedule` or a function of progress stands for in this move."""
        if isinstance(coefficient, Schedule):
            return coefficient.value(self)
        return float(coefficient(self.progress) if callable(coefficient) else coefficient)

    def values(self, *coefficients: Any) -> Sequence[float]:
        """The `value` of each coefficient."""
        for coefficient in coefficients:
            if type(coefficient) is not float:
                return [self.value(each) for each in coefficients]
        return coefficients
