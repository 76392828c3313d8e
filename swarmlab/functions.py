"""This module holds test functions, whose usual bounds and whose optima are known.

>>> from swarmlab import functions
>>> problem = functions.rastrigin.problem(dimensions=5)
>>> harder = functions.rastrigin.shifted(seed=1).rotated(seed=1).problem(dimensions=5)

Most of them have their optimum in the centre of the search space. Several are also separable, which
means that each variable can be optimized on its own. Both make a problem easier for PSO. So try the
shifted and rotated forms before you trust a result.

A function is unimodal if it has one local minimum, and multimodal if it has several. To shift a
function means to move its optimum to another point.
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

_DEFAULT_DIMENSIONS = 2
_LARGEST_PLAIN_ROTATION = 500  # With more dimensions, plain Python would take minutes to make one.


@frozen
class Function:
    """A test function holds a formula, its usual bounds and its optimum.

    Call it with a point to get the cost of that point, as with any objective function.

    Args:
        name: The name that tables and figures show.
        formula: The function that returns the cost of a point.
        low: The usual lower bound of every variable.
        high: The usual upper bound of every variable.
        best_cost: The cost at the optimum. Default: 0.0.
        dimensions: The number of variables, if the formula needs a certain number. Default: any.
        maximize: Whether the optimum is a maximum. Default: False.
        optimum: The position of the optimum of the formula. A single value stands for all
            coordinates. Default: (0.0,).
        fewest: The smallest number of variables that the formula needs. Default: 1.
        shift: The point to which the optimum is moved, or the seed of a random point. `shifted`
            sets it. Default: no shift.
        rotation: The seed of a random rotation. `rotated` sets it. Default: no rotation.

    Example:
        >>> from swarmlab.functions import Function
        >>> manhattan = Function("manhattan", lambda x: sum(abs(a) for a in x), low=-10, high=10)
        >>> manhattan([3, -4])
        7
        >>> manhattan.shifted(to=[3, -4])([3, -4])
        0.0
        >>> manhattan.problem(dimensions=5).dimensions
        5
    """

    name: str
    formula: Callable[[Sequence[float]], float] = field(repr=False)
    low: float
    high: float
    best_cost: float = 0.0
    dimensions: int | None = None
    maximize: bool = False
    _optimum: tuple[float, ...] = field(default=(0.0,), repr=False)
    _fewest: int = field(default=1, repr=False)
    _shift: tuple[float, ...] | int | None = field(default=None, repr=False)
    _rotation: int | None = field(default=None, repr=False)
    # For each number of dimensions so far, the optimum after the shift and before it.
    _cached_optima: dict[int, tuple[Vector, Vector]] = field(
        factory=dict, init=False, eq=False, repr=False
    )

    @property
    def __name__(self) -> str:
        return self.name

    def __call__(self, x: Sequence[float]) -> float:
        if self.dimensions not in (None, len(x)) or len(x) < self._fewest:
            self._check_dimensions(len(x))  # This raises an error that explains the problem.
        if self._shift is None and self._rotation is None:
            return self.formula(x)
        point = self._transform(x)
        if self.formula in _BETTER_OUTSIDE_THE_BOUNDS:
            return self._cost_with_penalty(point)
        return self.formula(point)

    def bounds(self, dimensions: int | None = None) -> list[tuple[float, float]]:
        """Return the usual bounds, as a (low, high) pair for each variable.

        Args:
            dimensions: The number of variables. Default: the function's fixed number, if any, or 2.
        """
        return [(self.low, self.high)] * self._dimensions_or_default(dimensions)

    def best_position(self, dimensions: int | None = None) -> Vector:
        """Return the position of the optimum. If there are several optima, return one of them.

        Args:
            dimensions: The number of variables. Default: the function's fixed number, if any, or 2.
        """
        count = self._dimensions_or_default(dimensions)
        if self._shift is None:
            return self._unshifted_optimum(count)
        if isinstance(self._shift, int):
            return _random_optimum(self._shift, count, self.low, self.high)
        return Vector(self._shift)

    def problem(self, dimensions: int | None = None, **settings: Any) -> Problem:
        """Return a `Problem` with this function and its usual bounds.

        Args:
            dimensions: The number of variables. Default: the function's fixed number, if any, or 2.
            **settings: Other arguments of `Problem`. They replace the usual ones.
        """
        usual: dict[str, Any] = {
            "bounds": self.bounds(dimensions),
            "maximize": self.maximize,
            "name": self.name,
        }
        return Problem(self, **(usual | settings))

    def shifted(self, to: Sequence[float] | None = None, *, seed: int = 0) -> Function:
        """Return the same function, moved so that its optimum is at another point.

        Args:
            to: The new position of the optimum, within the bounds. Default: a random point.
            seed: The seed of that random point. Default: 0.
        """
        name = f"shifted {self.name}"
        if to is None:
            return evolve(self, name=name, shift=int(seed))
        point = tuple(Vector(to))
        if not all(self.low <= x_d <= self.high for x_d in point):
            raise ValueError(
                f"The point {point} is outside the bounds of {self.name}. Shift the optimum to a "
                f"point whose coordinates are from {self.low} to {self.high}."
            )
        self._check_dimensions(len(point))
        return evolve(self, name=name, shift=point, dimensions=len(point))

    def rotated(self, *, seed: int = 0) -> Function:
        """Return the same function, rotated at random around its optimum.

        Args:
            seed: The seed of the rotation. Default: 0.
        """
        return evolve(self, name=f"rotated {self.name}", rotation=seed)

    def _transform(self, x: Sequence[float]) -> Vector:
        """Apply the shift and the rotation to x, and return the point to put into the formula."""
        count = len(x)
        if count not in self._cached_optima:
            self._cached_optima[count] = (self.best_position(count), self._unshifted_optimum(count))
        shifted_optimum, unshifted_optimum = self._cached_optima[count]
        offset = Vector(x) - shifted_optimum
        if self._rotation is not None:
            offset = _rotate(offset, self._rotation)
        return offset + unshifted_optimum

    def _cost_with_penalty(self, point: Vector) -> float:
        """Return the cost of a point that may be outside the bounds.

        Take the cost of the nearest point within the bounds, and make it worse by the distance
        between the two points.
        """
        inside = Vector(min(max(x_d, self.low), self.high) for x_d in point)
        distance = (point - inside).norm()
        if self.maximize:
            return self.formula(inside) - distance
        return self.formula(inside) + distance

    def _unshifted_optimum(self, dimensions: int) -> Vector:
        repeats = dimensions // len(self._optimum)
        return Vector(self._optimum * repeats)

    def _dimensions_or_default(self, dimensions: int | None) -> int:
        if dimensions is None:
            return self.dimensions or _DEFAULT_DIMENSIONS
        self._check_dimensions(dimensions)
        return dimensions

    def _check_dimensions(self, dimensions: int) -> None:
        check_whole(f"The dimensions of {self.name}", dimensions, self._fewest)
        if self.dimensions not in (None, dimensions):
            raise ValueError(f"{self.name} needs dimensions={self.dimensions}, not {dimensions}.")


def known_best(problem: Problem) -> float | None:
    """Return the best possible cost of a problem whose objective is a test function.

    Return None for any other objective. Also return None if the problem has constraints, or if its
    `maximize` differs from that of the test function.
    """
    function = problem.objective
    if not isinstance(function, Function):
        return None
    if problem.constraints or problem.equalities or bool(problem.maximize) != function.maximize:
        return None
    return function.best_cost


@lru_cache(maxsize=64)
def _random_optimum(seed: int, dimensions: int, low: float, high: float) -> Vector:
    """Return a random point whose coordinates are in the middle 80% of the range low to high."""
    # The seed is a string, so that a swarm with the same seed does not start at the optimum.
    rng = Random(f"shift {seed}")
    return Vector(low + rng.uniform(0.1, 0.9) * (high - low) for _ in range(dimensions))


def _rotate(vector: Vector, seed: int) -> Vector:
    matrix = _rotation_matrix(seed, len(vector))
    if isinstance(matrix, list):
        return Vector([row @ vector for row in matrix])
    return Vector(matrix @ vector)


@lru_cache(maxsize=16)
def _rotation_matrix(seed: int, dimensions: int) -> Any:
    """Return a random rotation matrix, as a list of rows or, above 500 dimensions, a NumPy array.

    The rows start as random vectors. The Gram-Schmidt process then makes them perpendicular to each
    other, and gives each the length 1.
    """
    rng = Random(f"rotation {seed}")
    if dimensions > _LARGEST_PLAIN_ROTATION:
        return _rotation_matrix_by_numpy(rng, dimensions)
    rows: list[Vector] = []
    for _ in range(dimensions):
        row = Vector(rng.gauss(0, 1) for _ in range(dimensions))
        for earlier_row in rows:
            row -= (row @ earlier_row) * earlier_row
        rows.append(row / row.norm())
    return rows


def _rotation_matrix_by_numpy(rng: Random, dimensions: int) -> Any:
    """Return a random rotation matrix as a NumPy array, which is fast even in many dimensions.

    NumPy's QR decomposition makes random rows perpendicular to each other, and of length 1.
    """
    import numpy as np

    draws = np.fromiter((rng.gauss(0, 1) for _ in range(dimensions**2)), float)
    random_rows = draws.reshape(dimensions, dimensions)
    q, r = np.linalg.qr(random_rows.T)
    signs = np.sign(np.diag(r))  # The decomposition may have reversed some directions.
    return (q * signs).T


def _sphere(x: Sequence[float]) -> float:
    """Return the sum of the squares of x. This easiest test function is unimodal and separable."""
    return sum([x_d * x_d for x_d in x])


def _rosenbrock(x: Sequence[float]) -> float:
    """Return the Rosenbrock function at x. It has a narrow, curved valley, and is not separable."""
    return sum([100 * (x_next - x_d * x_d) ** 2 + (1 - x_d) ** 2 for x_d, x_next in pairwise(x)])


def _rastrigin(x: Sequence[float]) -> float:
    """Return the Rastrigin function at x. It is separable, with a regular grid of local minima."""
    return sum([x_d * x_d + 10 * (1 - cos(2 * pi * x_d)) for x_d in x])


def _ackley(x: Sequence[float]) -> float:
    """Return the Ackley function at x. It is multimodal, and almost flat far from the optimum."""
    root_mean_square = sqrt(_sphere(x) / len(x))
    mean_cosine = sum([cos(2 * pi * x_d) for x_d in x]) / len(x)
    return 20 * (1 - exp(-0.2 * root_mean_square)) + (e - exp(mean_cosine))


def _griewank(x: Sequence[float]) -> float:
    """Return the Griewank function at x. It has many shallow local minima, and is not separable."""
    product = prod([cos(x_d / sqrt(d)) for d, x_d in enumerate(x, start=1)])
    return _sphere(x) / 4000 + (1 - product)


def _schwefel(x: Sequence[float]) -> float:
    """Return the Schwefel function at x. It is separable, and its best minima are far apart."""
    return 418.9828872724338 * len(x) - sum([x_d * sin(sqrt(abs(x_d))) for x_d in x])


def _himmelblau(x: Sequence[float]) -> float:
    """Return the Himmelblau function of two variables. It has four equally good minima."""
    return (x[0] ** 2 + x[1] - 11) ** 2 + (x[0] + x[1] ** 2 - 7) ** 2


def _schaffer_f6(x: Sequence[float]) -> float:
    """Return Schaffer's F6 function of two variables. It has rings of local minima."""
    squared_radius = _sphere(x)
    return 0.5 + (sin(sqrt(squared_radius)) ** 2 - 0.5) / (1 + 0.001 * squared_radius) ** 2


def _wave(x: Sequence[float]) -> float:
    """Return 2 x sin(x^2) for one variable x. It has several local maxima, and is maximized."""
    return 2 * x[0] * sin(x[0] ** 2)


# Outside their bounds, these formulas have better values than at the stated optimum. A shift or a
# rotation would bring such points into the search space, so they get a penalty.
_BETTER_OUTSIDE_THE_BOUNDS = (_schwefel, _wave)

sphere = Function("sphere", _sphere, low=-100, high=100)
rosenbrock = Function("rosenbrock", _rosenbrock, low=-2.048, high=2.048, optimum=(1.0,), fewest=2)
rastrigin = Function("rastrigin", _rastrigin, low=-5.12, high=5.12)
ackley = Function("ackley", _ackley, low=-32.768, high=32.768)
griewank = Function("griewank", _griewank, low=-600, high=600)
schwefel = Function("schwefel", _schwefel, low=-500, high=500, optimum=(420.9687463599821,))
himmelblau = Function("himmelblau", _himmelblau, low=-5, high=5, dimensions=2, optimum=(3.0, 2.0))
schaffer_f6 = Function("schaffer_f6", _schaffer_f6, low=-100, high=100, dimensions=2)
wave = Function(
    "wave",
    _wave,
    low=-3,
    high=3,
    best_cost=5.61626236001401,
    dimensions=1,
    maximize=True,
    optimum=(2.813725765718153,),
)

ALL = {
    function.name: function
    for function in (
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
