"""Lesson 4. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson04
"""


def limit(velocity, vmax):
    """Return a list with the coordinates of `velocity`, each kept between -vmax and vmax."""
    raise NotImplementedError


def largest_stable_c(w):
    """Return the value of c1 = c2 that is on the edge of the stable region, for this w."""
    raise NotImplementedError
