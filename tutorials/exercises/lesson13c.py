"""Lesson 13c. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson13c
"""


def region(w, c):
    """Return "stable", "erratic" or "unstable" for c1 = c2 = c. Take 0 <= w < 1, and c > 0."""
    raise NotImplementedError
