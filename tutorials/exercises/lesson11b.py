"""Lesson 11b. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson11b
"""

from random import Random


def climb(objective, bounds, evaluations, seed):
    """A solver for `Solver`. Begin anywhere in `bounds`, and spend the other evaluations on steps.

    With rng = Random(seed), a step adds rng.gauss(0, 0.1) to each coordinate of the best so far.
    """
    raise NotImplementedError
