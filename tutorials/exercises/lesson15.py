"""Lesson 15. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson15
"""

from swarmlab import Integer, maximize


def pack(weights, values, capacity):
    """Solve a knapsack problem, and return a bit for each item: 1 to take it, and 0 to leave it.

    The total value must be as high as possible, and the total weight at most `capacity`.
    """
    raise NotImplementedError
