"""Lesson 10. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson10
"""

from swarmlab import Integer, maximize, minimize


def fit_line(points):
    """Fit the line y = slope * x + intercept to `points`, which is a list of pairs (x, y).

    Return the slope and the intercept with the lowest sum of squared errors. Both are between -10
    and 10.
    """
    raise NotImplementedError


def plan(hours):
    """Find how many chairs and tables a workshop should make, to earn the most in `hours` hours.

    A chair takes 3 hours and earns 20. A table takes 7 hours and earns 50. The workshop can sell at
    most 20 of each. Name the variables "chairs" and "tables", and return the result of `maximize`.
    """
    raise NotImplementedError
