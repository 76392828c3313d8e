"""Solutions for lesson 14b."""

from swarmlab import minimize


def train(network, size, examples):
    """Return `size` weights for which `network(weights, inputs)` fits the (inputs, label) pairs.

    Use weights from -5 to 5, and 10,000 evaluations, so that a stuck run has time to restart.
    """

    def loss(weights):
        return sum((network(weights, inputs) - label) ** 2 for inputs, label in examples)

    return minimize(loss, [(-5, 5)] * size, evaluations=10_000, seed=0).best_position
