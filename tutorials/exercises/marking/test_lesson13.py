from math import isclose


def test_constricted(work):
    """Multiply out the equation with constriction. What stands in front of each of its terms?"""
    w, c1, c2 = work.constricted(2, 2.5)
    assert w > 0, "chi must be positive. It is 2 / (phi - 2 + sqrt(phi^2 - 4 phi))."
    assert isclose(w, 0.5), "w is equal to chi. Calculate chi with phi = c1 + c2."
    assert isclose(c1, 1) and isclose(c2, 1.25), "Multiply both c1 and c2 by chi."
    usual_w = work.constricted(2.05, 2.05)[0]
    assert isclose(usual_w, 0.72984, rel_tol=1e-4), "Use the c1 and c2 that you are given."
