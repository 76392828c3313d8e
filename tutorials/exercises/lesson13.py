"""Lesson 13. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson13
"""


def constricted(c1, c2):
    """Return the (w, c1, c2) of the inertia rule that is the same as constriction with these."""
    raise NotImplementedError


def next_averages(w, c, a, b, earlier):
    """Return (A, B) a step later. `a` and `b` are A and B now, and `earlier` is A a step ago."""
    raise NotImplementedError
