"""This local search improves the best point of the swarm by changing one variable at a time.

A grid is a list of evenly spaced values of one variable, and `spacing` is the distance between
them.
"""

from __future__ import annotations

from attrs import define, field

from swarmlab.checks import whole
from swarmlab.core import Swarm
from swarmlab.problem import Permutation, Trial
from swarmlab.search.local_search import LocalSearch, Steps, try_points
from swarmlab.vector import Vector

_REFINED_VALUES = 3  # A finer grid is laid around this many of the best values.
_FINE_POINTS = 10  # The number of points in each finer grid.
_POWERS_OF_TEN = range(2, 130)  # Near a bound, distances of spacing / 10^k are tried for these k.


@define
class CoordinateSweep(LocalSearch):
    """Try a grid of values for each variable in turn, while the other variables stay fixed.

    The grid covers the whole range of the variable, and finer grids follow around the best few
    values. So the search can jump from one local minimum to a better one. Use it on problems that
    are multimodal (they have many local minima) and separable (the variables can be improved one by
    one).

    Args:
        points: The number of points in the grid of one variable. Default: 100.
    """

    points: int = field(default=100, validator=whole(2))

    def step(self, swarm: Swarm) -> Steps[bool]:
        memory = swarm.memory(self)
        if "todo" not in memory:
            kinds = swarm.problem.kinds
            memory["todo"] = [
                d for d, kind in enumerate(kinds) if not isinstance(kind, Permutation)
            ]
        todo = memory["todo"]  # The coordinates that have not been searched yet.
        if not todo:
            return False
        yield from self._search_coordinate(swarm, todo[0])
        del todo[0]
        return len(todo) > 0

    def _search_coordinate(self, swarm: Swarm, d: int) -> Steps[None]:
        x = swarm.leader.best_position
        low = swarm.problem.low[d]
        high = swarm.problem.high[d]

        if swarm.problem.kinds[d].discrete and high - low <= self.points:
            # The variable has so few values that all of them can be tried.
            yield from _try_values(swarm, x, d, _grid(low, high, round(high - low), offset=0.5))
            return

        grid = _grid(low, high, self.points, offset=swarm.rng.random())
        scored = yield from _try_values(swarm, x, d, grid)

        spacing = (high - low) / self.points
        best_trials = sorted(scored, key=swarm.rank_now)[:_REFINED_VALUES]
        fine_grids = []
        for trial in best_trials:
            fine_grids += _fine_grid(trial.position[d], spacing)
        yield from _try_values(swarm, x, d, fine_grids)

        yield from _try_values(swarm, x, d, _values_near_bound(x[d], low, high, spacing))


def _try_values(swarm: Swarm, x: Vector, d: int, values: list[float]) -> Steps[list[Trial]]:
    """Evaluate copies of x in which coordinate d has each of these values, and return the results.

    Values on or outside the bounds are skipped. A better point replaces the swarm's best personal
    best.
    """
    low = swarm.problem.low[d]
    high = swarm.problem.high[d]
    points = [x.replaced({d: value}) for value in values if low < value < high]
    return try_points(swarm, points)


def _grid(low: float, high: float, count: int, offset: float) -> list[float]:
    """Cut the range from low to high into `count` equal intervals, and return one value in each.

    `offset` is the place within each interval, from 0 to 1. So `_grid(0, 4, 2, 0.5)` is [1.0, 3.0].
    """
    spacing = (high - low) / count
    return [low + (i + offset) * spacing for i in range(count)]


def _fine_grid(centre: float, width: float) -> list[float]:
    """Return evenly spaced values that cover an interval of this width around `centre`."""
    middle = (_FINE_POINTS - 1) / 2
    return [centre + (i - middle) * width / _FINE_POINTS for i in range(_FINE_POINTS)]


def _values_near_bound(value: float, low: float, high: float, spacing: float) -> list[float]:
    """Return more values to try for a variable whose `value` is very close to a bound.

    The grid is too coarse there. The new values are at the distances spacing / 100, spacing / 1000
    and so on from that bound. Only those that are further from the bound than `value` are returned.
    """
    if value - low < high - value:
        bound = low
        step_inwards = spacing
    else:
        bound = high
        step_inwards = -spacing
    steps = [step_inwards / 10**k for k in _POWERS_OF_TEN]
    return [bound + step for step in steps if abs(step) > abs(value - bound)]
