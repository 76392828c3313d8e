"""Lesson 1. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson01
"""


def steer(x, v, p, g, r1, r2):
    """Return the new velocity in one coordinate, for w=0.5, c1=1 and c2=2.

    Each argument is a single number.
    """
    raise NotImplementedError


def move(position, velocity):
    """Return the position after one step, as a new list. Do not change the two given lists.

    The lists may have any number of coordinates.
    """
    raise NotImplementedError


def remember(bird, cost):
    """Update the bird's personal best. Return nothing.

    Call cost(bird["x"]) once. If that is lower than bird["p_cost"], store it in bird["p_cost"],
    and store the position in bird["p"].
    """
    raise NotImplementedError
