"""Score `minimize` and CMA-ES when many workers evaluate points at the same time.

python benchmarks/workers.py [--instances 4 5 6] [--write]
"""

import argparse
from contextlib import suppress
from importlib.metadata import version
from itertools import product
from math import inf
from statistics import fmean

from bbob import TARGETS, Finished
from common import on_all_cores, report, table

import swarmlab

FUNCTIONS = [1, 2, 6, 8, 10, 12, 13, 15, 17, 21]
WORKERS = [8, 32]
DIMENSIONS = 10
ROUNDS = 200


def minimize(evaluate, workers, seed, batch=None):
    # A vectorized objective gets the same groups of points as the workers would.
    bounds = [(-5, 5)] * DIMENSIONS
    swarmlab.minimize(evaluate, bounds, vectorized=True, batch=batch, evaluations=10**6, seed=seed)


def minimize_with_batch(evaluate, workers, seed):
    minimize(evaluate, workers, seed, batch=workers)


def cma_es(evaluate, workers, seed):
    import cma
    import numpy as np

    rng = np.random.default_rng(seed)
    while True:
        options = {"popsize": workers, "bounds": [-5, 5], "verbose": -9}
        options["seed"] = int(rng.integers(1, 2**31))
        strategy = cma.CMAEvolutionStrategy(rng.uniform(-4, 4, DIMENSIONS), 2, options)
        while not strategy.stop():
            points = strategy.ask()
            strategy.tell(points, evaluate(points))


def score(job):
    """Return the share of targets that one run reached, and the share of time spent working."""
    import ioh

    solver, workers, function, instance = job
    problem = ioh.get_problem(function, instance, DIMENSIONS)
    rounds = 0
    evaluations = 0
    lowest = inf

    def evaluate(points):
        nonlocal rounds, evaluations, lowest
        costs = []
        for start in range(0, len(points), workers):
            if rounds == ROUNDS or lowest <= TARGETS[-1]:
                raise Finished
            rounds += 1
            costs += [problem(x.tolist()) for x in points[start : start + workers]]
            lowest = min(lowest, min(costs) - problem.optimum.y)
            evaluations += len(points[start : start + workers])
        return costs

    with suppress(Finished):
        solver(evaluate, workers, seed=100 * function + instance)
    return fmean(lowest <= target for target in TARGETS), evaluations / (rounds * workers)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--instances", type=int, nargs="+", default=list(range(6, 12)))
    parser.add_argument("--write", action="store_true", help="update docs/benchmarks.md")
    options = parser.parse_args()
    solvers = {
        "`minimize` with `batch=` the number of workers": minimize_with_batch,
        "`minimize` without `batch=`": minimize,
        f"CMA-ES, cma {version('cma')}, with a child for each worker": cma_es,
    }
    rows = []
    for name, solver in solvers.items():
        row = [name]
        for workers in WORKERS:
            jobs = list(product([solver], [workers], FUNCTIONS, options.instances))
            shares, busy_shares = zip(*on_all_cores(score, jobs))
            row += [f"{fmean(shares):.3f}", f"{fmean(busy_shares):.0%}"]
        rows.append(row)
    header = [""]
    for workers in WORKERS:
        header += [f"Score, {workers} workers", "Busy"]
    instances = ", ".join(map(str, options.instances))
    report("workers", f"{table(header, rows)}\n\nInstances {instances}.", options.write)


if __name__ == "__main__":
    main()
