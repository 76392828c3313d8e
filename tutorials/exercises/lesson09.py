"""Lesson 9. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson09
"""


def slanted_valley(x):
    """Return along**2 + 100 * across**2 for the position x, which has two coordinates.

    The floor of the valley is the diagonal line through (0, 0) and (1, 1). `across` is the distance
    of x from that line. `along` is how far x is from (0, 0) in the direction of that line.
    """
    raise NotImplementedError


def shorten_along(axes, r, pull):
    """Split `pull` into one part along each axis, multiply part i by r[i], and return their sum.

    The axes are Vectors of length 1, at right angles to each other. There may be more than two.
    """
    raise NotImplementedError
