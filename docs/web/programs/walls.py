from swarmlab import *

walls = Clamp()


def cost(position):
    return sum((x - 9) ** 2 for x in position)


def experiment(seed, dimensions=10, particles=15, iterations=100):
    history = History()
    problem = Problem(cost, [(-10, 10)] * dimensions)
    optimizer = Optimizer(problem, particles=particles, walls=walls, observers=[history], seed=seed)
    optimizer.run(iterations)
    return history


history = experiment(seed=1, dimensions=2, particles=5, iterations=40)
