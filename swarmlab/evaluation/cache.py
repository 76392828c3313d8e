"""Remembers the costs of the points that have been evaluated, so that they can be reused.

A trial is a point together with its cost. An objective function is noisy if it can give different
costs at the same point, and then its costs must not be reused.
"""

from __future__ import annotations

import marshal
from math import isclose, isnan
from typing import Any

from ..problem import Problem, Trial, digest
from ..problem.answers import Details
from ..vector import Vector

_REPEATS = 3  # How many points a checked cache has evaluated twice before it is trusted.


class Cache:
    """Stores the trial of each evaluated point, so that the point need not be evaluated again.

    If `is_checked` is true, the first three points that come up again are evaluated again, as a
    test for noise. If a cost then differs, `disagreement` holds a message for the user. Each point
    needs about 40 bytes, however many variables it has.
    """

    def __init__(self, problem: Problem, is_checked: bool) -> None:
        self._problem = problem
        self._point_count = problem.size
        self._count = 0
        self._repeats_left = _REPEATS if is_checked else 0
        self.disagreement: str | None = None
        # A bucket holds one entry after another, each a digest and then the packed numbers. A dict
        # with an entry for each point would need five times the memory.
        self._buckets: dict[int, bytearray] = {}

    @property
    def is_complete(self) -> bool:
        """Whether every possible point is stored, and any test for noise has been passed."""
        is_trusted = self._repeats_left == 0 and self.disagreement is None
        return is_trusted and self._count >= self._point_count

    def get(self, position: Vector) -> Trial | None:
        """Return the stored trial, or None if the point has to be evaluated."""
        if self._repeats_left:
            return None
        return self._find(digest(self._problem, position), position)

    def put(self, trial: Trial) -> None:
        key = digest(self._problem, trial.position)
        earlier = self._find(key, trial.position)
        if earlier is None:
            cost: Any = list(trial.cost) if isinstance(trial.cost, Vector) else float(trial.cost)
            details = tuple(trial.details) if trial.details else None
            numbers = (cost, float(trial.violation), trial.residuals, trial.error, details)
            self._bucket(key).extend(key + marshal.dumps(numbers))
            self._count += 1
        elif self._repeats_left:
            self._repeats_left -= 1
            self._compare(earlier, trial)

    def missing(self, positions: list[Vector]) -> list[Vector]:
        """Return those of the positions that will need an evaluation, if they come in this order.

        A point that is stored, or is earlier in the list, is left out unless the test for noise
        needs it.
        """
        missing = []
        new_keys = set()
        repeats_left = self._repeats_left
        for position in positions:
            key = digest(self._problem, position)
            if key not in new_keys and key not in self._bucket(key):
                new_keys.add(key)
                missing.append(position)
            elif repeats_left:
                repeats_left -= 1
                missing.append(position)
        return missing

    def _bucket(self, key: bytes) -> bytearray:
        number = 4 * key[0] + key[1] % 4  # One of 1,024.
        return self._buckets.setdefault(number, bytearray())

    def _find(self, key: bytes, position: Vector) -> Trial | None:
        bucket = self._bucket(key)
        start = bucket.find(key)
        if start < 0:
            return None
        # marshal reads one value, and ignores the entries after it.
        cost, violation, residuals, error, details = marshal.loads(bucket[start + len(key) :])
        if isinstance(cost, list):
            cost = Vector(cost)
        return Trial(position, cost, violation, residuals, error, details and Details(*details))

    def _compare(self, first: Trial, second: Trial) -> None:
        if self.disagreement:
            return
        if not _is_same(first.cost, second.cost):
            difference = f"The objective gave {first.cost:.6g} and then {second.cost:.6g}"
        elif not _is_same(first.violation, second.violation):
            difference = "The constraints gave two different values"
        else:
            return
        self.disagreement = (
            f"{difference} at the same point. So the problem is noisy, and earlier costs were not "
            "reused. The result may be only a lucky sample. Pass noisy=True to minimize or "
            "maximize, or average several samples in the objective."
        )


def _is_same(a: Any, b: Any) -> bool:
    """Return whether two costs are equal, apart from rounding errors."""
    if isinstance(a, Vector) and isinstance(b, Vector):
        return all(map(_is_same, a, b))
    if isinstance(a, Vector) or isinstance(b, Vector):
        return False
    return isclose(a, b, rel_tol=1e-9, abs_tol=1e-15) or (isnan(a) and isnan(b))
