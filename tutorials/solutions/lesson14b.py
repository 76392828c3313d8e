"""Solutions for lesson 14b."""

from swarmlab import minimize


def train(network, size, examples):
    """Return `size` weights for which `network(weights, inputs)` fits the (inputs, label) pairs.

    Weights from -5 to 5 and 2,000 evaluations are enough.
    """

    def loss(weights):
        return sum((network(weights, inputs) - label) ** 2 for inputs, label in examples)

    return minimize(loss, [(-5, 5)] * size, evaluations=2000, seed=0).best_position
