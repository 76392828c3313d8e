def test_seeds(work):
    """A point becomes a seed if it is farther than the radius from every seed so far."""
    found = list(work.seeds([(0, 0), (0.9, 0), (1.8, 0), (0, 0.5), (2, 0.5), (1.8, 3)], 1))
    assert found[:1] == [(0, 0)], "The best point is always a seed."
    assert (1.8, 0) in found, "Measure the distance to the seeds, not to all the earlier points."
    assert found == [(0, 0), (1.8, 0), (1.8, 3)], "A new seed must be far from all the others."
    assert len(work.seeds([(0, 0), (0.9, 0)], 0.5)) == 2, "Use the radius that you are given."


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
