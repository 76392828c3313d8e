"""Lesson 16. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson16
"""

from math import dist


def order_of(keys):
    """Return a list of the indices of `keys`, with the index of the lowest key first."""
    raise NotImplementedError


def tour_length(order, towns):
    """Return the length of a tour, which ends in the town where it began.

    `order` has the names of the towns, and towns[name] is the position of a town.
    """
    raise NotImplementedError
