"""Compare `pareto` with NSGA-II and NSGA-III on pymoo's WFG, DTLZ and MW problems.

python benchmarks/fronts.py [--seeds 11 12 13] [--write]
"""

import argparse
from functools import cache
from itertools import product
from statistics import median

from common import on_all_cores, report, table

import swarmlab

EVALUATIONS = 10_000
POPULATION = 100
REFERENCE = 1.1  # With the ideal point at 0 and the nadir point at 1.

# Each problem is a name and a number of objectives. The MW problems have their own numbers.
PROBLEMS = [
    *product([f"wfg{n}" for n in range(1, 10)], [3]),
    *product(["wfg2", "wfg4", "wfg9"], [5]),
    *product([f"dtlz{n}" for n in range(1, 8)], [3]),
    *product(["dtlz1", "dtlz2", "dtlz4", "dtlz7"], [5, 8]),
    *product([f"mw{n}" for n in range(1, 15)], [None]),
]
# These are rounded. For the other MW problems, the nadir point is at 1 in every objective.
MW_NADIRS = {
    "mw6": (1.1, 1.1),
    "mw7": (1.15, 1.15),
    "mw10": (1.0, 1.15),
    "mw11": (2.1, 2.1),
    "mw12": (1.3, 1.0),
    "mw13": (1.5, 4.0),
    "mw14": (1.5, 1.5, 5.0),
}


def load(name, objectives):
    """Return a pymoo problem, with the ideal point and the nadir point of its front."""
    import numpy as np
    from pymoo.problems import get_problem

    if objectives is None:
        problem = get_problem(name)
        return problem, np.zeros(problem.n_obj), np.array(MW_NADIRS.get(name, 1.0))

    ideal = np.zeros(objectives)
    if name.startswith("wfg"):
        problem = get_problem(name, n_var=2 * (objectives - 1) + 20, n_obj=objectives)
        return problem, ideal, 2.0 * np.arange(1, objectives + 1)

    distance_variables = {"dtlz1": 5, "dtlz7": 20}.get(name, 10)
    problem = get_problem(name, n_var=objectives - 1 + distance_variables, n_obj=objectives)
    nadir = np.ones(objectives)
    if name == "dtlz1":
        nadir /= 2
    elif name in ("dtlz5", "dtlz6"):
        nadir = 0.5 ** (np.minimum(np.arange(objectives)[::-1], objectives - 2) / 2)
    elif name == "dtlz7":
        nadir *= 0.8594
        nadir[-1] = 2 * objectives
        ideal[-1] = 2 * objectives - 1.693 * (objectives - 1)
    return problem, ideal, nadir


def ours(problem, seed):
    def evaluate(points):
        costs, constraints = problem.evaluate(points, return_values_of=["F", "G"])
        if not problem.n_ieq_constr:
            return costs
        return [swarmlab.Evaluation(f, constraints=g) for f, g in zip(costs, constraints)]

    bounds = list(zip(problem.xl, problem.xu))
    front = swarmlab.pareto(evaluate, bounds, vectorized=True, evaluations=EVALUATIONS, seed=seed)
    return [list(costs) for costs in front.costs] if front.feasible else []


def with_pymoo(algorithm, problem, seed):
    from pymoo.optimize import minimize

    result = minimize(problem, algorithm, ("n_eval", EVALUATIONS), seed=seed)
    return result.pop.get("F")[result.pop.get("CV")[:, 0] <= 0]


def nsga2(problem, seed):
    from pymoo.algorithms.moo.nsga2 import NSGA2

    return with_pymoo(NSGA2(pop_size=POPULATION), problem, seed)


def nsga3(problem, seed):
    from pymoo.algorithms.moo.nsga3 import NSGA3

    return with_pymoo(NSGA3(reference_directions(problem.n_obj)), problem, seed)


@cache
def reference_directions(objectives):
    from pymoo.util.ref_dirs import get_reference_directions

    return get_reference_directions("energy", objectives, POPULATION, seed=1)


SOLVERS = {"`pareto`": ours, "NSGA-II": nsga2, "NSGA-III": nsga3}


def hypervolume(job):
    """Return the hypervolume of one run, as a share of the box up to the reference point."""
    import moocore
    import numpy as np

    (name, objectives), solver, seed = job
    problem, ideal, nadir = load(name, objectives)
    costs = np.reshape(SOLVERS[solver](problem, seed), (-1, problem.n_obj))
    points = (costs - ideal) / (nadir - ideal) / REFERENCE
    points = points[(points < 1).all(axis=1)]
    if len(points) == 0:
        return 0.0
    measure = moocore.hypervolume if problem.n_obj <= 5 else moocore.hv_approx
    return float(measure(points, ref=np.ones(problem.n_obj)))


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seeds", type=int, nargs="+", default=[11, 12, 13])
    parser.add_argument("--write", action="store_true", help="update docs/benchmarks.md")
    options = parser.parse_args()
    jobs = list(product(PROBLEMS, SOLVERS, options.seeds))
    volumes = dict(zip(jobs, on_all_cores(hypervolume, jobs)))
    rows = []
    for problem in PROBLEMS:
        name, objectives = problem
        row = [name.upper() + (f", {objectives} objectives" if objectives else "")]
        medians = [median(volumes[problem, s, seed] for seed in options.seeds) for s in SOLVERS]
        for volume in medians:
            row.append(f"**{volume:.3f}**" if 0 < volume == max(medians) else f"{volume:.3f}")
        rows.append(row)
    header = [f"Median of {len(options.seeds)} seeds", *SOLVERS]
    report("fronts", table(header, rows), options.write)


if __name__ == "__main__":
    main()
