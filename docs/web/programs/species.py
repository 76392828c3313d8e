from math import dist

from swarmlab import *

radius = 2
size = 40

minima = ((3, 2), (-2.805, 3.131), (-3.779, -3.283), (3.584, -1.848))


def make_optimizer(seed, observers):
    return Optimizer(
        functions.himmelblau.problem(),
        particles=size,
        topology=Species(radius),
        walls=Reflect(),
        observers=observers,
        seed=seed,
    )


def experiment(seed):
    optimizer = make_optimizer(seed, observers=[])
    points = []
    for iteration in range(41):
        optimizer.step()
        bests = [tuple(particle.best_position) for particle in optimizer.swarm]
        count = 0
        for minimum in minima:
            if any(dist(best, minimum) < 0.05 for best in bests):
                count += 1
        points.append((iteration, count))
    return points


history = History()
make_optimizer(seed=0, observers=[history]).run(iterations=40)
