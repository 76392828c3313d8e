"""Solutions for lesson 11."""

from functools import partial

from swarmlab import compare, presets


def a12(mine, theirs):
    """Return the chance that a cost from `mine` is below one from `theirs`. A tie counts half."""
    wins = [0.5 if a == b else a < b for a in mine for b in theirs]
    return sum(wins) / len(wins)


def small_or_large(problem):
    """Return compare(...) of textbook swarms of "10" and "50": 9 runs of 1,000 evaluations."""
    recipes = {str(size): partial(presets.textbook, particles=size) for size in (10, 50)}
    return compare(recipes, problem, runs=9, evaluations=1000, progress=False)
