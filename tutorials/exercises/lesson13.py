"""Lesson 13. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson13.py
"""


def constricted(c1, c2):
    """Return the settings (w, c1, c2) of the usual velocity equation, as a tuple.

    They must give the same moves as constriction with the given c1 and c2, whose sum is above 4.
    """
    raise NotImplementedError
