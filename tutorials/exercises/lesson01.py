"""Lesson 1. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson01
"""


def steer(x, v, p, g, r1, r2):
    """Return the new velocity in one coordinate, for w=0.5, c1=1 and c2=2. All are numbers."""
    raise NotImplementedError


def move(position, velocity):
    """Return the position after one step, as a new list. Leave both arguments as they are."""
    raise NotImplementedError


def remember(bird, cost):
    """Call `cost` once, at bird["x"]. If that beats bird["p_cost"], update it and bird["p"]."""
    raise NotImplementedError
