"""Lesson 17. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson17
"""

from math import dist


def seeds(points, radius):
    """Return the list of those points that become seeds. The points come best first."""
    raise NotImplementedError
