"""Solutions for lesson 11."""

from functools import partial

from swarmlab import compare, presets


def small_or_large(problem):
    """Return compare(...) for textbook swarms of 10 and of 50 particles, labelled "10" and "50".

    Give each 9 runs of 1,000 evaluations.
    """
    recipes = {str(size): partial(presets.textbook, particles=size) for size in (10, 50)}
    return compare(recipes, problem, runs=9, evaluations=1000, progress=False)
