from swarmlab import *

c3 = 0.8
landscape = functions.sphere.shifted([30, -20])


class Flocking(VelocityRule):
    def forces(self, particle, context):
        r1, r2, r3 = context.random_vectors(3)
        x, friends = particle.position, context.neighbours
        centre = sum(friend.best_position for friend in friends) / len(friends)
        return {
            "inertia": 0.6 * particle.velocity,
            "cognitive": 1.2 * r1 * (particle.best_position - x),
            "social": 1.2 * r2 * (context.guide - x),
            "cohesion": c3 * r3 * (centre - x),
        }


history = History()
parts = {"particles": 20, "rule": Flocking(), "topology": Ring(2), "walls": Reflect()}
Optimizer(landscape.problem(), observers=[history], seed=1, **parts).run(iterations=60)
