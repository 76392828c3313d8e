def test_dominates(work):
    """No worse in every cost, and better in at least one."""
    assert work.dominates((1, 2), (2, 3)) and not work.dominates((2, 3), (1, 2)), "Lower is better."
    assert not work.dominates((1, 4), (3, 3)), "(1, 4) is worse in the second cost: compare each."
    assert work.dominates((1, 3), (2, 3)), "A tie in one cost is allowed."
    assert not work.dominates((2, 3), (2, 3)), "It must be strictly better in at least one."
    assert not work.dominates((1, 1, 9), (2, 2, 2)), "There may be more than two costs."


def test_front(work):
    """Keep a row if not any(dominates(other, row) for other in rows)."""
    test_dominates(work)  # a fault there would be blamed on this one
    found = sorted(work.front([(3, 3), (1, 5), (2, 2), (6, 1), (6, 2), (0, 9)]))
    assert (3, 3) not in found, "(2, 2) dominates (3, 3), though it comes later in the list."
    assert found == [(0, 9), (1, 5), (2, 2), (6, 1)], "Keep each row that no other dominates."
