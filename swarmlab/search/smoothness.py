"""This quick test tells whether the objective is smooth, so that its gradient is useful."""

from __future__ import annotations

from math import copysign, inf, isfinite

from swarmlab.core import Swarm
from swarmlab.problem import Integer
from swarmlab.search.local_search import Steps
from swarmlab.vector import Vector

_TESTED_POINTS = 2
_STEP_SIZE = 1e-5  # As a fraction of the distance to the nearer bound.
_LARGEST_CURVATURE = 0.1  # As a fraction of the first differences.
_FEWEST_VALUES_OF_A_WIDE_INTEGER = 30


def is_wide_integer(variable: object) -> bool:
    """Return whether a variable is an `Integer` with so many values that it has a useful slope."""
    return isinstance(variable, Integer) and variable.count >= _FEWEST_VALUES_OF_A_WIDE_INTEGER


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

    tested = particles[middle : middle + _TESTED_POINTS]
    points = []
    for particle in tested:
        x = particle.best_position
        room = Vector(min(below, above) for below, above in zip(x - problem.low, problem.high - x))
        direction = [swarm.rng.uniform(-1, 1) for _ in x]
        h = _STEP_SIZE * room * direction
        if problem.size < inf:  # There is no real variable, so the shortest step is 1.
            can_move = [is_wide_integer(kind) and d > 1 for kind, d in zip(problem.kinds, room)]
            h = Vector(copysign(moves, sign) for moves, sign in zip(can_move, direction))
        points += [x - h, x + h]
    scored = yield points

    first_differences = 0.0
    second_differences = 0.0
    for particle, behind, ahead in zip(tested, scored[::2], scored[1::2]):
        first_differences += abs(ahead.cost - behind.cost)
        second_differences += abs(ahead.cost + behind.cost - 2 * particle.best_cost)
    return second_differences < _LARGEST_CURVATURE * first_differences
