"""Lesson 12b. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson12b
"""


def shrink_factor(w, phi):
    """Return the size of the larger root. `(-1) ** 0.5` is complex, and `abs` gives its size."""
    raise NotImplementedError
