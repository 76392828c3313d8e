"""Lesson 6. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson06
"""

from swarmlab import Optimizer


def reflect(x, low, high):
    """Return the number x after it has been reflected at the bounds, until it is inside them.

    For example, 13 is 2 above the bound 11, so it becomes 9.
    """
    raise NotImplementedError


def best_of_several(problem, seeds):
    """Run Optimizer(problem, seed=seed) for 20 iterations, once for each seed.

    Return the result that has the lowest best_cost.
    """
    raise NotImplementedError
