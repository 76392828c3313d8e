"""Lesson 14. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson14.py
"""

from math import tanh


def neuron(weights, inputs):
    """Return the result of one neuron, whose activation function is tanh.

    `weights` has one weight for each input, and then the bias.
    """
    raise NotImplementedError
