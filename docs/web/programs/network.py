from math import tanh
from random import Random

from swarmlab import *

weight_limit = 5

rng = Random(0)
examples = []
for _ in range(60):
    a = rng.uniform(-1, 1)
    b = rng.uniform(-1, 1)
    examples.append((a, b, 1 if a * a + b * b < 0.5 else -1))


def loss(position):
    weights = list(position)
    neurons = [weights[i : i + 4] for i in (0, 4, 8, 12)]
    squares = 0
    for a, b, label in examples:
        total = weights[16]
        for weight_a, weight_b, bias, output_weight in neurons:
            total += output_weight * tanh(weight_a * a + weight_b * b + bias)
        squares += (tanh(total) - label) ** 2
    return squares / len(examples)


def experiment(seed):
    problem = Problem(loss, [(-weight_limit, weight_limit)] * 17)
    optimizer = Optimizer(problem, particles=20, walls=Reflect(), seed=seed)
    points = []
    for evaluations in range(20, 601, 20):
        optimizer.step()
        points.append((evaluations, optimizer.swarm.best_cost))
    return points
