"""Lesson 13b, second exercise. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson13c
"""


def region(w, c):
    """Return the region of the stability map: "stable", "erratic" or "unstable".

    Both c1 and c2 are equal to c. You may assume that 0 <= w < 1 and c > 0.
    """
    raise NotImplementedError
