from swarmlab import stability


def test_limit(work):
    """Handle one coordinate at a time. The functions min and max can help."""
    assert list(work.limit([0.5, 0], 1)) == [0.5, 0], "A small coordinate should stay as it is."
    assert list(work.limit([3, 2], 1)) == [1, 1], "Limit each coordinate, not the length."
    assert list(work.limit([-3, 2], 1)) == [-1, 1], "The limit holds in both directions."
    assert list(work.limit([9, -4, 2], 3)) == [3, -3, 2], "Use vmax, in every coordinate."


def test_largest_stable_c(work):
    """Start from the inequality under "The stability map"."""
    for w in (0, 0.5, 0.9, -0.5):
        c = work.largest_stable_c(w)
        below, above = (stability.variance_converges(w, k * c, k * c) for k in (0.999, 1.001))
        doubled = stability.variance_converges(w, 0.499 * c, 0.499 * c) and w == 0
        cause = "The formula gives c1 + c2, which is 2c." if doubled else "Check the signs."
        assert below, f"c = {c:.3g} is too large for w = {w}. {cause}"
        assert not above, f"For w = {w}, a c above {c:.3g} is still stable. Check your brackets."
