from swarmlab import *

# The controls set these seven lines.
w = 0.72
c1 = 1.5
c2 = 1.5
size = 24
landscape = functions.rastrigin.shifted([2, -1])
topology = Star()
walls = Reflect()


def objective(x):
    return landscape(x)


class MyRule(VelocityRule):
    def forces(self, particle, context):
        x = particle.position
        v = particle.velocity
        p = particle.best_position
        g = context.guide
        r1, r2 = context.random_vectors(2)
        return {
            "inertia": w * v,
            "cognitive": c1 * r1 * (p - x),
            "social": c2 * r2 * (g - x),
            # "wind": Vector([0.1, 0]),
        }


history = History()
result = Optimizer(
    Problem(objective, landscape.bounds()),
    rule=MyRule(),
    particles=size,
    topology=topology,
    walls=walls,
    observers=[history],
    seed=1,
).run(iterations=60)
print("final best cost", result.best_cost)
