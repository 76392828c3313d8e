"""Fronts and times on the standard problems with several objectives, beside pymoo and jMetalPy.

python benchmarks/pareto.py [--seeds 11] [--write]

Every solver calls the same Python objective, one point at a time, and is scored on the same points
of the true front.
"""

import argparse
import logging
import random
import time
from itertools import product
from statistics import median

from common import on_all_cores, report, table

import swarmlab
from swarmlab import functions

EVALUATIONS = 25_000
STANDARD = [test for test in functions.TRADEOFFS.values() if not test.constraints]
TESTS = [*STANDARD, functions.zdt4.shifted(), functions.dtlz1.shifted()]


def ours(test, seed, preset="recommended"):
    front = swarmlab.pareto(test, test.bounds(), evaluations=EVALUATIONS, seed=seed, preset=preset)
    return front.costs


def our_smpso(test, seed):
    return ours(test, seed, "smpso")


def with_pymoo(algorithm, test, seed):
    import numpy as np
    from pymoo.core.problem import Problem
    from pymoo.optimize import minimize

    class Wrapped(Problem):
        def _evaluate(self, xs, out):
            out["F"] = np.array([test(x) for x in xs.tolist()])

    low, high = np.transpose(test.bounds())
    problem = Wrapped(n_var=len(low), n_obj=test.objectives, xl=low, xu=high)
    return minimize(problem, algorithm, ("n_eval", EVALUATIONS), seed=seed).F


def nsga2(test, seed):
    from pymoo.algorithms.moo.nsga2 import NSGA2

    return with_pymoo(NSGA2(pop_size=100), test, seed)


def cmopso(test, seed):
    from pymoo.algorithms.moo.cmopso import CMOPSO

    return with_pymoo(CMOPSO(pop_size=100), test, seed)


def jmetal_smpso(test, seed):
    import numpy as np
    from jmetal.algorithm.multiobjective.smpso import SMPSO
    from jmetal.core.problem import FloatProblem
    from jmetal.operator.mutation import PolynomialMutation
    from jmetal.util.archive import CrowdingDistanceArchive
    from jmetal.util.termination_criterion import StoppingByEvaluations

    class Wrapped(FloatProblem):
        def number_of_objectives(self):
            return test.objectives

        def number_of_constraints(self):
            return 0

        def name(self):
            return test.name

        def evaluate(self, solution):
            solution.objectives = list(test(solution.variables))
            return solution

    logging.disable()
    random.seed(seed)
    problem = Wrapped()
    problem.lower_bound, problem.upper_bound = map(list, zip(*test.bounds()))
    algorithm = SMPSO(
        problem,
        swarm_size=100,
        mutation=PolynomialMutation(probability=1 / test.dimensions, distribution_index=20),
        leaders=CrowdingDistanceArchive(100),
        termination_criterion=StoppingByEvaluations(EVALUATIONS),
        rng=np.random.default_rng(seed),
    )
    algorithm.run()
    return [solution.objectives for solution in algorithm.result()]


SOLVERS = {
    "`pareto`": ours,
    "`presets.smpso`": our_smpso,
    "jMetalPy SMPSO": jmetal_smpso,
    "pymoo NSGA-II": nsga2,
    "pymoo CMOPSO": cmopso,
}


def score(job):
    import moocore

    number, seed, name = job
    start = time.process_time()
    costs = SOLVERS[name](TESTS[number], seed)
    seconds = time.process_time() - start
    assert len(costs) <= 100
    rows = [[list(row) for row in points] for points in (costs, TESTS[number].front())]
    return moocore.igd(*rows), seconds


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seeds", type=int, default=11)
    parser.add_argument("--write", action="store_true", help="update docs/benchmarks.md")
    options = parser.parse_args()
    tests, seeds = range(len(TESTS)), range(1, options.seeds + 1)
    jobs = list(product(tests, seeds, SOLVERS))
    found = dict(zip(jobs, on_all_cores(score, jobs)))
    rows = []
    for number in tests:
        scores = [[found[number, seed, name][0] for seed in seeds] for name in SOLVERS]
        best = min(map(median, scores))
        cells = [f"{median(own):#.3g} ({max(own):#.2g})" for own in scores]
        marked = [f"**{c}**" if median(own) == best else c for c, own in zip(cells, scores)]
        rows.append([TESTS[number].name, *marked])
    times = [
        [found[n, s, name][1] / found[n, s, "jMetalPy SMPSO"][1] for n, s in product(tests, seeds)]
        for name in SOLVERS
    ]
    rows.append(["Time / jMetalPy's", *(f"{median(t):.2f} ({max(t):.2f})" for t in times)])
    report(
        "pareto", table([f"Median (worst) of {len(seeds)} seeds", *SOLVERS], rows), options.write
    )


if __name__ == "__main__":
    main()
