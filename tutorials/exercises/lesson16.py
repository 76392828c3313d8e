"""Lesson 16. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson16
"""

from math import dist


def seeds(points, radius):
    """Return the list of those points that become seeds. The points come best first."""
    raise NotImplementedError


def dominates(a, b):
    """Return whether the costs `a` dominate the costs `b`. Lower is better in each."""
    raise NotImplementedError


def front(rows):
    """Return the list of those rows of costs that no other row dominates."""
    raise NotImplementedError
