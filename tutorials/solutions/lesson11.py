"""Solutions for lesson 11."""

from functools import partial
from random import Random

from swarmlab import compare, presets


def a12(mine, theirs):
    """Return the chance that a cost from `mine` is below one from `theirs`. A tie counts half."""
    wins = [0.5 if a == b else a < b for a in mine for b in theirs]
    return sum(wins) / len(wins)


def small_or_large(problem):
    """Compare textbook swarms labelled "10" and "50" particles: 9 runs of 1,000 evaluations."""
    recipes = {str(size): partial(presets.textbook, particles=size) for size in (10, 50)}
    return compare(recipes, problem, runs=9, evaluations=1000, progress=False)


def climb(objective, bounds, evaluations, seed):
    """A hill climber for Solver: start at random, and spend the rest on steps of gauss(0, 0.1)."""
    rng = Random(seed)
    best = [rng.uniform(low, high) for low, high in bounds]
    best_cost = objective(best)
    for _ in range(evaluations - 1):
        point = [x + rng.gauss(0, 0.1) for x in best]
        cost = objective(point)
        if cost < best_cost:
            best, best_cost = point, cost
