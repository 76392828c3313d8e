from math import isclose


def test_shrink_factor(work):
    """With a = 1 + w - phi, the roots are (a ± (a * a - 4 * w) ** 0.5) / 2. Avoid math.sqrt."""
    size = work.shrink_factor
    assert isclose(size(0.18, 0.28), 0.6), "The roots are 0.6 and 0.3. Take the larger."
    assert isclose(size(0.5, 3.75), 2), "The roots are -2 and -0.25. Compare with abs."
    assert isclose(size(0.64, 1.5), 0.8), "Complex roots both have the size sqrt(w)."
