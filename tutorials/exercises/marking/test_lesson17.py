def test_seeds(work):
    """Take the points in their order. With which other points must you compare each one?"""
    found = list(work.seeds([(0, 0), (0.9, 0), (1.8, 0), (0, 0.5), (2, 0.5), (1.8, 3)], 1))
    assert found[:1] == [(0, 0)], "The best point is always a seed."
    assert (1.8, 0) in found, (
        "Measure the distance to the seeds, and not to all the earlier points."
    )
    assert found == [(0, 0), (1.8, 0), (1.8, 3)], (
        "A new seed must be further than the radius from all the seeds so far."
    )
    assert len(work.seeds([(0, 0), (0.9, 0)], 0.5)) == 2, "Use the radius that you are given."
