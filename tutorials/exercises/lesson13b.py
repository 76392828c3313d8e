"""Lesson 13b. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson13b
"""


def next_averages(w, c, a, b, earlier):
    """Return the expected values A(t+1) and B(t+1), as a tuple.

    `a` is A(t), `b` is B(t), and `earlier` is A(t-1). Both c1 and c2 are equal to c.
    """
    raise NotImplementedError
