"""Lesson 14b. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson14b
"""

from swarmlab import minimize


def train(network, size, examples):
    """Return `size` weights for which `network(weights, inputs)` fits the (inputs, label) pairs.

    Weights from -5 to 5 and 2,000 evaluations are enough.
    """
    raise NotImplementedError
