"""Test problems with several objectives, each of which knows its true front.

ZDT is from Zitzler, Deb and Thiele 2000, DTLZ from Deb, Thiele, Laumanns and Zitzler 2002, and TNK
from Tanaka et al. 1995. The first variables say where along the front a point lies, and the rest,
through g, how far from it. Those have their optimum on a wall or at the centre, and both flatter
PSO, so try the `shifted` forms too.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from math import atan2, cos, exp, inf, isqrt, pi, sin, sqrt
from typing import Any

from attrs import evolve, field, frozen

from ..checks import check_whole
from ..problem import Problem
from ..vector import Vector
from .problem import ParetoProblem

Point = Sequence[float]


@frozen
class Tradeoff:
    """A test problem. Call it like any objective, or ask it for a `problem` or its `front`."""

    name: str
    formula: Callable[[Point], tuple[float, ...]] = field(repr=False)
    dimensions: int  # the usual number
    objectives: int
    _front: Callable[[int], Iterator[Point]] = field(repr=False)
    _first: tuple[float, float] = field(default=(0.0, 1.0), repr=False)  # along the front
    _rest: tuple[float, float] = field(default=(0.0, 1.0), repr=False)
    _off_centre: tuple[float, float] | None = field(default=(-0.37, 0.63), repr=False)
    constraints: tuple[Callable[[Point], Any], ...] = field(default=(), repr=False)

    @property
    def __name__(self) -> str:
        return self.name

    def __call__(self, x: Point) -> tuple[float, ...]:
        return self.formula(x)

    def bounds(self, dimensions: int | None = None) -> list[tuple[float, float]]:
        """The usual box."""
        count = self.dimensions if dimensions is None else dimensions
        check_whole(f"The dimensions of {self.name}", count, self.objectives)
        if self.constraints and count != self.dimensions:
            raise ValueError(f"{self.name} needs dimensions={self.dimensions}, not {count}.")
        return [self._first] * (self.objectives - 1) + [self._rest] * (count - self.objectives + 1)

    def problem(self, dimensions: int | None = None, **settings: Any) -> ParetoProblem:
        """A `ParetoProblem` on the usual box."""
        usual = {"bounds": self.bounds(dimensions), "constraints": self.constraints}
        return ParetoProblem(self, **{**usual, "name": self.name, **settings})

    def shifted(self) -> Tradeoff:
        """The same front, in a box that has its optimum neither at the centre nor on a wall."""
        if self._off_centre is None:
            return self
        return evolve(self, name=f"shifted {self.name}", rest=self._off_centre, off_centre=None)

    def front(self, points: int = 1000) -> list[Vector]:
        """The costs of at most so many points, spread over the true front."""
        check_whole("points", points, 3)
        return list(_sampled(self._front, points))


def known_front(problem: Problem) -> Sequence[Vector]:
    """The true front, if the problem is a test problem whose front still counts."""
    test = problem.objective
    if not isinstance(test, Tradeoff) or problem.equalities or problem.dimensions < test.objectives:
        return ()
    box = problem._plain and list(zip(problem.low, problem.high)) == test.bounds(problem.dimensions)
    minimized = problem.maximize in (False, (False,) * test.objectives)
    return test.front() if box and minimized and problem.constraints == test.constraints else ()


@lru_cache(maxsize=32)
def _sampled(front: Callable[[int], Iterator[Point]], points: int) -> tuple[Vector, ...]:
    return tuple(map(Vector, front(points)))


def _undominated(curve: Callable[[float], Point | None], points: int) -> Iterator[Point]:
    """Evenly from the parts of curve(0) to curve(1) that no other part dominates."""
    kept: list[Point] = []
    for point in sorted(map(tuple, filter(None, (curve(i / 20_000) for i in range(20_001))))):
        if point[1] < (kept[-1][1] if kept else inf):
            kept.append(point)
    count = min(points, len(kept))
    return (kept[round(i * (len(kept) - 1) / (count - 1))] for i in range(count))


def _convex(f1: float, g: float) -> tuple[float, float]:
    return f1, g * (1 - sqrt(f1 / g))


def _concave(f1: float, g: float) -> tuple[float, float]:
    return f1, g * (1 - (f1 / g) ** 2)


def _broken(f1: float, g: float) -> tuple[float, float]:
    return f1, g * (1 - sqrt(f1 / g) - f1 / g * sin(10 * pi * f1))


def _mean(x: Point) -> float:
    return sum(map(abs, x[1:])) / (len(x) - 1)  # abs changes nothing in the usual box


def _zdt(shape: Callable[[float, float], tuple[float, float]], x: Point) -> tuple[float, float]:
    return shape(x[0], 1 + 9 * _mean(x))


def _zdt4(x: Point) -> tuple[float, float]:
    return _convex(x[0], 1 + sum([a * a + 10 * (1 - cos(4 * pi * a)) for a in x[1:]]))


def _zdt6(x: Point) -> tuple[float, float]:
    return _concave(1 - exp(-4 * x[0]) * sin(6 * pi * x[0]) ** 6, 1 + 9 * _mean(x) ** 0.25)


def _zdt_front(
    shape: Callable[[float, float], Point], least: float, points: int
) -> Iterator[Point]:
    return _undominated(lambda t: shape(least + t * (1 - least), 1.0), points)


def _dtlz1(x: Point) -> tuple[float, ...]:
    g = 100 * sum([1 + (a - 0.5) ** 2 - cos(20 * pi * (a - 0.5)) for a in x[2:]])
    return tuple((1 + g) / 2 * share for share in (x[0] * x[1], x[0] * (1 - x[1]), 1 - x[0]))


def _dtlz2(x: Point) -> tuple[float, ...]:
    g, a, b = sum([(c - 0.5) ** 2 for c in x[2:]]), pi * x[0] / 2, pi * x[1] / 2
    return tuple((1 + g) * share for share in (cos(a) * cos(b), cos(a) * sin(b), sin(a)))


def _triangle(points: int) -> Iterator[Vector]:
    """A grid on f1 + f2 + f3 = 1/2."""
    n = (isqrt(8 * points + 1) - 3) // 2
    return (Vector([i, j, n - i - j]) / (2 * n) for i in range(n + 1) for j in range(n + 1 - i))


def _octant(points: int) -> Iterator[Vector]:
    return (point / point.norm() for point in _triangle(points))


def _tnk_constraints(x: Point) -> tuple[float, float]:
    wavy = 1 + 0.1 * cos(16 * atan2(x[0], x[1])) - x[0] ** 2 - x[1] ** 2
    return wavy, (x[0] - 0.5) ** 2 + (x[1] - 0.5) ** 2 - 0.5


def _tnk_edge(t: float) -> Point | None:
    angle = t * pi / 2
    point = sqrt(1 + 0.1 * cos(16 * angle)) * Vector([sin(angle), cos(angle)])
    return point if _tnk_constraints(point)[1] <= 0 else None


zdt1 = Tradeoff("zdt1", partial(_zdt, _convex), 30, 2, partial(_zdt_front, _convex, 0))
zdt2 = Tradeoff("zdt2", partial(_zdt, _concave), 30, 2, partial(_zdt_front, _concave, 0))
zdt3 = Tradeoff("zdt3", partial(_zdt, _broken), 30, 2, partial(_zdt_front, _broken, 0))
zdt4 = evolve(zdt1, name="zdt4", formula=_zdt4, dimensions=10, rest=(-5, 5), off_centre=(-3.7, 6.3))
zdt6 = Tradeoff("zdt6", _zdt6, 10, 2, partial(_zdt_front, _concave, 0.2807753191))
dtlz1 = Tradeoff("dtlz1", _dtlz1, 7, 3, _triangle, off_centre=(0.13, 1.13))
dtlz2 = Tradeoff("dtlz2", _dtlz2, 12, 3, _octant, off_centre=(0.13, 1.13))
tnk = Tradeoff(
    "tnk",
    tuple,
    2,
    2,
    partial(_undominated, _tnk_edge),
    (0, pi),
    (0, pi),
    None,
    (_tnk_constraints,),
)

TRADEOFFS = {test.name: test for test in (zdt1, zdt2, zdt3, zdt4, zdt6, dtlz1, dtlz2, tnk)}
