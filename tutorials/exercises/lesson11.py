"""Lesson 11. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson11.py
"""

from functools import partial

from swarmlab import compare, presets


def small_or_large(problem):
    """Return compare(...) for textbook swarms of 10 and of 50 particles, labelled "10" and "50".

    Give each 9 runs of 1,000 evaluations.
    """
    raise NotImplementedError
