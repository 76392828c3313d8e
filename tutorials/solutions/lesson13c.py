"""Solutions for the second exercise of lesson 13b."""


def region(w, c):
    """Return the region of the stability map: "stable", "erratic" or "unstable".

    Both c1 and c2 are equal to c. You may assume that 0 <= w < 1 and c > 0.
    """
    if 2 * c < 24 * (1 - w**2) / (7 - 5 * w):
        return "stable"
    if 2 * c < 4 * (1 + w):
        return "erratic"
    return "unstable"
