"""Test functions that know their box and their optimum.

>>> problem = rastrigin.problem(dimensions=5)
>>> harder = rastrigin.shifted(seed=1).rotated(seed=1).problem(dimensions=5)

Most have their optimum at the centre of the box and their valleys along the axes. Both flatter
PSO, so try the shifted and rotated forms before you believe a result.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import pairwise
from math import cos, e, exp, pi, prod, sin, sqrt
from random import Random
from typing import Any

from attrs import evolve, field, frozen

from .checks import check_whole
from .fronts.test_problems import (
    TRADEOFFS,
    Tradeoff,
    dtlz1,
    dtlz2,
    tnk,
    zdt1,
    zdt2,
    zdt3,
    zdt4,
    zdt6,
)
from .problem import Problem
from .vector import Vector

__all__ = [
    "ALL",
    "TRADEOFFS",
    "Function",
    "Tradeoff",
    "ackley",
    "dtlz1",
    "dtlz2",
    "griewank",
    "himmelblau",
    "rastrigin",
    "rosenbrock",
    "schaffer_f6",
    "schwefel",
    "sphere",
    "tnk",
    "wave",
    "zdt1",
    "zdt2",
    "zdt3",
    "zdt4",
    "zdt6",
]


@frozen
class Function:
    """A test function. Call it like any objective, or ask it for a `problem`.

    Every variable lies from `low` to `high`, and `best_cost` is the cost at the optimum.
    `dimensions` is None if any number of variables will do.
    """

    name: str
    formula: Callable[[Sequence[float]], float] = field(repr=False)
    low: float
    high: float
    best_cost: float = 0.0
    dimensions: int | None = None
    maximize: bool = False
    _optimum: tuple[float, ...] = field(default=(0.0,), repr=False)  # one value stands for all
    _fewest: int = field(default=1, repr=False)
    _shift: tuple[float, ...] | int | None = field(default=None, repr=False)  # a point, or a seed
    _rotation: int | None = field(default=None, repr=False)  # a seed
    _optima: dict[int, tuple[Vector, Vector]] = field(
        factory=dict, init=False, eq=False, repr=False
    )

    @property
    def __name__(self) -> str:
        return self.name

    def __call__(self, x: Sequence[float]) -> float:
        if self.dimensions not in (None, len(x)) or len(x) < self._fewest:
            self._count(len(x))
        if self._shift is None and self._rotation is None:
            return self.formula(x)
        if len(x) not in self._optima:
            self._optima[len(x)] = self.best_position(len(x)), self._plain_optimum(len(x))
        moved, plain = self._optima[len(x)]
        offset = Vector(x) - moved
        if self._rotation is not None:
            rows = _rotation(self._rotation, len(x))
            offset = Vector([row @ offset for row in rows] if type(rows) is list else rows @ offset)
        point = offset + plain
        if self.formula not in _BETTER_OUTSIDE_THE_BOX:
            return self.formula(point)
        inside = Vector(min(max(z, self.low), self.high) for z in point)
        penalty = (point - inside).norm()
        return self.formula(inside) + (-penalty if self.maximize else penalty)

    def bounds(self, dimensions: int | None = None) -> list[tuple[float, float]]:
        """The usual box."""
        return [(self.low, self.high)] * self._count(dimensions)

    def best_position(self, dimensions: int | None = None) -> Vector:
        """Where the optimum is (one of them, if there are several)."""
        count = self._count(dimensions)
        if self._shift is None:
            return self._plain_optimum(count)
        if isinstance(self._shift, int):
            return _random_optimum(self._shift, count, self.low, self.high)
        return Vector(self._shift)

    def problem(self, dimensions: int | None = None, **settings: Any) -> Problem:
        """A `Problem` on the usual box, in two dimensions unless told otherwise."""
        usual = {"bounds": self.bounds(dimensions), "maximize": self.maximize, "name": self.name}
        return Problem(self, **{**usual, **settings})

    def shifted(self, to: Sequence[float] | None = None, *, seed: int = 0) -> Function:
        """The same landscape with its optimum moved `to` a point, or to a random one."""
        name = f"shifted {self.name}"
        if to is None:
            return evolve(self, name=name, shift=int(seed))
        point = tuple(Vector(to))
        if not all(self.low <= x <= self.high for x in point):
            raise ValueError(f"Shift the optimum to a point from {self.low} to {self.high}.")
        return evolve(self, name=name, shift=point, dimensions=self._count(len(point)))

    def rotated(self, *, seed: int = 0) -> Function:
        """The same landscape turned at random about its optimum."""
        return evolve(self, name=f"rotated {self.name}", rotation=seed)

    def _count(self, dimensions: int | None) -> int:
        if dimensions is None:
            return self.dimensions or 2
        check_whole(f"The dimensions of {self.name}", dimensions, self._fewest)
        if self.dimensions not in (None, dimensions):
            raise ValueError(f"{self.name} needs dimensions={self.dimensions}, not {dimensions}.")
        return dimensions

    def _plain_optimum(self, dimensions: int) -> Vector:
        return Vector(self._optimum * (dimensions // len(self._optimum)))


def known_best(problem: Problem) -> float | None:
    """The optimal cost, if the problem is a test function whose optimum still counts."""
    function = problem.objective
    if not isinstance(function, Function) or problem.constraints or problem.equalities:
        return None
    return function.best_cost if bool(problem.maximize) == function.maximize else None


@lru_cache(maxsize=64)
def _random_optimum(seed: int, dimensions: int, low: float, high: float) -> Vector:
    # Seeded by a string, so that a swarm with the same seed does not start on the optimum.
    rng = Random(f"shift {seed}")
    return Vector(low + rng.uniform(0.1, 0.9) * (high - low) for _ in range(dimensions))


@lru_cache(maxsize=16)
def _rotation(seed: int, dimensions: int) -> Any:
    """Random rows, made orthonormal by Gram-Schmidt."""
    rng = Random(f"rotation {seed}")
    if dimensions > 500:  # the same matrix, in a second and not in minutes
        import numpy as np

        draws = np.fromiter((rng.gauss(0, 1) for _ in range(dimensions**2)), float)
        q, r = np.linalg.qr(draws.reshape(dimensions, dimensions).T)
        return (q * np.sign(np.diag(r))).T
    rows: list[Vector] = []
    for _ in range(dimensions):
        row = Vector(rng.gauss(0, 1) for _ in range(dimensions))
        for earlier in rows:
            row -= (row @ earlier) * earlier
        rows.append(row / row.norm())
    return rows


def _sphere(x: Sequence[float]) -> float:
    return sum([a * a for a in x])


def _rosenbrock(x: Sequence[float]) -> float:
    return sum([100 * (b - a * a) ** 2 + (1 - a) ** 2 for a, b in pairwise(x)])


def _rastrigin(x: Sequence[float]) -> float:
    return sum([a * a + 10 * (1 - cos(2 * pi * a)) for a in x])


def _ackley(x: Sequence[float]) -> float:
    ripples = sum([cos(2 * pi * a) for a in x]) / len(x)
    return 20 * (1 - exp(-0.2 * sqrt(_sphere(x) / len(x)))) + (e - exp(ripples))


def _griewank(x: Sequence[float]) -> float:
    return _sphere(x) / 4000 + (1 - prod([cos(a / sqrt(i)) for i, a in enumerate(x, 1)]))


def _schwefel(x: Sequence[float]) -> float:
    return 418.9828872724338 * len(x) - sum([a * sin(sqrt(abs(a))) for a in x])


def _himmelblau(x: Sequence[float]) -> float:
    return (x[0] ** 2 + x[1] - 11) ** 2 + (x[0] + x[1] ** 2 - 7) ** 2


def _schaffer_f6(x: Sequence[float]) -> float:
    square = _sphere(x)
    return 0.5 + (sin(sqrt(square)) ** 2 - 0.5) / (1 + 0.001 * square) ** 2


def _wave(x: Sequence[float]) -> float:
    return 2 * x[0] * sin(x[0] ** 2)


# Shifting or turning these would bring better points into the box than the stated optimum.
_BETTER_OUTSIDE_THE_BOX = (_schwefel, _wave)

sphere = Function("sphere", _sphere, -100, 100)
rosenbrock = Function("rosenbrock", _rosenbrock, -2.048, 2.048, optimum=(1.0,), fewest=2)
rastrigin = Function("rastrigin", _rastrigin, -5.12, 5.12)
ackley = Function("ackley", _ackley, -32.768, 32.768)
griewank = Function("griewank", _griewank, -600, 600)
schwefel = Function("schwefel", _schwefel, -500, 500, optimum=(420.9687463599821,))
himmelblau = Function("himmelblau", _himmelblau, -5, 5, dimensions=2, optimum=(3.0, 2.0))
schaffer_f6 = Function("schaffer_f6", _schaffer_f6, -100, 100, dimensions=2)
wave = Function(
    "wave",
    _wave,
    -3,
    3,
    5.61626236001401,
    dimensions=1,
    maximize=True,
    optimum=(2.813725765718153,),
)

ALL = {
    f.name: f
    for f in (
        sphere,
        rosenbrock,
        rastrigin,
        ackley,
        griewank,
        schwefel,
        himmelblau,
        schaffer_f6,
        wave,
    )
}
