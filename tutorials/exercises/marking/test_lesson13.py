from math import isclose


def test_constricted(work):
    """Multiply out chi [v + c1 r1 (p - x) + c2 r2 (g - x)]."""
    w, c1, c2 = work.constricted(2, 2.5)
    assert w > 0, "chi = 2 / (phi - 2 + sqrt(phi^2 - 4 phi)), where phi = c1 + c2."
    assert isclose(w, 0.5), "w is chi, worked out for phi = c1 + c2."
    assert isclose(c1, 1) and isclose(c2, 1.25), "Each pull is chi times its own c."
    assert isclose(work.constricted(2.05, 2.05)[0], 0.72984, rel_tol=1e-4), "chi depends on phi."
