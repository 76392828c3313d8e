"""Count how many of the global optima `find_optima` finds, beside species-based PSO.

python benchmarks/optima.py [--seeds 5] [--write]
"""

import argparse
from itertools import product
from math import cos, dist, log, pi, prod, sin
from statistics import fmean

from common import on_all_cores, report, table

import swarmlab

EVALUATIONS = 50_000
FIRST_SEED = 100
ACCURACY = 1e-4
SAME_OPTIMUM = 0.05  # Nearer points count only once. No two of the optima are so close.


def shubert(x):
    return prod(sum(j * cos((j + 1) * value + j) for j in range(1, 6)) for value in x)


def vincent(x):
    return -fmean(sin(10 * log(value)) for value in x)


def modified_rastrigin(x):
    return 9 * cos(6 * pi * x[0]) + 9 * cos(8 * pi * x[1])


def turned_waves(x):
    """Its 21 minima form a grid that does not follow the axes. It was not used for tuning."""
    u = 0.8 * x[0] + 0.6 * x[1]
    v = 0.8 * x[1] - 0.6 * x[0]
    return -cos(2 * pi * u) - cos(2 * pi * v) + max(0, dist(x, (0, 0)) - 2.5)


# The objective, the bounds of both variables, the lowest cost, and the number of global optima.
PROBLEMS = {
    "Himmelblau": (swarmlab.functions.himmelblau, (-6, 6), 0, 4),
    "Shubert": (shubert, (-10, 10), -186.7309088, 18),
    "Vincent": (vincent, (0.25, 10), -1, 36),
    "Modified Rastrigin": (modified_rastrigin, (0, 1), -18, 12),
    "Turned waves": (turned_waves, (-3, 3), -2, 21),
}


def find_optima(objective, bounds, seed):
    return swarmlab.find_optima(objective, bounds, evaluations=EVALUATIONS, seed=seed)


def species(objective, bounds, seed):
    optimizer = swarmlab.presets.species(swarmlab.Problem(objective, bounds), seed=seed)
    optimizer.run(evaluations=EVALUATIONS)
    return optimizer.topology.optima(optimizer.swarm)


def peak_ratio(job):
    solver, name, seed = job
    objective, bounds, lowest, count = PROBLEMS[name]
    found = []
    for optimum in solver(objective, [bounds] * 2, seed):
        is_new = all(dist(optimum.position, other) > SAME_OPTIMUM for other in found)
        if is_new and optimum.cost < lowest + ACCURACY:
            found.append(optimum.position)
    return len(found) / count


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--write", action="store_true", help="update docs/benchmarks.md")
    options = parser.parse_args()
    seeds = range(FIRST_SEED, FIRST_SEED + options.seeds)
    rows = []
    for name, (*_, count) in PROBLEMS.items():
        row = [name, count]
        for solver in (find_optima, species):
            ratios = on_all_cores(peak_ratio, list(product([solver], [name], seeds)))
            row.append(f"{fmean(ratios):.2f}")
        rows.append(row)
    header = ["Problem", "Global optima", "`find_optima`", "`presets.species`"]
    report("optima", f"{table(header, rows)}\n\nMeans of {len(seeds)} seeds.", options.write)


if __name__ == "__main__":
    main()
