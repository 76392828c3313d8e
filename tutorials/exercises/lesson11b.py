"""Lesson 11b. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson11b
"""

from random import Random


def climb(objective, bounds, evaluations, seed):
    """Do hill climbing, and call `objective` exactly `evaluations` times. Return nothing.

    Use rng = Random(seed). Begin at a random point within `bounds`. In each step, add
    rng.gauss(0, 0.1) to each coordinate of the best point so far, and evaluate the new point.
    """
    raise NotImplementedError
