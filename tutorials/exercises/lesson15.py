"""Lesson 15. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson15
"""

from math import dist

from swarmlab import Integer, maximize


def pack(weights, values, capacity):
    """Return a 0 or 1 for each item: the most valuable load that weighs at most `capacity`."""
    raise NotImplementedError


def order_of(keys):
    """Return the indices of `keys` as a list, from that of the lowest key to the highest."""
    raise NotImplementedError


def tour_length(order, towns):
    """Return the length of a round trip. `order` has names, and `towns[name]` is a point."""
    raise NotImplementedError
