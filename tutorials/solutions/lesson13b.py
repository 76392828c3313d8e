"""Solutions for lesson 13b."""


def next_averages(w, c, a, b, earlier):
    """Return the expected values A(t+1) and B(t+1), as a tuple.

    `a` is A(t), `b` is B(t), and `earlier` is A(t-1). Both c1 and c2 are equal to c.
    """
    m = 1 + w - c
    next_a = (m * m + c * c / 6) * a - 2 * m * w * b + w * w * earlier
    next_b = m * a - w * b
    return next_a, next_b
