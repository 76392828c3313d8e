"""Solutions for lesson 6."""

from swarmlab import Optimizer


def reflect(x, low, high):
    """Return the number x after it has been reflected at the bounds, until it is inside them.

    For example, 13 is 2 above the bound 11, so it becomes 9.
    """
    while not low <= x <= high:
        bound = low if x < low else high
        x = 2 * bound - x
    return x


def best_of_several(problem, seeds):
    """Run Optimizer(problem, seed=seed) for 20 iterations, once for each seed.

    Return the result that has the lowest best_cost.
    """
    results = [Optimizer(problem, seed=seed).run(20) for seed in seeds]
    return min(results, key=lambda result: result.best_cost)
