"""Lesson 17. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson17
"""

from math import dist


def seeds(points, radius):
    """Return a list of those points that become the seeds of species.

    `points` has the personal bests, which are already sorted with the best one first.
    """
    raise NotImplementedError
