"""Solutions for lesson 11b."""

from random import Random


def climb(objective, bounds, evaluations, seed):
    """A solver for `Solver`. Begin anywhere in `bounds`, and spend the other evaluations on steps.

    With rng = Random(seed), a step adds rng.gauss(0, 0.1) to each coordinate of the best so far.
    """
    rng = Random(seed)
    best = [rng.uniform(low, high) for low, high in bounds]
    best_cost = objective(best)
    for _ in range(evaluations - 1):
        point = [x + rng.gauss(0, 0.1) for x in best]
        cost = objective(point)
        if cost < best_cost:
            best, best_cost = point, cost
