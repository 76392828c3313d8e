"""Lesson 12. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson12.py
"""


def errors(w, phi, steps):
    """Return the list e(0), e(1), ..., e(steps) for a particle that starts at rest with e = 1.

    At rest means that the error a step earlier was 1 too.
    """
    raise NotImplementedError
