from math import isclose


def test_errors(work):
    """Each error follows from the two before it. Which two do you need for e(1)?"""
    found = list(work.errors(0.5, 1, 4))
    assert len(found) == 5, "Return steps + 1 errors, with e(0) = 1 first."
    assert found[:2] == [1, 0], "The particle starts at rest, so e(-1) and e(0) are both 1."
    assert found == [1, 0, -0.5, -0.25, 0.125], "Use e(t+1) = (1 + w - phi) e(t) - w e(t-1)."
    assert isclose(work.errors(0.2, 3, 2)[-1], 3.4), "Use the w and phi that you are given."
