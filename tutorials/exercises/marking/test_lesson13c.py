def test_region(work):
    """Stable under the curve, erratic from there to the triangle's edge, and unstable beyond."""
    assert work.region(0.5, 1.9) == "stable", "At w = 0.5, it is stable up to c = 2."
    assert work.region(0.5, 2.1) != "stable", "The curve is a limit on c1 + c2, which is 2 * c."
    assert work.region(0.5, 2.9) == "erratic", "It is erratic while c1 + c2 < 4 * (1 + w)."
    assert work.region(0.5, 3.1) == "unstable", "It is unstable once 2 * c passes 4 * (1 + w)."
    found = [work.region(0.9, c) for c in (0.85, 0.95, 3.7, 3.9)]
    assert found == ["stable", "erratic", "erratic", "unstable"], "Both limits depend on w."
