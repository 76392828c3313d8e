"""Lesson 13. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson13.py
"""


def constricted(c1, c2):
    """Return the (w, c1, c2) of the inertia rule that is the same as constriction with these."""
    raise NotImplementedError
