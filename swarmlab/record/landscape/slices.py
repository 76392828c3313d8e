"""Evaluates the objective along each variable, while the others keep their values at one point.

Such a line through the search space is a slice. A `Permutation` has no line, so its slice holds the
orders in which two neighbouring items have changed places.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import inf, isnan
from typing import NamedTuple

from ...problem import Permutation, Problem, has_inequalities
from ...vector import Vector
from .sampler import Sample, Sampler

# The most points in one slice, from the coarsest attempt to the full one.
SLICE_SIZES = (5, 9, 41, 201)


class SlicePoint(NamedTuple):
    coordinate: float  # For a permutation, it is the first of the two swapped places, from 1.
    cost: float
    violation: float  # It is above 0 if the point is not feasible.
    breaks_equality: bool = False


def slice_coordinates(problem: Problem, index: int, size: int) -> list[float]:
    """Return at most `size` evenly spaced coordinates of the variable with this index."""
    variable = problem.variables[index]
    low, high = variable.span
    shares = [i / (size - 1) for i in range(size)]
    if not variable.discrete:
        return sorted({min(high, low + (high - low) * share) for share in shares})
    if isinstance(variable, Permutation):
        first = 1
        last = len(variable.items) - 1
    else:
        first = round(low + 0.5)
        last = round(high - 0.5)
    if last - first < size:
        return list(range(first, last + 1))
    return [first + round((last - first) * share) for share in shares]


def sample_count(problem: Problem, indices: Sequence[int], size: int) -> int:
    """Return the number of points in the slices of these variables, with at most `size` in each."""
    return sum(len(slice_coordinates(problem, index, size)) for index in indices)


def sample_slices(
    problem: Problem, indices: Sequence[int], through: Vector, sampler: Sampler, tolerance: float
) -> dict[int, list[SlicePoint]]:
    """Return a dict from the index of each variable to the points of its slice.

    The slices are as fine as the time of the sampler allows, so they may be empty.
    """
    known: dict[tuple[int, float], Sample] = {}
    slices: dict[int, list[SlicePoint]] = {index: [] for index in indices}
    for size in SLICE_SIZES:
        keys = [(i, x) for i in indices for x in slice_coordinates(problem, i, size)]
        new_keys = [key for key in keys if key not in known]
        samples = sampler.take([_changed(problem, through, *key) for key in new_keys])
        if samples is None:
            break
        known.update(zip(new_keys, samples))
        slices = {index: [] for index in indices}
        for index, x in keys:
            sample = known[index, x]
            violation = _violation(problem, sample, tolerance)
            breaks_equality = any(abs(h) > problem.tolerance for h in sample.equalities)
            slices[index].append(SlicePoint(x, sample.cost, violation, breaks_equality))
    return slices


def _changed(problem: Problem, point: Vector, index: int, coordinate: float) -> Vector:
    """Return `point` with one variable changed."""
    variable = problem.variables[index]
    place = problem.places[index]
    coordinates = list(point)
    if isinstance(variable, Permutation):
        order = list(variable.index(point[place]))
        first = int(coordinate) - 1
        order[first : first + 2] = order[first + 1], order[first]
        coordinates[place] = variable.keys(order)
    else:
        coordinates[place] = coordinate
    return Vector(coordinates)


def _violation(problem: Problem, sample: Sample, tolerance: float) -> float:
    values = [abs(h) - tolerance for h in sample.equalities]
    if has_inequalities(problem):
        values.append(sample.inequality)
    has_failed = any(map(isnan, values)) or (problem.equalities and not sample.equalities)
    return inf if has_failed else max(values, default=0.0)
