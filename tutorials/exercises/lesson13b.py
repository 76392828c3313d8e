"""Lesson 13b. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson13b
"""


def next_averages(w, c, a, b, earlier):
    """Return (A, B) a step later. `a` and `b` are A and B now, and `earlier` is A a step ago."""
    raise NotImplementedError
