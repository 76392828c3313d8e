"""Build it yourself: a solution."""

from math import inf
from random import Random

from swarmlab import History, Problem, Vector, functions, plot


class Particle:
    def __init__(self, position, velocity):
        """Step 1. Set `position`, `velocity`, `best_position` and `best_cost`."""
        self.position, self.velocity = position, velocity
        self.best_position, self.best_cost = position, inf

    def evaluate(self, objective):
        """Step 1. Set `cost`, with one call of the objective, and keep the personal best."""
        self.cost = objective(self.position)
        if self.cost <= self.best_cost:
            self.best_position, self.best_cost = self.position, self.cost

    def move(self, forces, low, high):
        """Step 2. Keep `forces`, make their sum the velocity, step, and stay in the box."""
        self.forces = forces
        self.velocity = sum(forces.values())
        self.position = Vector(min(max(x, low), high) for x in self.position + self.velocity)


class Inertia:
    def __init__(self, w, c1, c2):
        self.w, self.c1, self.c2 = w, c1, c2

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
        """Step 4. Keep `low` and `high`, and make the list `particles`."""
        self.low, self.high, self.particles = low, high, []
        for _ in range(size):
            position = Vector(rng.uniform(low, high) for _ in range(dimensions))
            velocity = Vector(rng.uniform(-1, 1) for _ in range(dimensions))
            self.particles.append(Particle(position, velocity))

    def best_among(self, indices):
        """Step 4. Return the particle, of those at `indices`, with the best personal best."""
        return min((self.particles[i] for i in indices), key=lambda particle: particle.best_cost)


class Star:
    def neighbours(self, index, size):
        """Step 5. Return the indices of everyone."""
        return range(size)


class Ring:
    def neighbours(self, index, size):
        """Step 5. Return `index`, and the one before it and after it on a circle."""
        return [(index - 1) % size, index, (index + 1) % size]


def optimize(objective, swarm, rule, topology, iterations, rng, watch):
    """Step 6. Fly the swarm, with `watch(swarm)` after each iteration. Return the best particle."""
    size = len(swarm.particles)
    for iteration in range(iterations + 1):
        if iteration > 0:
            for index, particle in enumerate(swarm.particles):
                particle.guide = swarm.best_among(topology.neighbours(index, size)).best_position
                particle.move(rule.forces(particle, particle.guide, rng), swarm.low, swarm.high)
        for particle in swarm.particles:
            particle.evaluate(objective)
        watch(swarm)
    return swarm.best_among(range(size))


# The rest is given.


def two_random_vectors(rng, dimensions):
    """r1 and r2, with numbers from 0 to 1, drawn in the same order as in lesson 1."""
    numbers = [rng.random() for _ in range(2 * dimensions)]
    return Vector(numbers[0::2]), Vector(numbers[1::2])


def fly():
    """Fly your swarm over Himmelblau's four hollows, and return its history."""
    problem, history, rng = Problem(functions.himmelblau, [(-5, 5)] * 2), History(), Random(0)
    swarm, rule = Swarm(15, 2, -5, 5, rng), Inertia(0.5, 1, 2)
    optimize(problem.objective, swarm, rule, Ring(), 30, rng, lambda s: history.record(problem, s))
    return history


if __name__ == "__main__":
    history = fly()
    plot.replay(history, "myswarm.html")
