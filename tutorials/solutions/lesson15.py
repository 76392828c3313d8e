"""Solutions for lesson 15."""

from swarmlab import Integer, maximize


def pack(weights, values, capacity):
    """Solve a knapsack problem, and return a bit for each item: 1 to take it, and 0 to leave it.

    The total value must be as high as possible, and the total weight at most `capacity`.
    """

    def total_value(bits):
        return bits @ values

    def excess_weight(bits):
        return bits @ weights - capacity

    bounds = [Integer(0, 1)] * len(weights)
    result = maximize(total_value, bounds, constraints=excess_weight, seed=0)
    return result.best_position
