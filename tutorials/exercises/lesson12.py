"""Lesson 12. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson12.py
"""


def errors(w, phi, steps):
    """Return the list of the errors e(0), e(1), ..., e(steps) of one particle.

    The particle starts at rest with the error 1. So e(0) is 1, and e(-1) is 1 too.
    """
    raise NotImplementedError
