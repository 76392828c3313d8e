"""Lesson 15. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson15
"""

from swarmlab import Integer, maximize


def pack(weights, values, capacity):
    """Return a 0 or 1 for each item: the most valuable load that weighs at most `capacity`."""
    raise NotImplementedError
