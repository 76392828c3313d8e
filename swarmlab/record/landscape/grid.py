"""Evaluates the objective on a grid of points, for the background of a figure.

The objective is the function that is optimized, and a cost is its value at one point. A point is
feasible if it satisfies the constraints.
"""

from __future__ import annotations

from itertools import product
from math import nan

from attrs import frozen

from ...problem import Problem, has_inequalities
from ...vector import Vector
from .sampler import Sample, Sampler

# The samples per axis for a line and for a plane, from the coarsest grid to the full one. Each grid
# is a part of the full one, so no point is evaluated twice.
_GRID_SIZES = {1: (11, 21, 41, 121, 601), 2: (11, 21, 41, 61, 121)}

Numbers = tuple[float, ...]


@frozen(cache_hash=True)
class Landscape:
    """Holds the costs on a grid, which lies on a line or a plane through the search space.

    Attributes:
        coordinates: The one or two coordinates that vary.
        through: The fixed values of all the other coordinates.
        grid: The sampled values of each coordinate that varies.
        costs: The cost at each point of the grid. The first coordinate changes fastest.
        violations: The largest value of an inequality constraint at each point. It is negative
            inside the feasible region. It is None if there are no such constraints.
        equalities: For each equality constraint, its value at each point.
        is_noisy: Whether each cost contains a random error.
    """

    coordinates: tuple[int, ...]
    through: Numbers
    grid: tuple[Numbers, ...]
    costs: Numbers
    violations: Numbers | None
    equalities: tuple[Numbers, ...] = ()
    is_noisy: bool = False

    @property
    def is_coarse(self) -> bool:
        """Whether the grid has fewer points than usual, because the objective is slow."""
        return len(self.grid[0]) < _GRID_SIZES[len(self.grid)][-1]


def fewest_samples(axis_count: int) -> int:
    """Return the number of points in the coarsest grid with one or two axes."""
    return int(_GRID_SIZES[axis_count][0] ** axis_count)


def most_samples(axis_count: int) -> int:
    """Return the number of points in the full grid with one or two axes."""
    return int(_GRID_SIZES[axis_count][-1] ** axis_count)


def sample(
    problem: Problem, coordinates: tuple[int, ...], through: Vector, sampler: Sampler
) -> Landscape | None:
    """Return the landscape on the finest grid for which the sampler has time, or None.

    The one or two `coordinates` go from their lower to their upper bounds. Every other coordinate
    keeps the value that it has in the point `through`.
    """
    sizes = _GRID_SIZES[len(coordinates)]
    full_grid = [_evenly_spaced(problem.low[d], problem.high[d], sizes[-1]) for d in coordinates]
    known: dict[Numbers, Sample] = {}
    landscape = None
    for size in sizes:
        step = (sizes[-1] - 1) // (size - 1)
        grid = tuple(line[::step] for line in full_grid)
        # `product` changes its last argument fastest, and we want that for the first coordinate.
        nodes = [node[::-1] for node in product(*reversed(grid))]
        new_nodes = [node for node in nodes if node not in known]
        new_samples = sampler.take([_point_at(node, coordinates, through) for node in new_nodes])
        if new_samples is None:
            break
        known.update(zip(new_nodes, new_samples))
        samples = [known[node] for node in nodes]
        landscape = Landscape(
            coordinates,
            other_coordinates(through, coordinates),
            grid,
            costs=tuple(each.cost for each in samples),
            violations=tuple(each.inequality for each in samples)
            if has_inequalities(sampler.problem)
            else None,
            equalities=_values_by_equality(samples),
        )
    return landscape


def other_coordinates(point: Vector, coordinates: tuple[int, ...]) -> Numbers:
    """Return the values of the point, without those at the indices in `coordinates`.

    For example, the point (5, 6, 7) and the coordinates (0, 2) give (6,).
    """
    return tuple(value for d, value in enumerate(point) if d not in coordinates)


def _evenly_spaced(low: float, high: float, count: int) -> Numbers:
    # Without `min`, a rounding error could put the last value outside the bounds.
    return tuple(min(high, low + (high - low) * i / (count - 1)) for i in range(count))


def _point_at(node: Numbers, coordinates: tuple[int, ...], through: Vector) -> Vector:
    point = list(through)
    for d, value in zip(coordinates, node):
        point[d] = value
    return Vector(point)


def _values_by_equality(samples: list[Sample]) -> tuple[Numbers, ...]:
    lengths = [len(each.equalities) for each in samples if each.equalities]
    equalities = []
    for i in range(min(lengths, default=0)):
        equalities.append(tuple(each.equalities[i] if each.equalities else nan for each in samples))
    return tuple(equalities)
