"""The heights at which a sampled landscape is drawn."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from math import isnan, nan

from ...record.landscape import Landscape

LARGEST = 1e200  # past this, the arithmetic of an axis overflows
Rows = Sequence[Sequence[float]]


@lru_cache(maxsize=4)
def heights(landscape: Landscape, maximize: bool) -> Rows:
    """The costs, row by row. Ripples too fine for the grid give way to their envelope.

    That is the best cost within three samples, smoothed. A plain mean could erase the optimum.
    """
    rows = _rows(landscape)
    if len(landscape.grid) == 1 or not is_too_fine(landscape):
        return rows
    best = max if maximize else min
    for _ in "xy":
        rows = [
            [
                nan if isnan(a) else best(b for b in row[max(0, i - 3) : i + 4] if not isnan(b))
                for i, a in enumerate(row)
            ]
            for row in zip(*rows)
        ]
    for _ in "xy" * 4:
        rows = [list(map(_mean, (row[1], *row), row, (*row[1:], row[-2]))) for row in zip(*rows)]
    return rows


@lru_cache(maxsize=4)
def is_too_fine(landscape: Landscape) -> bool:
    """Whether, along some axis, the cost turns round at over 3 samples in 10."""
    rows = _rows(landscape)
    for lines in (rows, list(zip(*rows)))[: len(landscape.grid)]:
        rises = [[b - a for a, b in pairwise(line)] for line in lines]
        turns = sum(a < 0 < b or b < 0 < a for line in rises for a, b in pairwise(line))
        if turns > 0.3 * len(lines) * (len(lines[0]) - 2):
            return True
    return False


def _rows(landscape: Landscape) -> Rows:
    costs = [cost if abs(cost) <= LARGEST else nan for cost in landscape.costs]
    width = len(landscape.grid[0])
    return [costs[first : first + width] for first in range(0, len(costs), width)]


def _mean(before: float, here: float, after: float) -> float:
    mean = (before + 2 * here + after) / 4
    return here if isnan(mean) else mean
