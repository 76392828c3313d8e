from math import isclose


def test_shrink_factor(work):
    """Calculate both roots with the quadratic formula. Which of them is further from zero?"""
    size = work.shrink_factor
    assert isclose(size(0.18, 0.28), 0.6), "For w = 0.18 and phi = 0.28, return the root 0.6."
    assert isclose(size(0.5, 3.75), 2), "The roots can be negative. Compare their absolute values."
    assert isclose(size(0.64, 1.5), 0.8), "For complex roots, the absolute value is sqrt(w)."
