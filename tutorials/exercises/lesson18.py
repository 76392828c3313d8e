"""Lesson 18. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson18
"""


def dominates(a, b):
    """Return whether the costs `a` dominate the costs `b`. Lower is better in each."""
    raise NotImplementedError


def front(rows):
    """Return the list of those rows of costs that no other row dominates."""
    raise NotImplementedError
