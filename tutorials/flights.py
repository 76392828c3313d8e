"""Puts the functions from an exercise into a swarm, so that a lesson can draw what they do.

Each function here returns a History. You do not need to read this file to follow the lessons.
"""

from math import dist

from swarmlab import (
    History,
    Inertia,
    Modifier,
    Optimizer,
    Particle,
    Problem,
    Reflect,
    Solver,
    Swarm,
    Topology,
    Vector,
    VelocityRule,
    Walls,
    functions,
    minimize,
)


def fly_birds(pso, cost):
    """Run the function `pso` of lesson 1, and record its birds."""
    problem = Problem(cost, bounds=[(-10, 10), (-10, 10)])
    history = History()

    def as_particle(bird):
        best = {"best_position": bird["p"], "best_cost": bird["p_cost"]}
        return Particle(bird["x"], bird["v"], cost=cost(bird["x"]), **best)

    def record(flock):
        history.record(problem, [as_particle(bird) for bird in flock])

    pso(cost, watch=record)
    return history


def fly_with_forces(three_forces):
    """Use `three_forces` of lesson 3 as the velocity rule."""

    class YourRule(VelocityRule):
        def forces(self, particle, context):
            r1, r2 = context.random_vectors(2)
            x = particle.position
            forces = three_forces(
                x, particle.velocity, particle.best_position, context.guide, r1, r2
            )
            if isinstance(forces, dict):
                return forces
            return dict(zip(["inertia", "cognitive", "social"], forces))

    return _fly(functions.sphere.shifted(), rule=YourRule())


def fly_with_clamping(limit, vmax):
    """Use `limit` of lesson 4 for velocity clamping, in a swarm with w = 1 and c1 = c2 = 2."""

    class YourClamping(Modifier):
        name = "clamping"

        def adjust_velocity(self, velocity, particle, context):
            return Vector(limit(list(velocity), vmax))

    return _fly(functions.sphere.shifted(), rule=Inertia(1, 2, 2), modifiers=[YourClamping()])


def fly_with_ring(ring, guide):
    """Use `ring` and `guide` of lesson 5 to choose each particle's guide."""

    class YourRing(Topology):
        def neighbours(self, index, swarm):
            return list(ring(index, len(swarm)))

    class YourSwarm(Swarm):
        def guide(self, particle, neighbours):
            return Vector(guide(list(neighbours), self))

    return _fly(functions.himmelblau, topology=YourRing(), swarm_type=YourSwarm)


def fly_with_walls(reflect):
    """Use `reflect` of lesson 6 at the bounds. The best point is near a corner."""

    class YourWalls(Walls):
        def bounce(self, x, v, low, high, rng):
            return reflect(x, low, high), -v

    return _fly(functions.sphere.shifted([92, 92]), walls=YourWalls())


def fly_along_axes(slanted_valley, shorten_along):
    """Search `slanted_valley` of lesson 9, with `shorten_along` and two diagonal axes."""
    axes = [Vector([1, 1]) / 2**0.5, Vector([1, -1]) / 2**0.5]

    class YourRule(VelocityRule):
        def forces(self, particle, context):
            r1, r2 = context.random_vectors(2)
            x = particle.position
            return {
                "inertia": 0.6 * particle.velocity,
                "cognitive": 1.2 * Vector(shorten_along(axes, r1, particle.best_position - x)),
                "social": 2 * Vector(shorten_along(axes, r2, context.guide - x)),
            }

    return _fly(functions.Function("your valley", slanted_valley, low=-5, high=5), rule=YourRule())


def follow_solver(climb):
    """Run `climb` of lesson 11b, and record each point that it evaluates as one iteration."""
    problem = functions.himmelblau.problem()
    history = History()
    particle = Particle([0, 0], [0, 0], best_cost=float("inf"))

    def objective(position):
        particle.position = Vector(position)
        particle.cost = problem.cost(position)
        if particle.cost < particle.best_cost:
            particle.best_position = particle.position
            particle.best_cost = particle.cost
        history.record(problem, [particle])
        return particle.cost

    minimize(
        objective, functions.himmelblau.bounds(), preset=Solver(climb), evaluations=100, seed=4
    )


def fly_with_species(seeds, radius):
    """Use `seeds` of lesson 17 to form species. A particle with no seed near it is left alone."""

    class YourSpecies(Topology):
        def prepare(self, swarm):
            ranked = sorted(range(len(swarm)), key=lambda index: swarm[index].best_cost)
            points = [tuple(swarm[index].best_position) for index in ranked]
            chosen = [tuple(seed) for seed in seeds(list(points), radius)]
            self.seed_of = {}
            for index, point in zip(ranked, points):
                near = [seed for seed in chosen if dist(seed, point) <= radius]
                is_alone = point in chosen or not near
                self.seed_of[index] = point if is_alone else near[0]

        def neighbours(self, index, swarm):
            return [other for other, seed in self.seed_of.items() if seed == self.seed_of[index]]

    history = History()
    problem = functions.himmelblau.problem()
    parts = {"topology": YourSpecies(), "walls": Reflect()}
    Optimizer(problem, particles=40, observers=[history], seed=0, **parts).run(60)
    return history


def _fly(function, **parts):
    history = History()
    Optimizer(function.problem(), particles=12, observers=[history], seed=0, **parts).run(30)
    return history
