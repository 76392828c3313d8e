from math import isclose


def test_next_averages(work):
    """Look at the two equations at the end of step 2. What do you need to calculate first?"""
    a, b = work.next_averages(0.5, 1.2, 2, 1, 4)
    assert not isclose(a, 0.1), "Return A first, and then B."
    assert isclose(b, 0.1), "The next B is m * a - w * b, with m = 1 + w - c."
    assert not isclose(a, 0.88), "The expected value of k^2 is m^2 + c^2 / 6, and not m^2."
    assert not isclose(a, 0.86), "In the last term, w^2 multiplies `earlier`, and not `a`."
    assert isclose(a, 1.36), "The next A is (m^2 + c^2 / 6) * a - 2 * m * w * b + w^2 * earlier."
    assert isclose(work.next_averages(0, 3, 1, 1, 1)[0], 5.5), "Use the w and c that you are given."
