def test_seeds(work):
    """A point becomes a seed if it is farther than the radius from every seed so far."""
    found = list(work.seeds([(0, 0), (0.9, 0), (1.8, 0), (0, 0.5), (2, 0.5), (1.8, 3)], 1))
    assert found[:1] == [(0, 0)], "The best point is always a seed."
    assert (1.8, 0) in found, "Measure the distance to the seeds, not to all the earlier points."
    assert found == [(0, 0), (1.8, 0), (1.8, 3)], "A new seed must be far from all the others."
    assert len(work.seeds([(0, 0), (0.9, 0)], 0.5)) == 2, "Use the radius that you are given."
