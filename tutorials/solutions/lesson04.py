"""Solutions for lesson 4."""


def limit(velocity, vmax):
    """Return a list with the coordinates of `velocity`, each kept between -vmax and vmax."""
    return [min(max(v, -vmax), vmax) for v in velocity]


def largest_stable_c(w):
    """Return the value of c1 = c2 that is on the edge of the stable region, for this w."""
    return 12 * (1 - w**2) / (7 - 5 * w)
