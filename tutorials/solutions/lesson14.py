"""Solutions for lesson 14."""

from math import tanh


def neuron(weights, inputs):
    """Return the result of one neuron, whose activation function is tanh.

    `weights` has one weight for each input, and then the bias.
    """
    total = 0
    for weight, x in zip(weights, inputs):
        total += weight * x
    return tanh(total + weights[-1])
