"""Compare `minimize` with IPOP-CMA-ES on shifted and rotated functions with many local minima.

python benchmarks/ripples.py [--instances 11 12 13] [--write]
"""

import argparse
from contextlib import suppress
from itertools import product
from math import e, inf, pi
from statistics import median

import solvers
from bbob import Finished
from common import on_all_cores, report, table

EVALUATIONS_PER_VARIABLE = 2000
SOLVED = 1e-8
SIZES = [20, 30, 50]


def ackley(z):
    import numpy as np

    z = z * 32.768 / solvers.HIGH
    bowl = 20 - 20 * np.exp(-0.2 * np.sqrt(np.mean(z * z)))
    return bowl + e - np.exp(np.mean(np.cos(2 * pi * z)))


def rastrigin(z):
    import numpy as np

    z = z * 5.12 / solvers.HIGH
    return np.sum(z * z + 10 - 10 * np.cos(2 * pi * z))


def griewank(z):
    import numpy as np

    z = z * 600 / solvers.HIGH
    return 1 + np.sum(z * z) / 4000 - np.prod(np.cos(z / np.sqrt(np.arange(1, len(z) + 1))))


def levy(z):
    import numpy as np

    w = 1 + z * 10 / solvers.HIGH / 4
    middle = np.sum((w[:-1] - 1) ** 2 * (1 + 10 * np.sin(pi * w[:-1] + 1) ** 2))
    return np.sin(pi * w[0]) ** 2 + middle + (w[-1] - 1) ** 2 * (1 + np.sin(2 * pi * w[-1]) ** 2)


FUNCTIONS = {"Ackley": ackley, "Rastrigin": rastrigin, "Griewank": griewank, "Levy": levy}
SOLVERS = {"`minimize`": solvers.minimize, "IPOP-CMA-ES": solvers.cma_es}


def final_error(job):
    import numpy as np

    name, dimensions, solver, instance = job
    rng = np.random.default_rng(instance)
    rotation, _ = np.linalg.qr(rng.normal(size=(dimensions, dimensions)))
    optimum = rng.uniform(-4, 4, dimensions)
    budget = EVALUATIONS_PER_VARIABLE * dimensions
    used = 0
    lowest = inf

    def cost(x):
        nonlocal used, lowest
        if used >= budget or lowest <= SOLVED:
            raise Finished
        error = float(FUNCTIONS[name](rotation @ (np.array(list(x)) - optimum)))
        used += 1
        lowest = min(lowest, error)
        return error

    with suppress(Finished):
        SOLVERS[solver](cost, dimensions, budget, instance)
    return lowest


def describe(errors):
    texts = ["0" if error <= SOLVED else f"{error:.3g}" for error in (median(errors), max(errors))]
    return f"{texts[0]} ({texts[1]})"


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--instances", type=int, nargs="+", default=[11, 12, 13])
    parser.add_argument("--write", action="store_true", help="update docs/benchmarks.md")
    options = parser.parse_args()
    jobs = list(product(FUNCTIONS, SIZES, SOLVERS, options.instances))
    errors = dict(zip(jobs, on_all_cores(final_error, jobs)))
    rows = []
    for name, dimensions in product(FUNCTIONS, SIZES):
        row = [f"{name}, D={dimensions}"]
        for solver in SOLVERS:
            row.append(describe([errors[name, dimensions, solver, i] for i in options.instances]))
        rows.append(row)
    header = [f"Median (worst) of {len(options.instances)} instances", *SOLVERS]
    report("ripples", table(header, rows), options.write)


if __name__ == "__main__":
    main()
