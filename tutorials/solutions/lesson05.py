"""Solutions for lesson 5."""


def ring(index, size):
    """Return a list with the indices of the neighbours of particle `index`, including itself.

    The ring has `size` particles, with the indices 0 to size - 1.
    """
    return [(index - 1) % size, index, (index + 1) % size]


def guide(neighbours, swarm):
    """Return the best_position of the best particle among those with these indices.

    swarm[i] is particle i. It has a best_position and a best_cost.
    """
    best_index = min(neighbours, key=lambda i: swarm[i].best_cost)
    return swarm[best_index].best_position
