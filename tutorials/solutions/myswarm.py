"""Build it yourself: a solution."""

from math import inf
from random import Random

from swarmlab import History, Problem, Vector, functions, plot


class Particle:
    def __init__(self, position, velocity):
        """Step 1. Set `position`, `velocity`, `best_position` and `best_cost`."""
        self.position = position
        self.velocity = velocity
        self.best_position = position
        self.best_cost = inf

    def evaluate(self, objective):
        """Step 1. Set `cost` with one call of the objective, and update the personal best."""
        self.cost = objective(self.position)
        if self.cost <= self.best_cost:
            self.best_position = self.position
            self.best_cost = self.cost

    def move(self, forces, low, high):
        """Step 2. Store `forces`, make their sum the velocity, move, and stay in the bounds."""
        self.forces = forces
        self.velocity = sum(forces.values())
        moved = self.position + self.velocity
        self.position = Vector([min(max(x, low), high) for x in moved])


class Inertia:
    def __init__(self, w, c1, c2):
        self.w = w
        self.c1 = c1
        self.c2 = c2

    def forces(self, particle, guide, rng):
        """Step 3. Return a dict with the forces "inertia", "cognitive" and "social"."""
        r1, r2 = two_random_vectors(rng, len(guide))
        return {
            "inertia": self.w * particle.velocity,
            "cognitive": self.c1 * r1 * (particle.best_position - particle.position),
            "social": self.c2 * r2 * (guide - particle.position),
        }


class Swarm:
    def __init__(self, size, dimensions, low, high, rng):
        """Step 4. Store `low` and `high`, and make the list `particles`."""
        self.low = low
        self.high = high
        self.particles = []
        for _ in range(size):
            position = Vector(rng.uniform(low, high) for _ in range(dimensions))
            velocity = Vector(rng.uniform(-1, 1) for _ in range(dimensions))
            self.particles.append(Particle(position, velocity))

    def best_among(self, indices):
        """Step 4. Of the particles at `indices`, return the one with the lowest best_cost."""
        chosen = [self.particles[i] for i in indices]
        return min(chosen, key=lambda particle: particle.best_cost)


class Star:
    def neighbours(self, index, size):
        """Step 5. Return the indices of all the particles."""
        return range(size)


class Ring:
    def neighbours(self, index, size):
        """Step 5. Return `index`, and the indices before and after it on a circle."""
        return [(index - 1) % size, index, (index + 1) % size]


def optimize(objective, swarm, rule, topology, iterations, rng, watch):
    """Step 6. Run PSO, with `watch(swarm)` after each iteration. Return the best particle."""
    size = len(swarm.particles)
    for iteration in range(iterations + 1):
        if iteration > 0:
            for index, particle in enumerate(swarm.particles):
                best_neighbour = swarm.best_among(topology.neighbours(index, size))
                particle.guide = best_neighbour.best_position
                forces = rule.forces(particle, particle.guide, rng)
                particle.move(forces, swarm.low, swarm.high)
        for particle in swarm.particles:
            particle.evaluate(objective)
        watch(swarm)
    return swarm.best_among(range(size))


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
