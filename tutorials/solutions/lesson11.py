"""Solutions for lesson 11."""

from functools import partial

from swarmlab import compare, presets


def small_or_large(problem):
    """Compare presets.textbook with 10 particles and with 50 particles, and return the comparison.

    Give the two recipes the labels "10" and "50". Each gets 9 runs of 1,000 evaluations.
    """
    recipes = {
        "10": partial(presets.textbook, particles=10),
        "50": partial(presets.textbook, particles=50),
    }
    return compare(recipes, problem, runs=9, evaluations=1000, progress=False)
