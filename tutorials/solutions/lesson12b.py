"""Solutions for lesson 12b."""


def shrink_factor(w, phi):
    """Return the size of the larger root. `(-1) ** 0.5` is complex, and `abs` gives its size."""
    a = 1 + w - phi
    spread = (a * a - 4 * w) ** 0.5
    return max(abs(a + spread), abs(a - spread)) / 2
