"""An exhaustive search tries every point of a problem.

That is possible only for a small discrete problem, in which each variable has a few possible
values.
"""

from __future__ import annotations

from math import gcd

from attrs import define, field

from swarmlab.checks import whole
from swarmlab.core import Swarm
from swarmlab.search.local_search import LocalSearch, Steps, try_points

_BATCH_GROWTH = 50  # Each batch has this many more points than the one before.
_GOLDEN_SECTION = 0.618  # Steps of this fraction of a range spread out evenly over it.


@define
class Census(LocalSearch):
    """This search tries every point of a small discrete problem, one batch of points at a time.

    Each call of `step` tries the next batch. If the optimizer has `cache=True`, a point that the
    swarm has already visited is not evaluated again, and the run ends when all points have been
    tried.

    Args:
        most: If the problem has more points than this, the search does nothing. Default: 100,000.
    """

    most: int = field(default=100_000, validator=whole(1))

    def step(self, swarm: Swarm) -> Steps[bool]:
        if swarm.problem.size > self.most:
            return False
        size = int(swarm.problem.size)
        memory = swarm.memory(self)
        start = memory.get("next", 0)
        batch_size = memory.get("batch size", 0) + _BATCH_GROWTH
        memory["next"] = start + batch_size
        memory["batch size"] = batch_size

        stride = _stride(size)
        stop = min(start + batch_size, size)
        points = [swarm.problem.nth(n * stride) for n in range(start, stop)]
        yield from try_points(swarm, points)
        return False

    def finish(self, swarm: Swarm) -> None:
        """Do nothing, so that the search keeps its place and later goes on with the next batch."""


def _stride(size: int) -> int:
    """Return a number k such that 0, k, 2 k, ... (mod size) visits every index below `size`.

    The order is scattered. For example, size 5 gives k = 3, and the order 0, 3, 1, 4, 2.
    """
    stride = int(_GOLDEN_SECTION * size)
    while gcd(stride, size) != 1:  # With a common factor, some points would never be visited.
        stride += 1
    return stride
