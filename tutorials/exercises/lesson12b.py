"""Lesson 12b. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson12b
"""


def shrink_factor(w, phi):
    """Return the larger of the absolute values of the characteristic equation's two roots.

    The roots may be complex. So use `** 0.5` for the square root, and not math.sqrt.
    """
    raise NotImplementedError
