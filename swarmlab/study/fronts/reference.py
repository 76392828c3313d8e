"""Chooses the reference front and the reference point, with which all runs of a problem are judged.

The reference front is the best front that is known. IGD is the distance from it. The reference
point is bad in every objective, and the region whose volume is the hypervolume ends there.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from attrs import frozen

from ...advice import suggest
from ...checks import is_number
from ...fronts import Front
from ...fronts.front import read_cost_rows, true_front_of
from ...vector import Vector

# The default reference point has this value in every scaled objective. It is above 1, so that the
# two ends of a front add to the hypervolume too.
_SCALED_REFERENCE_POINT = 1.1


@frozen
class Reference:
    """Holds what the fronts of one problem are measured with. `Comparison.reference` returns it.

    All the values are in the problem's own units. If no front is known and no run has found a
    feasible point, they are all empty.

    Args:
        front: The costs of each point of the reference front.
        source: Where that front comes from: "true", "given" or "runs".
        point: The reference point of the hypervolume.
        best: For each objective, the value that is scaled to 0.
        worst: For each objective, the value that is scaled to 1.
    """

    front: list[Vector]
    source: str
    point: tuple[float, ...]
    best: tuple[float, ...]
    worst: tuple[float, ...]


@frozen
class GivenReference:
    """Holds the user's reference point and reference front for one problem. Each may be None."""

    point: Any = None
    front: Any = None

    def read(self, example: Front) -> tuple[tuple[float, ...], list[Vector]]:
        """Return the point and the front as numbers. One that was not given is empty.

        Raise an error if they do not have the same objectives as the front `example`.
        """
        point: tuple[float, ...] = ()
        front = []
        if self.point is not None:
            (row,) = read_cost_rows(example, "reference_point", [self.point])
            point = tuple(row)
        if self.front is not None:
            front = [Vector(row) for row in read_cost_rows(example, "reference_front", self.front)]
        return point, front


def given_references(point: Any, front: Any, names: Collection[str]) -> dict[str, GivenReference]:
    """Return the arguments `reference_point` and `reference_front` for each problem's name."""
    points = _for_each_problem("reference_point", point, names)
    fronts = _for_each_problem("reference_front", front, names)
    return {name: GivenReference(points.get(name), fronts.get(name)) for name in names}


def _for_each_problem(keyword: str, given: Any, names: Collection[str]) -> Mapping[str, Any]:
    # A dict of numbers, such as {"mass": 5, "price": 9}, is one point with named objectives.
    is_by_problem = isinstance(given, Mapping) and not any(map(is_number, given.values()))
    if not is_by_problem:
        return dict.fromkeys(names, given)
    for name in given:
        if name not in names:
            raise ValueError(
                f"{keyword} names {name!r}, which is not a problem. {suggest(str(name), names)}"
            )
    return dict(given)


def choose_reference(fronts: Sequence[Front], given: GivenReference) -> Reference:
    """Return the reference for a problem. `fronts` has the final front of every run on it."""
    example = max(fronts, key=len)
    if not example.costs:  # No cost was ever defined, so even their number is unknown.
        return Reference([], "runs", (), (), ())
    found: list[Vector] = []
    for front in fronts:
        if front.feasible:
            found += front.costs

    point, reference_front = given.read(example)
    if reference_front:
        source = "given"
    elif true_front_of(example):
        source = "true"
        reference_front = list(true_front_of(example))
    elif found:
        source = "runs"
        reference_front = _non_dominated(found, example.maximize)
    else:
        return Reference([], "runs", (), (), ())

    best, worst = _ends_of_the_scales(reference_front, found, example.maximize)
    if not point:
        point = tuple(best + _SCALED_REFERENCE_POINT * (worst - best))
    return Reference(reference_front, source, point, tuple(best), tuple(worst))


def _non_dominated(points: list[Vector], maximize: Sequence[bool]) -> list[Vector]:
    import moocore

    rows = sorted({tuple(point) for point in points})
    is_kept = moocore.is_nondominated(rows, maximise=list(maximize))
    return [Vector(row) for row, keep in zip(rows, is_kept) if keep]


def _ends_of_the_scales(
    reference_front: list[Vector], found: list[Vector], maximize: Sequence[bool]
) -> tuple[Vector, Vector]:
    """Return the best and the worst value of each objective on the reference front.

    The two must differ, because the scaling divides by their difference. If they are equal, the
    worst value that any run has `found` is used. If that is equal too, the difference is the size
    of the best value, and at least 1.
    """
    bests = []
    worsts = []
    for i, is_maximized in enumerate(maximize):
        sign = -1 if is_maximized else 1  # After multiplying by it, lower is better.
        values = [sign * point[i] for point in reference_front]
        best = min(values)
        worst = max(values)
        if worst == best:
            worst = max([best, *(sign * point[i] for point in found)])
        if worst == best:
            worst = best + max(1.0, abs(best))
        bests.append(sign * best)
        worsts.append(sign * worst)
    return Vector(bests), Vector(worsts)
