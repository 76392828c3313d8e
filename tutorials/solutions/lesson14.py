"""Solutions for lesson 14."""

from math import tanh


def neuron(weights, inputs):
    """Return a neuron's output. It has a weight for each input, and then its bias."""
    return tanh(sum(w * x for w, x in zip(weights, inputs)) + weights[-1])
