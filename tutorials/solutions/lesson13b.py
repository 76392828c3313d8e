"""Solutions for lesson 13b."""


def next_averages(w, c, a, b, earlier):
    """Return (A, B) a step later. `a` and `b` are A and B now, and `earlier` is A a step ago."""
    m = 1 + w - c
    s = m * m + c * c / 6
    return s * a - 2 * m * w * b + w * w * earlier, m * a - w * b
