"""Finds out whether the feasible region is too thin for the grid of a landscape.

A point is feasible if it satisfies the constraints. A figure hatches (covers with thin lines) the
area around each infeasible point of the grid. A feasible region that passes between those points is
hatched too, so the figure marks it where it can, and gets a note.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from itertools import product

from ...record.landscape import Landscape

_NEARBY_CELLS = 3


def thin_region_notes(landscape: Landscape, feasible_point: Sequence[float] | None) -> list[str]:
    """Return a list with a note if the hatching hides feasible points, or else an empty list.

    `feasible_point` is the best point of a run, with a value for each axis, if that is feasible.
    """
    if landscape.violations is None:
        return []
    if feasible_point is None:
        every_cell = [range(len(line) - 1) for line in landscape.grid]
        if _has_feasible_cell(landscape, every_cell):
            return []
        return ["If there is a feasible region here, it is too thin to show as a gap."]

    nearby_cells = []
    for line, value in zip(landscape.grid, feasible_point):
        index = bisect_left(line, value)
        first = max(0, index - _NEARBY_CELLS)
        nearby_cells.append(range(first, min(len(line) - 1, index + _NEARBY_CELLS)))
    if _has_feasible_cell(landscape, nearby_cells):
        return []
    return ["The best point is feasible, in a very thin region."]


def hidden_feasible_points(landscape: Landscape) -> list[tuple[float, float]]:
    """Return points (x, y) of a plane that are feasible, but lie between two infeasible ones."""
    if landscape.violations is None or len(landscape.grid) != 2:
        return []
    xs, ys = landscape.grid
    width = len(xs)
    points = []
    for row, y in enumerate(ys):
        violations = landscape.violations[row * width : (row + 1) * width]
        points += [(x, y) for x in _dips_below_zero(xs, violations)]
    for column, x in enumerate(xs):
        points += [(x, y) for y in _dips_below_zero(ys, landscape.violations[column::width])]
    return points


def _dips_below_zero(line: Sequence[float], violations: Sequence[float]) -> list[float]:
    """Return the places on a line of the grid where the violation is below 0 between two samples.

    Across a thin region, the violation has the shape of a V. We continue its two sides as straight
    lines to find the tip. The more the sides are bent, the further below 0 the tip must be.
    """
    places = []
    for i in range(2, len(line) - 3):
        far_left, near_left, left, right, near_right, far_right = violations[i - 2 : i + 4]
        left_slope = left - near_left
        right_slope = near_right - right
        if not (left > 0 and right > 0 and left_slope < 0 < right_slope):
            continue
        share = (right - right_slope - left) / (left_slope - right_slope)
        tip = left + share * left_slope
        left_bend = abs(far_left - 2 * near_left + left)
        right_bend = abs(right - 2 * near_right + far_right)
        if 0 <= share <= 1 and tip + max(left_bend, right_bend) < 0:
            places.append(line[i] + share * (line[i + 1] - line[i]))
    return places


def _has_feasible_cell(landscape: Landscape, cells: list[range]) -> bool:
    """Return whether all the corners of one of these cells of the grid are feasible.

    `cells` has a range of indices for each axis. A cell has the indices of its lowest corner.
    """
    violations = landscape.violations or ()
    width = len(landscape.grid[0])
    is_line = len(cells) == 1
    rows = range(1) if is_line else cells[1]
    corner_offsets = (0, 1) if is_line else (0, 1, width, width + 1)
    for row, column in product(rows, cells[0]):
        if all(violations[row * width + column + offset] <= 0 for offset in corner_offsets):
            return True
    return False
