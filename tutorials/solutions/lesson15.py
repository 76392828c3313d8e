"""Solutions for lesson 15."""

from math import dist

from swarmlab import Integer, maximize


def pack(weights, values, capacity):
    """Return a 0 or 1 for each item: the most valuable load that weighs at most `capacity`."""
    bits = [Integer(0, 1)] * len(weights)
    return maximize(
        lambda x: x @ values, bits, constraints=lambda x: x @ weights - capacity, seed=0
    ).best_position


def order_of(keys):
    """Return the indices of `keys` as a list, from that of the lowest key to the highest."""
    return sorted(range(len(keys)), key=lambda i: keys[i])


def tour_length(order, towns):
    """Return the length of a round trip. `order` has names, and `towns[name]` is a point."""
    return sum(dist(towns[order[i - 1]], towns[order[i]]) for i in range(len(order)))
