"""Shows only the region around the path of the best point, if that path would be too small to see.

The landscape is sampled again for that region, so that it is as sharp as usual.
"""

from __future__ import annotations

from functools import lru_cache
from itertools import product

import numpy as np

from ...problem import Problem, has_equalities, has_inequalities
from ...record.history import History, recording_of
from ...record.landscape import Landscape
from ...record.landscape.grid import sample
from ...record.landscape.sampler import Sampler
from ...vector import Vector
from ..common.inputs import is_noisy
from ..common.time_limit import is_too_slow_to_sample, seconds_for_sampling
from ..drawing.plane import RunPlane
from .gains import path_of_best

# These are shares of the width of the search space.
_SMALL_PATH = 0.2
_SMALLEST_PATH = 0.001  # A smaller path means that the run started at the answer.
_MARGIN_FACTOR = 2.0  # The region is this many times as wide as the path.
_SMALLEST_GAP = 0.01  # between the best point and the edge, as a share of the region

Region = tuple[tuple[float, float], ...]  # The lower and upper limit of each coordinate.


def zoomed_to_path(plane: RunPlane, landscape: bool) -> RunPlane:
    """Return a plane that shows only the region of the path, or `plane` if that does not help."""
    problem = plane.problem
    gains = path_of_best(plane.history)
    is_discrete = any(problem.kinds[d].discrete for d in plane.coordinates)
    # A landscape from a file cannot be made sharper, and a small region shows only the noise.
    is_stored = problem.objective is None and bool(recording_of(plane.history).landscapes)
    cannot_be_sharp = landscape and (is_stored or is_noisy(plane.history))
    if plane.is_line or is_discrete or cannot_be_sharp or not gains:
        return plane
    # A small region could hide a constraint, and so the reason why the best point is where it is.
    if landscape and (has_inequalities(problem) or has_equalities(problem)):
        return plane

    points = np.array([plane.project(gain.trial.position) for gain in gains])
    is_inside = all(problem.contains(gain.trial.position) for gain in gains)
    path_share = np.ptp(plane.in_widths(points), axis=0).max()
    if not is_inside or not _SMALLEST_PATH < path_share < _SMALL_PATH:
        return plane

    region = list(zip(problem.low, problem.high))
    centre = (points.min(axis=0) + points.max(axis=0)) / 2
    for axis, d in enumerate(plane.coordinates):
        low, high = region[d]
        width = _MARGIN_FACTOR * path_share * (high - low)
        start = max(low, min(centre[axis] - width / 2, high - width))
        region[d] = (float(start), float(min(high, start + width)))
    if landscape and _is_on_a_slope(plane, tuple(region)):
        return plane
    return _ZoomedPlane(plane, tuple(region))


def _is_on_a_slope(plane: RunPlane, region: Region) -> bool:
    """Return whether the region would show the best point on a slope, and not in a valley.

    That happens if a bound has stopped the best point, or if the run has ended too early.
    """
    problem = plane.problem
    last = plane.history[-1]
    for d in plane.coordinates:
        low, high = region[d]
        gap = min(last.best_position[d] - low, high - last.best_position[d])
        if gap < _SMALLEST_GAP * (high - low):
            return True
    if problem.objective is None or is_too_slow_to_sample(plane.history):
        return False

    corners = []
    for values in product(*(region[d] for d in plane.coordinates)):
        changes = dict(zip(plane.coordinates, values))
        corners.append(Vector(changes.get(d, x) for d, x in enumerate(last.best_position)))
    samples = Sampler(problem, seconds_for_sampling()).take(corners) or []
    best_rank = problem.rank(last.best_cost, 0.0)
    return any(problem.rank(corner.cost, 0.0) < best_rank for corner in samples)


class _ZoomedPlane(RunPlane):
    """Draws a region of the search space, which has the same shape as the whole."""

    def __init__(self, whole: RunPlane, region: Region) -> None:
        self.region = region
        super().__init__(whole.history, whole.coordinates)

    def limits(self, axis: int) -> tuple[float, float]:
        low, high = self.region[self.coordinates[axis]]
        return (low, high) if low < high else super().limits(axis)

    def sample_landscape(self, history: History) -> tuple[Landscape | None, float]:
        if self.problem.objective is None or is_too_slow_to_sample(history):
            return None, recording_of(history).seconds_per_evaluation
        through = tuple(history[-1].best_position)
        seconds = seconds_for_sampling()
        return _sample_region(self.problem, self.region, self.coordinates, through, seconds)

    def background_notes(self, landscape: bool, colorbar: bool = True) -> list[str]:
        note = "Only a part of the search space is shown."
        return [note, *super().background_notes(landscape, colorbar)]


@lru_cache(maxsize=8)
def _sample_region(
    problem: Problem,
    region: Region,
    coordinates: tuple[int, ...],
    through: tuple[float, ...],
    seconds: float,
) -> tuple[Landscape | None, float]:
    """Return the landscape of a region, and the seconds that each sample took."""
    # The smaller problem only gives the grid its bounds. The sampler calls the real problem.
    smaller = Problem(None, list(region))
    sampler = Sampler(problem, seconds)
    landscape = sample(smaller, coordinates, Vector(through), sampler)
    return landscape, sampler.seconds_per_sample
