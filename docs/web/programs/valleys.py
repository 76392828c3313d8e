from swarmlab import *


def cost(position):
    return sum(100**d * x**2 for d, x in enumerate(position))


straight = functions.Function("valley", cost, low=-5, high=5).shifted()

valley = straight
velocity_rule = Inertia(w=0.6, c1=1.2, c2=2)


def experiment(seed, dimensions=3, iterations=60):
    history = History()
    Optimizer(
        valley.problem(dimensions),
        particles=15,
        rule=velocity_rule,
        walls=Reflect(),
        observers=[history],
        seed=seed,
    ).run(iterations)
    return history


history = experiment(seed=0, dimensions=2, iterations=40)
