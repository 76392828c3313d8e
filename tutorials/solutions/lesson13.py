"""Solutions for lesson 13."""


def constricted(c1, c2):
    """Return the (w, c1, c2) of the inertia rule that is the same as constriction with these."""
    phi = c1 + c2
    chi = 2 / (phi - 2 + (phi * phi - 4 * phi) ** 0.5)
    return chi, chi * c1, chi * c2


def next_averages(w, c, a, b, earlier):
    """Return (A, B) a step later. `a` and `b` are A and B now, and `earlier` is A a step ago."""
    m = 1 + w - c
    s = m * m + c * c / 6
    return s * a - 2 * m * w * b + w * w * earlier, m * a - w * b
