"""Lesson 18. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson18
"""


def dominates(a, b):
    """Return whether the costs `a` dominate the costs `b`. A lower cost is better."""
    raise NotImplementedError


def front(rows):
    """Return a list of the rows that no other row dominates. A row has one solution's costs."""
    raise NotImplementedError
