"""Lesson 11. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson11.py
"""

from functools import partial

from swarmlab import compare, presets


def small_or_large(problem):
    """Compare presets.textbook with 10 particles and with 50 particles, and return the comparison.

    Give the two recipes the labels "10" and "50". Each gets 9 runs of 1,000 evaluations.
    """
    raise NotImplementedError
