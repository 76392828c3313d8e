def test_dominates(work):
    """The definition of dominance has two conditions. Do you check both?"""
    assert work.dominates((1, 2), (2, 3)), "(1, 2) dominates (2, 3), because both costs are lower."
    assert not work.dominates((2, 3), (1, 2)), "A lower cost is better, and not a higher one."
    assert not work.dominates((1, 4), (3, 3)), "`a` must be no worse than `b` in every cost."
    assert work.dominates((1, 3), (2, 3)), "`a` can dominate `b` even if one cost is equal."
    assert not work.dominates((2, 3), (2, 3)), "`a` must be strictly better in at least one cost."
    assert not work.dominates((1, 1, 9), (2, 2, 2)), "There may be more than two costs."


def test_front(work):
    """Use your function dominates. With which rows must you compare each row?"""
    test_dominates(work)  # A mistake in dominates would look like a mistake in front.
    found = sorted(work.front([(3, 3), (1, 5), (2, 2), (6, 1), (6, 2), (0, 9)]))
    assert (3, 3) not in found, "(2, 2) dominates (3, 3), though it comes later in the list."
    assert found == [(0, 9), (1, 5), (2, 2), (6, 1)], "Keep each row that no other row dominates."
