"""Lesson 3. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson03
"""


def three_forces(x, v, p, g, r1, r2):
    """Return the tuple (inertia, cognitive, social), for w=0.5, c1=1 and c2=2.

    Each argument is a Vector.
    """
    raise NotImplementedError


def strongest(history, index, iteration):
    """Return the name of the longest force on particle number `index` in that iteration."""
    raise NotImplementedError
