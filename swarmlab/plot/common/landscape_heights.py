"""Turns the costs of a landscape into the heights that are drawn.

A landscape holds the cost at each point of a grid, and each of those costs is called a sample. NaN
("not a number") stands for a cost that is missing or too large to draw.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from math import exp, isnan, nan

from ...record.landscape import Landscape

LARGEST_DRAWABLE = 1e200  # With larger numbers, the arithmetic of an axis overflows.

_WINDOW_RADIUS = 3  # in samples
_SMOOTHING_PASSES = 4
_MAX_TURNING_SHARE = 0.3
_NOISE_WINDOW_SHARE = 1 / 60  # The standard deviation of the weights, as a share of an axis.
_SMALLEST_NOISE_WINDOW = 0.7  # in samples

Rows = Sequence[Sequence[float]]


@lru_cache(maxsize=4)
def heights(landscape: Landscape, maximize: bool) -> Rows:
    """Return the costs of the grid, row by row, with NaN for those that cannot be drawn.

    If the cost goes up and down faster than a 2-D grid can show, the samples would form a false
    pattern. Each sample is then replaced by the best cost near it, and the result is smoothed. The
    mean of the nearby costs is not used, because it could hide the optimum.

    A noisy landscape is different. Its best samples are only lucky, so it is only smoothed.
    """
    rows = _rows(landscape)
    if landscape.is_noisy:
        return _without_noise(rows)
    if len(landscape.grid) == 1 or not is_too_fine(landscape):
        return rows

    # Each step swaps rows and columns, so two steps treat both directions.
    for _ in range(2):
        rows = [_best_nearby(column, maximize) for column in _columns(rows)]
    for _ in range(2 * _SMOOTHING_PASSES):
        rows = [_smoothed(column) for column in _columns(rows)]
    return rows


@lru_cache(maxsize=4)
def is_too_fine(landscape: Landscape) -> bool:
    """Return whether the cost goes up and down faster than the grid can show, along either axis."""
    if landscape.is_noisy:
        return False
    rows = _rows(landscape)
    if _oscillates(rows):
        return True
    return len(landscape.grid) == 2 and _oscillates(_columns(rows))


def _oscillates(lines: Rows) -> bool:
    """Return whether over 30% of the samples are above both their neighbours or below both."""
    turning_points = 0
    for line in lines:
        changes = [after - before for before, after in pairwise(line)]
        for first, second in pairwise(changes):
            if first < 0 < second or second < 0 < first:
                turning_points += 1
    inner_samples = len(lines[0]) - 2
    return turning_points > _MAX_TURNING_SHARE * len(lines) * inner_samples


def _rows(landscape: Landscape) -> Rows:
    costs = [cost if abs(cost) <= LARGEST_DRAWABLE else nan for cost in landscape.costs]
    width = len(landscape.grid[0])
    return [costs[start : start + width] for start in range(0, len(costs), width)]


def _columns(rows: Rows) -> Rows:
    return list(zip(*rows))


def _best_nearby(costs: Sequence[float], maximize: bool) -> list[float]:
    """Replace each cost by the best cost at most three samples away from it. NaN stays NaN."""
    best = max if maximize else min
    result = []
    for i, cost in enumerate(costs):
        if isnan(cost):
            result.append(nan)
        else:
            window = costs[max(0, i - _WINDOW_RADIUS) : i + _WINDOW_RADIUS + 1]
            result.append(best(nearby for nearby in window if not isnan(nearby)))
    return result


def _without_noise(rows: Rows) -> Rows:
    """Smooth the costs along each axis of the grid."""
    rows = [_local_linear_fit(row) for row in rows]
    if len(rows) > 1:
        rows = _columns([_local_linear_fit(column) for column in _columns(rows)])
    return rows


def _local_linear_fit(costs: Sequence[float]) -> list[float]:
    """Replace each cost by the value of a straight line that is fitted to the costs near it.

    A mean of those costs would flatten a slope at a bound, where they all lie on one side.
    """
    deviation = max(_SMALLEST_NOISE_WINDOW, _NOISE_WINDOW_SHARE * len(costs))
    radius = round(3 * deviation)
    weights = {x: exp(-((x / deviation) ** 2) / 2) for x in range(-radius, radius + 1)}
    result = list(costs)
    for i, cost in enumerate(costs):
        near = [x for x in weights if 0 <= i + x < len(costs) and not isnan(costs[i + x])]
        if isnan(cost) or len(near) < 2:
            continue
        total = sum(weights[x] for x in near)
        mean_x = sum(weights[x] * x for x in near) / total
        mean_cost = sum(weights[x] * costs[i + x] for x in near) / total
        covariance = sum(weights[x] * (x - mean_x) * (costs[i + x] - mean_cost) for x in near)
        variance = sum(weights[x] * (x - mean_x) ** 2 for x in near)
        result[i] = mean_cost - mean_x * covariance / variance
    return result


def _smoothed(costs: Sequence[float]) -> list[float]:
    """Replace each cost by a weighted mean of itself and its two neighbours."""
    mirrored = [costs[1], *costs, costs[-2]]
    result = []
    for before, cost, after in zip(mirrored, costs, mirrored[2:]):
        mean = (before + 2 * cost + after) / 4
        result.append(cost if isnan(mean) else mean)
    return result
