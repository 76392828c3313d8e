"""Solutions for lesson 17."""

from math import dist


def seeds(points, radius):
    """Return a list of those points that become the seeds of species.

    `points` has the personal bests, which are already sorted with the best one first.
    """
    found = []
    for point in points:
        if all(dist(point, seed) > radius for seed in found):
            found.append(point)
    return found
