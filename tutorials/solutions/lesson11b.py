"""Solutions for lesson 11b."""

from random import Random


def climb(objective, bounds, evaluations, seed):
    """Do hill climbing, and call `objective` exactly `evaluations` times. Return nothing.

    Use rng = Random(seed). Begin at a random point within `bounds`. In each step, add
    rng.gauss(0, 0.1) to each coordinate of the best point so far, and evaluate the new point.
    """
    rng = Random(seed)
    best = [rng.uniform(low, high) for low, high in bounds]
    best_cost = objective(best)
    for _ in range(evaluations - 1):
        point = [x + rng.gauss(0, 0.1) for x in best]
        cost = objective(point)
        if cost < best_cost:
            best = point
            best_cost = cost
