"""Solutions for lesson 16."""

from math import dist


def order_of(keys):
    """Return the indices of `keys` as a list, from that of the lowest key to the highest."""
    return sorted(range(len(keys)), key=lambda i: keys[i])


def tour_length(order, towns):
    """Return the length of a round trip. `order` has names, and `towns[name]` is a point."""
    return sum(dist(towns[order[i - 1]], towns[order[i]]) for i in range(len(order)))
