"""Solutions for lesson 17."""

from math import dist


def seeds(points, radius):
    """Return the list of those points that become seeds. The points come best first."""
    found = []
    for point in points:
        if all(dist(point, seed) > radius for seed in found):
            found.append(point)
    return found
