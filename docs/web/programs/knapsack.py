from random import Random

from swarmlab import *

vmax = 4


def random_numbers(count, seed):
    rng = Random(seed)
    return tuple(rng.randint(5, 40) for _ in range(count))


weights = random_numbers(30, seed=1)
values = random_numbers(30, seed=2)


def total_value(bits):
    return bits @ values


def excess_weight(bits):
    return bits @ weights - 250


def experiment(seed):
    problem = Problem(total_value, [Integer(0, 1)] * 30, constraints=excess_weight, maximize=True)
    optimizer = presets.binary(problem, particles=20, vmax=vmax, seed=seed)
    points = []
    for evaluations in range(20, 801, 20):
        optimizer.step()
        is_too_heavy = optimizer.swarm.best_violation > 0
        if not is_too_heavy:
            points.append((evaluations, optimizer.swarm.best_cost))
    return points
