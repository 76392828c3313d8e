"""Lesson 16. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson16
"""

from math import dist


def order_of(keys):
    """Return the indices of `keys` as a list, from that of the lowest key to the highest."""
    raise NotImplementedError


def tour_length(order, towns):
    """Return the length of a round trip. `order` has names, and `towns[name]` is a point."""
    raise NotImplementedError
