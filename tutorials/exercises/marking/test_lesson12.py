from math import isclose


def test_errors(work):
    """At rest means that the error before the start was 1 too."""
    found = list(work.errors(0.5, 1, 4))
    assert len(found) == 5, "Return steps + 1 errors, with e(0) = 1 first."
    assert found[:2] == [1, 0], "It starts at rest, so e(-1) = e(0) = 1, and e(1) = 1 - phi."
    assert found == [1, 0, -0.5, -0.25, 0.125], "e(t+1) = (1 + w - phi) e(t) - w e(t-1)."
    assert isclose(work.errors(0.2, 3, 2)[-1], 3.4), "Use the w and phi that you are given."


def test_shrink_factor(work):
    """The roots are (a + sqrt(a^2 - 4w)) / 2 and (a - sqrt(a^2 - 4w)) / 2, with a = 1 + w - phi."""
    assert isclose(work.shrink_factor(0.18, 0.28), 0.6), (
        "The roots are 0.6 and 0.3. Take the larger."
    )
    assert isclose(work.shrink_factor(0.5, 3.75), 2), (
        "The roots are -2 and -0.25. Compare with abs."
    )
    assert isclose(work.shrink_factor(0.64, 1.5), 0.8), "Complex roots both have the size sqrt(w)."


def test_constricted(work):
    """Multiply out chi [v + c1 r1 (p - x) + c2 r2 (g - x)]."""
    w, c1, c2 = work.constricted(2, 2.5)
    assert w > 0, "chi is positive: 2 / (phi - 2 + sqrt(phi^2 - 4 phi))."
    assert isclose(w, 0.5), "w is chi, worked out for phi = c1 + c2."
    assert isclose(c1, 1) and isclose(c2, 1.25), "chi multiplies each pull too."
    assert isclose(work.constricted(2.05, 2.05)[0], 0.72984, rel_tol=1e-4), "chi depends on phi."
