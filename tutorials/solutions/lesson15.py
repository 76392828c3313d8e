"""Solutions for lesson 15."""

from swarmlab import Integer, maximize


def pack(weights, values, capacity):
    """Return a 0 or 1 for each item: the most valuable load that weighs at most `capacity`."""
    bits = [Integer(0, 1)] * len(weights)
    return maximize(
        lambda x: x @ values, bits, constraints=lambda x: x @ weights - capacity, seed=0
    ).best_position
