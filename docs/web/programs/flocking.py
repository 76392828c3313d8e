from swarmlab import *

c3 = 0.8
function = functions.sphere.shifted()


class Flocking(VelocityRule):
    def forces(self, particle, context):
        r1, r2, r3 = context.random_vectors(3)
        x = particle.position
        bests = [neighbour.best_position for neighbour in context.neighbours]
        m = sum(bests) / len(bests)
        return {
            "inertia": 0.6 * particle.velocity,
            "cognitive": 1.2 * r1 * (particle.best_position - x),
            "social": 1.2 * r2 * (context.guide - x),
            "cohesion": c3 * r3 * (m - x),
        }


def experiment(seed, dimensions=10, iterations=60):
    history = History()
    Optimizer(
        function.problem(dimensions),
        particles=20,
        rule=Flocking(),
        topology=Ring(k=2),
        walls=Reflect(),
        observers=[history],
        seed=seed,
    ).run(iterations)
    return history


history = experiment(seed=0, dimensions=2, iterations=40)
