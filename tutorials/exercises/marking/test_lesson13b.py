from math import isclose


def test_next_averages(work):
    """Copy the lesson's two lines for A(t+1) and B(t+1). `earlier` is A(t-1)."""
    a, b = work.next_averages(0.5, 1.2, 2, 1, 4)
    assert not isclose(a, 0.1), "Return A first, and then B."
    assert isclose(b, 0.1), "The next B is m * a - w * b, with m = 1 + w - c."
    assert not isclose(a, 0.88), "The square of the bracket averages m^2 + c^2 / 6, not m^2."
    assert not isclose(a, 0.86), "w multiplies e(t-1), so w^2 multiplies `earlier`."
    assert isclose(a, 1.36), "A is (m^2 + c^2 / 6) * a - 2 * m * w * b + w^2 * earlier."
    assert isclose(work.next_averages(0, 3, 1, 1, 1)[0], 5.5), "Use the w and c that you are given."
