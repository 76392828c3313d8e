"""Solutions for lesson 13."""


def constricted(c1, c2):
    """Return the settings (w, c1, c2) of the usual velocity equation, as a tuple.

    They must give the same moves as constriction with the given c1 and c2, whose sum is above 4.
    """
    phi = c1 + c2
    chi = 2 / (phi - 2 + (phi * phi - 4 * phi) ** 0.5)
    return chi, chi * c1, chi * c2
