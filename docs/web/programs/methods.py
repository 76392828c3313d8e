from functools import partial
from random import Random

from swarmlab import *


def make_trial(member, others, bounds, rng):
    a, b, c = rng.sample(others, 3)
    always = rng.randrange(len(bounds))
    trial = list(member)
    for d, (low, high) in enumerate(bounds):
        if d == always or rng.random() < 0.9:
            value = a[d] + 0.5 * (b[d] - c[d])
            trial[d] = min(max(value, low), high)
    return trial


def differential_evolution(objective, bounds, evaluations, seed):
    rng = Random(seed)
    size = 20
    population = []
    for _ in range(size):
        population.append([rng.uniform(low, high) for low, high in bounds])
    costs = [objective(member) for member in population]

    for _ in range(evaluations // size - 1):
        for i in range(size):
            others = population[:i] + population[i + 1 :]
            trial = make_trial(population[i], others, bounds, rng)
            cost = objective(trial)
            if cost <= costs[i]:
                population[i] = trial
                costs[i] = cost


def random_search(objective, bounds, evaluations, seed):
    rng = Random(seed)
    for _ in range(evaluations):
        objective([rng.uniform(low, high) for low, high in bounds])


pso = partial(presets.textbook, particles=20, walls=Reflect())

method = Solver(differential_evolution)
function = functions.sphere.shifted()


def evaluated_points(seed, dimensions):
    points = []

    def objective(position):
        cost = function(position)
        points.append((position, cost))
        return cost

    minimize(objective, function.bounds(dimensions), preset=method, evaluations=600, seed=seed)
    return points


def experiment(seed):
    costs = [cost for position, cost in evaluated_points(seed, dimensions=3)]
    return [(count, min(costs[:count])) for count in range(20, 601, 20)]


def record(points):
    """Draw each group of 20 points as if they were the particles of one iteration."""
    history = History()
    problem = function.problem(dimensions=2)
    particles = [Particle(position, [0, 0]) for position, cost in points[:20]]
    for start in range(0, len(points), 20):
        for particle, (position, cost) in zip(particles, points[start : start + 20]):
            particle.position = Vector(position)
            particle.cost = cost
            if start == 0 or cost <= particle.best_cost:
                particle.best_position = particle.position
                particle.best_cost = cost
        history.record(problem, particles)
    return history


history = record(evaluated_points(seed=0, dimensions=2))
