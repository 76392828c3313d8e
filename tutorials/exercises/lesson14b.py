"""Lesson 14b. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson14b
"""

from swarmlab import minimize


def train(network, size, examples):
    """Return `size` weights for which `network(weights, inputs)` fits the (inputs, label) pairs.

    Use weights from -5 to 5, and 10,000 evaluations, so that a stuck run has time to restart.
    """
    raise NotImplementedError
