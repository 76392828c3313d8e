from math import isclose


def test_constricted(work):
    """Multiply out chi [v + c1 r1 (p - x) + c2 r2 (g - x)]."""
    w, c1, c2 = work.constricted(2, 2.5)
    assert w > 0, "chi is positive: 2 / (phi - 2 + sqrt(phi^2 - 4 phi))."
    assert isclose(w, 0.5), "w is chi, worked out for phi = c1 + c2."
    assert isclose(c1, 1) and isclose(c2, 1.25), "chi multiplies each pull too."
    assert isclose(work.constricted(2.05, 2.05)[0], 0.72984, rel_tol=1e-4), "chi depends on phi."


def test_next_averages(work):
    """Copy the lesson's two lines for A(t+1) and B(t+1). `earlier` is A(t-1)."""
    a, b = work.next_averages(0.5, 1.2, 2, 1, 4)
    assert not isclose(a, 0.1), "Return A first, and then B."
    assert isclose(b, 0.1), "The next B is m * a - w * b, with m = 1 + w - c."
    assert not isclose(a, 0.88), "The square of the bracket averages m^2 + c^2 / 6, not m^2."
    assert not isclose(a, 0.86), "w multiplies e(t-1), so w^2 multiplies `earlier`."
    assert isclose(a, 1.36), "A is (m^2 + c^2 / 6) * a - 2 * m * w * b + w^2 * earlier."
    assert isclose(work.next_averages(0, 3, 1, 1, 1)[0], 5.5), "Use the w and c that you are given."
