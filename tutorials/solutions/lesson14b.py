"""Solutions for the second exercise of lesson 14."""

from swarmlab import minimize


def train(network, size, examples):
    """Return `size` weights that minimize the mean squared error of a network.

    `examples` is a list of pairs (inputs, label), and network(weights, inputs) is the network's
    result. Use weights from -5 to 5, and 10,000 evaluations.
    """

    def loss(weights):
        total = 0
        for inputs, label in examples:
            total += (network(weights, inputs) - label) ** 2
        return total / len(examples)

    result = minimize(loss, [(-5, 5)] * size, evaluations=10_000, seed=0)
    return result.best_position
