def test_region(work):
    """The map has two borders. Which region lies between them?"""
    assert work.region(0.5, 1.9) == "stable", "For w = 0.5, the settings are stable up to c = 2."
    assert work.region(0.5, 2.1) != "stable", "The curve is a limit on c1 + c2, which is 2 * c."
    assert work.region(0.5, 2.9) == "erratic", (
        "Between the curve and the limit c1 + c2 = 4 * (1 + w), the settings are erratic."
    )
    assert work.region(0.5, 3.1) == "unstable", (
        "The settings are unstable if 2 * c is above 4 * (1 + w)."
    )
    found = [work.region(0.9, c) for c in (0.85, 0.95, 3.7, 3.9)]
    assert found == ["stable", "erratic", "erratic", "unstable"], "Both limits depend on w."
