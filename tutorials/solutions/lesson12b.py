"""Solutions for lesson 12b."""


def shrink_factor(w, phi):
    """Return the larger of the absolute values of the characteristic equation's two roots.

    The roots may be complex. So use `** 0.5` for the square root, and not math.sqrt.
    """
    k = 1 + w - phi
    square_root = (k * k - 4 * w) ** 0.5
    first = (k + square_root) / 2
    second = (k - square_root) / 2
    return max(abs(first), abs(second))
