"""This quick test tells whether the objective is smooth, so that its gradient is useful."""

from __future__ import annotations

from math import isfinite

from swarmlab.core import Swarm
from swarmlab.search.local_search import Steps
from swarmlab.vector import Vector

_TESTED_POINTS = 2
_STEP_SIZE = 1e-5  # As a fraction of the distance to the nearer bound.
_LARGEST_CURVATURE = 0.1  # As a fraction of the first differences.


def is_smooth(swarm: Swarm) -> Steps[bool]:
    """Evaluate a few points, and return whether the objective is almost linear at a small scale.

    For a smooth f and a short step h, the second difference f(x + h) - 2 f(x) + f(x - h) is much
    smaller than the first difference f(x + h) - f(x - h).
    """
    problem = swarm.problem
    particles = [particle for particle in swarm if isfinite(particle.best_cost)]
    particles.sort(key=swarm.rank)
    # Test particles of middle rank. The best may be at a minimum, where the first difference is 0.
    middle = max(1, len(particles) // 2)

    first_differences = 0.0
    second_differences = 0.0
    for particle in particles[middle : middle + _TESTED_POINTS]:
        x = particle.best_position
        room = Vector(min(below, above) for below, above in zip(x - problem.low, problem.high - x))
        direction = [swarm.rng.uniform(-1, 1) for _ in x]
        h = _STEP_SIZE * room * direction
        behind, ahead = yield [x - h, x + h]
        first_differences += abs(ahead.cost - behind.cost)
        second_differences += abs(ahead.cost + behind.cost - 2 * particle.best_cost)
    return second_differences < _LARGEST_CURVATURE * first_differences
