from swarmlab import Particle


def test_ring(work):
    """A particle has three neighbours. Which are they for the first and the last particle?"""
    assert sorted(work.ring(2, 5)) == [1, 2, 3], "The neighbours of particle 2 are 1, 2 and 3."
    ends = [sorted(work.ring(0, 5)), sorted(work.ring(4, 5))]
    assert ends == [[0, 1, 4], [0, 3, 4]], "The ends of a ring meet. Use % size to go round."


def test_guide(work):
    """First find the best neighbour. Then return one of its attributes."""
    swarm = [
        Particle([0], [0], cost=0, best_position=[10], best_cost=0),
        Particle([1], [0], cost=9, best_position=[11], best_cost=2),
        Particle([2], [0], cost=5, best_position=[12], best_cost=5),
    ]
    found = work.guide([1, 2], swarm)
    assert found not in ([0], [10]), "Look only at the particles in `neighbours`."
    assert found not in ([2], [12]), "Compare best_cost, and not the current cost."
    assert found == [11], "Return the neighbour's best_position, and not its current position."
