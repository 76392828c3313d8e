"""Lesson 11. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson11.py
"""

from functools import partial

from swarmlab import compare, presets


def a12(mine, theirs):
    """Return the chance that a cost from `mine` is below one from `theirs`. A tie counts half."""
    raise NotImplementedError


def small_or_large(problem):
    """Return compare(...) of textbook swarms of "10" and "50": 9 runs of 1,000 evaluations."""
    raise NotImplementedError
