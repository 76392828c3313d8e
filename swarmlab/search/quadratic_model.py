"""A guess at where the bottom is, from the points that the swarm has paid for already."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations_with_replacement
from math import isfinite
from operator import mul

from attrs import define, field

from swarmlab.checks import whole
from swarmlab.core import Swarm
from swarmlab.problem import Trial
from swarmlab.search.local_search import LocalSearch, Steps
from swarmlab.search.quadratic_program import solve
from swarmlab.vector import Vector


@define
class QuadraticModel(LocalSearch):
    """Fit a bowl to the best points seen, try its bottom, and give that to the worst particle.

    A fit spans many points, so it sees through a ripple that would fool a measured slope. Use it
    during a flight. It goes on while it beats the leader, and after each miss it waits longer.
    Its time grows with the sixth power of the dimensions, so above `max_dimensions` it is idle.
    """

    max_dimensions: int = field(default=10, validator=whole(0))

    def step(self, swarm: Swarm) -> Steps[bool]:
        problem, memory = swarm.problem, swarm.memory(self)
        if problem.dimensions > self.max_dimensions:
            return False
        terms = (problem.dimensions + 1) * (problem.dimensions + 2) // 2
        seen: list[Trial] = memory.setdefault("seen", [])
        seen += [Trial(p.position, p.cost) for p in swarm if isfinite(p.cost) and not p.violation]
        seen.sort(key=swarm.rank_now)
        del seen[2 * terms + 2 :]
        if swarm.iteration < memory.get("due", 0) or len(seen) < terms + 2:
            return False
        misses = memory.get("misses", 0) + 1
        for _ in range(10):
            if (bottom := _bottom(seen)) is None:
                break
            (trial,) = yield [problem.interior(bottom)]
            leads = swarm.rank_now(trial) < swarm.rank(swarm.leader)
            swarm.offer(max(swarm, key=swarm.rank), trial)
            if isfinite(trial.cost) and not trial.violation:
                seen[-1] = trial
                seen.sort(key=swarm.rank_now)
            if not leads:
                break
            misses = 0
        memory.update(misses=misses, due=swarm.iteration + misses * terms // 30)
        return False


def _bottom(seen: list[Trial]) -> Vector | None:
    """Where a quadratic fitted to these points, the best first, is level. None if nowhere."""
    best = seen[0]
    heights = Vector(abs(trial.cost - best.cost) for trial in seen)
    if not 0 < (typical := heights[len(seen) // 2] or heights[-1]) <= heights[-1] < 1e300 * typical:
        return None
    # In coordinates along which the points are spread alike, even a narrow valley is easy to fit.
    offsets = [Vector(row) for row in zip(*(trial.position - best.position for trial in seen))]
    spreads = _orthonormal(offsets)
    pairs = list(combinations_with_replacement(range(len(spreads)), 2))
    weights = 1 / (1 + heights / typical)  # the lowest points matter most
    linear = [weights * spread for spread in spreads]
    columns = [weights, *linear, *(linear[i] * spreads[j] for i, j in pairs)]
    _, *fitted = _least_squares(columns, weights * heights / typical)
    slopes, bends = fitted[: len(spreads)], dict(zip(pairs, fitted[len(spreads) :]))
    places = range(len(spreads))
    curvature = [[bends.get((i, j), 0.0) + bends.get((j, i), 0.0) for j in places] for i in places]
    step = solve(curvature, [-slope for slope in slopes])
    bottom = best.position + [Vector(step) @ [x @ s for s in spreads] for x in offsets]
    return bottom if isfinite(bottom.norm()) else None


def _orthonormal(vectors: list[Vector]) -> list[Vector]:
    """Gram-Schmidt, which drops a vector that the earlier ones make up."""
    basis: list[Vector] = []
    for vector in vectors:
        size = vector.norm()
        for earlier in basis:
            vector -= (vector @ earlier) * earlier
        if vector.norm() > 1e-10 * size:
            basis.append(vector / vector.norm())
    return basis


def _least_squares(columns: Sequence[Vector], wanted: Vector) -> list[float]:
    """The mix of the columns that is nearest to `wanted`, by the normal equations."""
    plain = [tuple(column) for column in columns]
    lower = [[sum(map(mul, a, b)) for b in plain[: i + 1]] for i, a in enumerate(plain)]
    matrix = [row + [later[i] for later in lower[i + 1 :]] for i, row in enumerate(lower)]
    return solve(matrix, [column @ wanted for column in columns])
