"""Solutions for lesson 13."""


def constricted(c1, c2):
    """Return the (w, c1, c2) of the inertia rule that is the same as constriction with these."""
    phi = c1 + c2
    chi = 2 / (phi - 2 + (phi * phi - 4 * phi) ** 0.5)
    return chi, chi * c1, chi * c2
