"""Lesson 14. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson14
"""

from math import tanh

from swarmlab import minimize


def neuron(weights, inputs):
    """Return a neuron's output. It has a weight for each input, and then its bias."""
    raise NotImplementedError


def train(network, size, examples):
    """Return `size` weights for which `network(weights, inputs)` fits the (inputs, label) pairs.

    Weights from -5 to 5 and 2,000 evaluations are enough.
    """
    raise NotImplementedError
