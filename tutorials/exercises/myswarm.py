"""Build it yourself. Write one step at a time, and mark it:

pytest tutorials/exercises -k step1
"""

from math import inf
from random import Random

from swarmlab import History, Problem, Vector, functions, plot


class Particle:
    def __init__(self, position, velocity):
        """Step 1. Set `position`, `velocity`, `best_position` and `best_cost`."""
        raise NotImplementedError

    def evaluate(self, objective):
        """Step 1. Set `cost` with one call of the objective, and update the personal best."""
        raise NotImplementedError

    def move(self, forces, low, high):
        """Step 2. Store `forces`, make their sum the velocity, move, and stay in the bounds."""
        raise NotImplementedError


class Inertia:
    def __init__(self, w, c1, c2):
        self.w = w
        self.c1 = c1
        self.c2 = c2

    def forces(self, particle, guide, rng):
        """Step 3. Return a dict with the forces "inertia", "cognitive" and "social"."""
        raise NotImplementedError


class Swarm:
    def __init__(self, size, dimensions, low, high, rng):
        """Step 4. Store `low` and `high`, and make the list `particles`."""
        raise NotImplementedError

    def best_among(self, indices):
        """Step 4. Of the particles at `indices`, return the one with the lowest best_cost."""
        raise NotImplementedError


class Star:
    def neighbours(self, index, size):
        """Step 5. Return the indices of all the particles."""
        raise NotImplementedError


class Ring:
    def neighbours(self, index, size):
        """Step 5. Return `index`, and the indices before and after it on a circle."""
        raise NotImplementedError


def optimize(objective, swarm, rule, topology, iterations, rng, watch):
    """Step 6. Run PSO, with `watch(swarm)` after each iteration. Return the best particle."""
    raise NotImplementedError


# The rest is given.


def two_random_vectors(rng, dimensions):
    """Return r1 and r2, with numbers from 0 to 1, drawn in the same order as in lesson 1."""
    numbers = [rng.random() for _ in range(2 * dimensions)]
    return Vector(numbers[0::2]), Vector(numbers[1::2])


def fly():
    """Fly your swarm on Himmelblau's function, and return its history."""
    problem = Problem(functions.himmelblau, [(-5, 5), (-5, 5)])
    history = History()

    def watch(swarm):
        history.record(problem, swarm)

    rng = Random(0)
    swarm = Swarm(15, 2, -5, 5, rng)
    optimize(problem.objective, swarm, Inertia(0.5, 1, 2), Ring(), 30, rng, watch)
    return history


if __name__ == "__main__":
    history = fly()
    plot.replay(history, "myswarm.html")
