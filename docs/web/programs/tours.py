from math import dist
from random import Random

from swarmlab import *

tour_method = "PSO"
tour_budget = 1500

town_rng = Random(1)
towns = [(town_rng.random(), town_rng.random()) for _ in range(20)]


class Record:
    """Measures tours, and remembers the shortest one and each improvement."""

    def __init__(self):
        self.evaluations = 0
        self.best = None
        self.points = []

    def length(self, tour):
        total = 0
        for i in range(len(tour)):
            total += dist(tour[i - 1], tour[i])
        self.evaluations += 1
        if self.best is None or total < self.points[-1][1]:
            self.best = list(tour)
            self.points.append((self.evaluations, total))
        return total


def search(seed):
    record = Record()
    rng = Random(seed)
    if tour_method == "PSO":
        problem = Problem(record.length, {"tour": Permutation(towns)})
        presets.textbook(problem, seed=seed).run(evaluations=tour_budget)
    elif tour_method == "2-opt":
        start = list(towns)
        rng.shuffle(start)
        record.length(start)
        for _ in range(tour_budget - 1):
            i, j = sorted(rng.sample(range(len(towns) + 1), 2))
            best = record.best
            record.length(best[:i] + list(reversed(best[i:j])) + best[j:])
    else:
        for _ in range(tour_budget):
            record.length(rng.sample(towns, len(towns)))
    return record


def experiment(seed):
    improvements = search(seed).points
    points = []
    for evaluations in range(25, tour_budget + 1, 25):
        shortest = min(length for count, length in improvements if count <= evaluations)
        points.append((evaluations, shortest))
    return points


first = search(seed=10)
curves = {f"a tour of length {first.points[-1][1]:.1f}": [*first.best, first.best[0]]}
