"""Lesson 5. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson05
"""


def ring(index, size):
    """Return a list with the indices of the neighbours of particle `index`, including itself.

    The ring has `size` particles, with the indices 0 to size - 1.
    """
    raise NotImplementedError


def guide(neighbours, swarm):
    """Return the best_position of the best particle among those with these indices.

    swarm[i] is particle i. It has a best_position and a best_cost.
    """
    raise NotImplementedError
