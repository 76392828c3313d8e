"""Lesson 14, second exercise. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson14b
"""

from swarmlab import minimize


def train(network, size, examples):
    """Return `size` weights that minimize the mean squared error of a network.

    `examples` is a list of pairs (inputs, label), and network(weights, inputs) is the network's
    result. Use weights from -5 to 5, and 10,000 evaluations.
    """
    raise NotImplementedError
