from math import pi

from swarmlab import *

budget = 1000

LOWEST_AREA = 3 * (2 * pi) ** (1 / 3)  # The height of the best tank is twice its radius.


def area(radius, height):
    return 2 * pi * radius**2 + 2 * pi * radius * height


def missing_volume(radius, height):
    return 1 - pi * radius**2 * height


def record(seed):
    history = History()
    bounds = {"radius": (0.1, 1.0), "height": (0.2, 2.5)}
    tank = Problem(area, bounds, constraints=[missing_volume])
    optimizer = Optimizer(tank, particles=20, walls=Reflect(), observers=[history], seed=seed)
    optimizer.run(evaluations=budget)
    return history


def experiment(seed):
    return [(frame.evaluations, frame.best_cost - LOWEST_AREA) for frame in record(seed)]


history = record(seed=0)
print(f"This run finds the area {history[-1].best_cost:.4f}. The lowest is {LOWEST_AREA:.4f}.")
