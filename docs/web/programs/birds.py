from swarmlab import *

size = 15


def cost(position):
    return position[0] ** 2 + position[1] ** 2


def experiment(seed):
    history = History()
    problem = Problem(cost, bounds=[(-10, 10), (-10, 10)])
    presets.tutorial(problem, particles=size, observers=[history], seed=seed).run(iterations=30)
    return history


history = experiment(seed=0)
