"""Solutions for lesson 16."""

from math import dist


def order_of(keys):
    """Return a list of the indices of `keys`, with the index of the lowest key first."""
    return sorted(range(len(keys)), key=lambda i: keys[i])


def tour_length(order, towns):
    """Return the length of a tour, which ends in the town where it began.

    `order` has the names of the towns, and towns[name] is the position of a town.
    """
    total = 0
    for i in range(len(order)):
        total += dist(towns[order[i - 1]], towns[order[i]])
    return total
