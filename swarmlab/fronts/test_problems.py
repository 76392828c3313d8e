"""These test problems have several objectives, and their true Pareto fronts are known.

One point dominates another if it is no worse in every objective, and better in at least one. The
Pareto front consists of the points that no other point dominates (the non-dominated points). The
costs are called f1, f2 and f3. A point is feasible if it satisfies all constraints.

The ZDT problems are from Zitzler, Deb and Thiele 2000, the DTLZ problems are from Deb, Thiele,
Laumanns and Zitzler 2002, and TNK is from Tanaka et al. 1995.

In ZDT and DTLZ, the first one or two variables set where along the front a point lies. They are
called position variables. The others are distance variables. They set how far the point is from the
front, through a function that the papers call g. This is not the g of the velocity equation.

The best value of a distance variable is on a bound or in the centre of its range. Both make a
problem easier for PSO, so try the `shifted` forms too.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from math import atan2, cos, exp, inf, isqrt, pi, sin, sqrt
from typing import Any

from attrs import evolve, field, frozen

from ..checks import check_whole
from ..problem import Log, Problem
from ..vector import Vector
from .problem import ParetoProblem

Point = Sequence[float]

_CURVE_STEPS = 20_000  # A curve is cut into this many steps, to find its non-dominated parts.
_ZDT6_LOWEST_F1 = 0.2807753191


@frozen
class Tradeoff:
    """A tradeoff is a test problem with several objectives. Call it with a point to get its costs.

    Args:
        name: The name that tables and figures show.
        formula: The function that returns the costs of a point, one for each objective.
        dimensions: The usual number of variables.
        objectives: The number of objectives.
        front: A function that takes a number, and yields the costs of at most that many points on
            the true Pareto front.
        first: The bounds of the first `objectives - 1` variables, which set the position along the
            front. Default: (0.0, 1.0).
        rest: The bounds of the other variables, which set the distance from the front.
            Default: (0.0, 1.0).
        off_centre: The bounds that `shifted` uses in place of `rest`, or None if the problem cannot
            be shifted. Default: (-0.37, 0.63).
        constraints: Functions whose values are at most 0 at a feasible point. Default: none.

    Example:
        >>> from swarmlab import functions
        >>> functions.zdt1([0.25, 0.0, 0.0])
        (0.25, 0.5)
    """

    name: str
    formula: Callable[[Point], tuple[float, ...]] = field(repr=False)
    dimensions: int
    objectives: int
    _front: Callable[[int], Iterator[Point]] = field(repr=False)
    _first: tuple[float, float] = field(default=(0.0, 1.0), repr=False)
    _rest: tuple[float, float] = field(default=(0.0, 1.0), repr=False)
    _off_centre: tuple[float, float] | None = field(default=(-0.37, 0.63), repr=False)
    constraints: tuple[Callable[[Point], Any], ...] = field(default=(), repr=False)

    @property
    def __name__(self) -> str:
        return self.name

    def __call__(self, x: Point) -> tuple[float, ...]:
        return self.formula(x)

    def bounds(self, dimensions: int | None = None) -> list[tuple[float, float]]:
        """Return the usual bounds, as a (low, high) pair for each variable.

        Args:
            dimensions: The number of variables. Default: the usual number for this problem.
        """
        count = self.dimensions if dimensions is None else dimensions
        check_whole(f"The dimensions of {self.name}", count, self.objectives)
        if self.constraints and count != self.dimensions:
            raise ValueError(f"{self.name} needs dimensions={self.dimensions}, not {count}.")
        position_variables = self.objectives - 1
        distance_variables = count - position_variables
        return [self._first] * position_variables + [self._rest] * distance_variables

    def problem(self, dimensions: int | None = None, **settings: Any) -> ParetoProblem:
        """Return a `ParetoProblem` with the usual bounds and constraints.

        Args:
            dimensions: The number of variables. Default: the usual number for this problem.
            **settings: Other arguments of `ParetoProblem`. They replace the usual ones.
        """
        usual: dict[str, Any] = {
            "bounds": self.bounds(dimensions),
            "constraints": self.constraints,
            "name": self.name,
        }
        return ParetoProblem(self, **(usual | settings))

    def shifted(self) -> Tradeoff:
        """Return the same problem, with the bounds of its distance variables moved.

        The best value of those variables is then neither on a bound nor in the centre of the range.

        The Pareto front stays the same. A problem that cannot be shifted, or is shifted already, is
        returned unchanged.
        """
        if self._off_centre is None:
            return self
        return evolve(self, name=f"shifted {self.name}", rest=self._off_centre, off_centre=None)

    def front(self, points: int = 1000) -> list[Vector]:
        """Return the costs of points that are spread over the true Pareto front.

        Args:
            points: The largest number of points to return. It must be 3 or more. Default: 1000.
        """
        check_whole("points", points, 3)
        return list(_cached_front(self._front, points))


def known_front(problem: Problem) -> Sequence[Vector]:
    """Return the costs of points on the true Pareto front, if `problem` is a test problem.

    Return an empty tuple for any other problem, and for a test problem whose variables, constraints
    or `maximize` have been changed.
    """
    test = problem.objective
    if not isinstance(test, Tradeoff) or problem.dimensions < test.objectives:
        return ()
    if problem.equalities or problem.constraints != test.constraints:
        return ()
    minimizes_all = problem.maximize in (False, (False,) * test.objectives)
    if minimizes_all and _has_usual_variables(problem, test):
        return test.front()
    return ()


def _has_usual_variables(problem: Problem, test: Tradeoff) -> bool:
    """Return whether all variables are unnamed real numbers with the test problem's own bounds."""
    has_fixed_dimensions = bool(test.constraints)
    if problem.names or (has_fixed_dimensions and problem.dimensions != test.dimensions):
        return False
    if any(variable.discrete or isinstance(variable, Log) for variable in problem.variables):
        return False
    return list(zip(problem.low, problem.high)) == test.bounds(problem.dimensions)


@lru_cache(maxsize=32)
def _cached_front(front: Callable[[int], Iterator[Point]], points: int) -> tuple[Vector, ...]:
    return tuple(Vector(costs) for costs in front(points))


def _front_of_curve(curve: Callable[[float], Point | None], points: int) -> Iterator[Point]:
    """Yield points that are evenly spread over the non-dominated parts of a curve.

    For t from 0 to 1, `curve(t)` returns two costs, or None where the curve is infeasible.
    """
    samples = []
    for i in range(_CURVE_STEPS + 1):
        costs = curve(i / _CURVE_STEPS)
        if costs is not None:
            samples.append(tuple(costs))

    # In order of rising f1, a point is non-dominated if its f2 is the lowest so far.
    non_dominated = []
    lowest_f2 = inf
    for f1, f2 in sorted(samples):
        if f2 < lowest_f2:
            non_dominated.append((f1, f2))
            lowest_f2 = f2

    count = min(points, len(non_dominated))
    last = len(non_dominated) - 1
    for i in range(count):
        yield non_dominated[round(i * last / (count - 1))]


# The ZDT problems. A shape returns the costs (f1, f2) from f1 and g. On the front, g is 1.


def _convex_shape(f1: float, g: float) -> tuple[float, float]:
    return f1, g * (1 - sqrt(f1 / g))


def _concave_shape(f1: float, g: float) -> tuple[float, float]:
    return f1, g * (1 - (f1 / g) ** 2)


def _disconnected_shape(f1: float, g: float) -> tuple[float, float]:
    return f1, g * (1 - sqrt(f1 / g) - f1 / g * sin(10 * pi * f1))


def _mean_distance(x: Point) -> float:
    """Return the mean absolute value of the distance variables, which are all except x[0]."""
    return sum([abs(x_d) for x_d in x[1:]]) / (len(x) - 1)


def _zdt1(x: Point) -> tuple[float, float]:
    g = 1 + 9 * _mean_distance(x)
    return _convex_shape(x[0], g)


def _zdt2(x: Point) -> tuple[float, float]:
    g = 1 + 9 * _mean_distance(x)
    return _concave_shape(x[0], g)


def _zdt3(x: Point) -> tuple[float, float]:
    g = 1 + 9 * _mean_distance(x)
    return _disconnected_shape(x[0], g)


def _zdt4(x: Point) -> tuple[float, float]:
    g = 1 + sum([x_d * x_d + 10 * (1 - cos(4 * pi * x_d)) for x_d in x[1:]])
    return _convex_shape(x[0], g)


def _zdt6(x: Point) -> tuple[float, float]:
    f1 = 1 - exp(-4 * x[0]) * sin(6 * pi * x[0]) ** 6
    g = 1 + 9 * _mean_distance(x) ** 0.25
    return _concave_shape(f1, g)


def _zdt_front(
    shape: Callable[[float, float], Point], points: int, lowest_f1: float = 0.0
) -> Iterator[Point]:
    def curve(t: float) -> Point:
        f1 = lowest_f1 + t * (1 - lowest_f1)
        return shape(f1, 1.0)

    return _front_of_curve(curve, points)


# The DTLZ problems, with three objectives. On the front, g is 0.


def _dtlz1(x: Point) -> tuple[float, ...]:
    g = 100 * sum([1 + (x_d - 0.5) ** 2 - cos(20 * pi * (x_d - 0.5)) for x_d in x[2:]])
    shares = (x[0] * x[1], x[0] * (1 - x[1]), 1 - x[0])  # They add up to 1.
    return tuple((1 + g) / 2 * share for share in shares)


def _dtlz2(x: Point) -> tuple[float, ...]:
    g = sum([(x_d - 0.5) ** 2 for x_d in x[2:]])
    latitude = pi * x[0] / 2
    longitude = pi * x[1] / 2
    on_sphere = (cos(latitude) * cos(longitude), cos(latitude) * sin(longitude), sin(latitude))
    return tuple((1 + g) * coordinate for coordinate in on_sphere)


def _dtlz1_front(points: int) -> Iterator[Vector]:
    """Yield the front of DTLZ1, as evenly spaced points on the triangle f1 + f2 + f3 = 1/2."""
    # With n steps along each side, the grid has (n + 1) (n + 2) / 2 points. This solves for n.
    n = (isqrt(8 * points + 1) - 3) // 2
    for i in range(n + 1):
        for j in range(n + 1 - i):
            yield Vector([i, j, n - i - j]) / (2 * n)


def _dtlz2_front(points: int) -> Iterator[Vector]:
    """Yield the front of DTLZ2, as points with f1^2 + f2^2 + f3^2 = 1 and no negative cost."""
    for point in _dtlz1_front(points):
        yield point / point.norm()


# The TNK problem. Its two costs are just its two variables, and the constraints shape the front.


def _tnk_constraints(x: Point) -> tuple[float, float]:
    outside_wavy_circle = 1 + 0.1 * cos(16 * atan2(x[0], x[1])) - x[0] ** 2 - x[1] ** 2
    inside_circle = (x[0] - 0.5) ** 2 + (x[1] - 0.5) ** 2 - 0.5
    return outside_wavy_circle, inside_circle


def _tnk_boundary(t: float) -> Point | None:
    """Return the point where TNK's first constraint is exactly 0, at the angle t * 90 degrees.

    The angle is measured from the x[1] axis. Return None if the point violates the second
    constraint.
    """
    angle = t * pi / 2
    radius = sqrt(1 + 0.1 * cos(16 * angle))
    point = radius * Vector([sin(angle), cos(angle)])
    _, second_constraint = _tnk_constraints(point)
    return point if second_constraint <= 0 else None


zdt1 = Tradeoff(
    "zdt1", _zdt1, dimensions=30, objectives=2, front=partial(_zdt_front, _convex_shape)
)
zdt2 = Tradeoff(
    "zdt2", _zdt2, dimensions=30, objectives=2, front=partial(_zdt_front, _concave_shape)
)
zdt3 = Tradeoff(
    "zdt3", _zdt3, dimensions=30, objectives=2, front=partial(_zdt_front, _disconnected_shape)
)
zdt4 = Tradeoff(
    "zdt4",
    _zdt4,
    dimensions=10,
    objectives=2,
    front=partial(_zdt_front, _convex_shape),
    rest=(-5, 5),
    off_centre=(-3.7, 6.3),
)
zdt6 = Tradeoff(
    "zdt6",
    _zdt6,
    dimensions=10,
    objectives=2,
    front=partial(_zdt_front, _concave_shape, lowest_f1=_ZDT6_LOWEST_F1),
)
dtlz1 = Tradeoff(
    "dtlz1", _dtlz1, dimensions=7, objectives=3, front=_dtlz1_front, off_centre=(0.13, 1.13)
)
dtlz2 = Tradeoff(
    "dtlz2", _dtlz2, dimensions=12, objectives=3, front=_dtlz2_front, off_centre=(0.13, 1.13)
)
tnk = Tradeoff(
    "tnk",
    tuple,
    dimensions=2,
    objectives=2,
    front=partial(_front_of_curve, _tnk_boundary),
    first=(0, pi),
    rest=(0, pi),
    off_centre=None,
    constraints=(_tnk_constraints,),
)

TRADEOFFS = {test.name: test for test in (zdt1, zdt2, zdt3, zdt4, zdt6, dtlz1, dtlz2, tnk)}
