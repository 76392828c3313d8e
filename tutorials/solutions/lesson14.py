"""Solutions for lesson 14."""

from itertools import pairwise
from math import tanh

from swarmlab import minimize


def neuron(weights, inputs):
    """Return a neuron's output. It has a weight for each input, and then its bias."""
    return tanh(sum(w * x for w, x in zip(weights, inputs)) + weights[-1])


def count_weights(layers):
    """Return how many weights and biases a network has. The lesson's `layers` are [2, 4, 1]."""
    return sum((inputs + 1) * neurons for inputs, neurons in pairwise(layers))


def train(network, size, examples):
    """Return `size` weights for which `network(weights, inputs)` fits the (inputs, label) pairs."""

    def loss(weights):
        return sum((network(weights, inputs) - label) ** 2 for inputs, label in examples)

    return minimize(loss, [(-5, 5)] * size, evaluations=2000, seed=0).best_position
