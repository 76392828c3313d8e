"""A line search chooses how far to go from the current point, in a direction that is given.

`base` holds the current point, and `path(length)` gives the step for each step length. A trial is a
point that has been evaluated. Its merit is its cost plus a penalty for any violated constraints, so
lower is better.

Each line search returns the best trial that it found. That is the current point, `base.trial`, if
no step was better.
"""

from __future__ import annotations

from collections.abc import Callable
from math import isclose, isnan

from swarmlab.core import Swarm
from swarmlab.problem import Trial
from swarmlab.search.local_search import Steps, try_points
from swarmlab.search.quasi_newton.base_point import BasePoint
from swarmlab.vector import Vector

# A path gives the scaled step for each step length. The length 1 is the full quasi-Newton step.
Path = Callable[[float], Vector]
# A merit function judges a trial by its cost and its constraints together. Lower is better.
Merit = Callable[[Trial], float]

_MOST_ROUNDS = 8
_LONGEST_STEP = 1e200  # A longer step could overflow.

# For the grid line search:
FIRST_LENGTHS = Vector([0.3, 1.0, 3.0])
_GRID_SHRINKAGE = 30
_GRID_GROWTH = 20
_ROUNDING_ERROR = 1e-14  # Two merits with a smaller relative difference count as equal.

# For the wide line search:
_MOST_WIDE_LENGTHS = 32
_MOST_WIDE_ROUNDS = 3
_WIDE_RANGE_PER_LENGTH = 80  # With 8 lengths, the longest is 640 times the shortest.
_SHARE_OF_LONGER_STEPS = 0.4  # These are longer than the full step.

# For the parabolic line search:
_SMALLEST_FACTOR = 0.03  # One round multiplies the length by at least this.
_LARGEST_FACTOR = 10.0
_SHORTEST_STEP = 1e-8


def grid_line_search(swarm: Swarm, base: BasePoint, path: Path, merit: Merit) -> Steps[Trial]:
    """Try three step lengths at a time, and return the trial with the lowest merit.

    If none of the three improves on the current point, try three shorter ones. If the longest is
    the best, try three longer ones, unless longer steps have already failed.
    """
    best = base.trial
    if not 0 < path(1.0).norm() < _LONGEST_STEP:
        return best
    lengths = FIRST_LENGTHS
    for _ in range(_MOST_ROUNDS):
        points = [base.position_after(path(length)) for length in lengths]
        scored = yield from try_points(swarm, points)
        best = min(best, *scored, key=merit)

        if best is base.trial:
            if isclose(merit(scored[0]), merit(best), rel_tol=_ROUNDING_ERROR):
                break  # Even shorter steps would make no measurable difference.
            lengths /= _GRID_SHRINKAGE
        elif best is scored[-1] and lengths[0] >= FIRST_LENGTHS[0]:
            lengths *= _GRID_GROWTH  # But not after shrinking, when longer steps have failed.
        else:
            break
    return best


def wide_line_search(
    swarm: Swarm, base: BasePoint, path: Path, merit: Merit, batch: int
) -> Steps[Trial]:
    """Try many step lengths at once, for parallel workers. Return the trial with the lowest merit.

    The lengths form a geometric series that includes 1. If none of them improves on the current
    point, a series of shorter ones is tried.
    """
    best = base.trial
    if not 0 < path(1.0).norm() < _LONGEST_STEP:
        return best
    count = min(batch, _MOST_WIDE_LENGTHS)
    ratio = (_WIDE_RANGE_PER_LENGTH * count) ** (1 / (count - 1))
    longer_count = int(_SHARE_OF_LONGER_STEPS * count)
    lengths = Vector(ratio ** (longer_count - i) for i in range(count))
    for _ in range(_MOST_WIDE_ROUNDS):
        points = [base.position_after(path(length)) for length in lengths]
        scored = yield from try_points(swarm, points)
        best = min(best, *scored, key=merit)
        if best is not base.trial:
            break
        if isclose(merit(scored[-1]), merit(best), rel_tol=_ROUNDING_ERROR):
            break  # Even shorter steps would make no measurable difference.
        lengths /= ratio**count
    return best


def parabolic_line_search(
    swarm: Swarm, base: BasePoint, path: Path, merit: Merit, gradient: Vector
) -> Steps[Trial]:
    """Search along a downhill direction for the best length of a step, and return the best trial.

    A trial is an evaluated point. Its merit is its cost plus a penalty for broken constraints.

    After each try, a parabola is fitted to what is known: the merit and the slope at the starting
    point, and the merit at the length that was just tried. The next try is at the lowest point of
    that parabola. This is called quadratic interpolation.
    """
    best = base.trial
    full_step = path(1.0)
    derivative = gradient @ full_step  # Of the merit with respect to the length.
    leads_downhill = derivative < 0
    if not (leads_downhill and 0 < full_step.norm() < _LONGEST_STEP):
        return best
    length = 1.0
    for _ in range(_MOST_ROUNDS):
        (trial,) = yield from try_points(swarm, [base.position_after(path(length))])
        if best is not base.trial and merit(trial) >= merit(best):
            break  # An earlier length was an improvement, and this one is no better.
        best = min(best, trial, key=merit)

        quadratic_term = merit(trial) - merit(base.trial) - derivative * length
        if quadratic_term > 0:
            factor = min(-derivative * length / (2 * quadratic_term), _LARGEST_FACTOR)
        else:  # The parabola has no minimum.
            factor = _LARGEST_FACTOR
        is_near_minimum = 0.7 < factor < 1.4
        if best is trial and is_near_minimum:
            break
        length *= max(factor, _SMALLEST_FACTOR)
        # With huge costs the parabola can overflow, and the length is then NaN.
        if isnan(length) or length * full_step.norm() < _SHORTEST_STEP:
            break
    return best
