"""Lesson 14. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson14.py
"""

from math import tanh


def neuron(weights, inputs):
    """Return a neuron's output. It has a weight for each input, and then its bias."""
    raise NotImplementedError
