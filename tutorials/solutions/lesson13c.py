"""Solutions for lesson 13c."""


def region(w, c):
    """Return "stable", "erratic" or "unstable" for c1 = c2 = c. Take 0 <= w < 1, and c > 0."""
    if 2 * c < 24 * (1 - w**2) / (7 - 5 * w):
        return "stable"
    return "erratic" if 2 * c < 4 * (1 + w) else "unstable"
