"""Compare `minimize` with simple rivals on bits and on orderings.

python benchmarks/discrete.py [--instances 11 12 13] [--write]
"""

import argparse
from contextlib import suppress
from itertools import product
from math import dist, exp, inf
from random import Random
from statistics import fmean, median

from bbob import Finished
from common import on_all_cores, report, table

import swarmlab

BITS = 50
BIT_BUDGET = 20_000
BIT_PROBLEMS = {"OneMax": 1, "LeadingOnes": 2, "Linear": 3, "Ising ring": 19}
EVALUATIONS_PER_ITEM = 500


def minimize_bits(cost, seed):
    swarmlab.minimize(cost, [swarmlab.Integer(0, 1)] * BITS, evaluations=BIT_BUDGET, seed=seed)


def one_plus_one(cost, seed):
    """The (1+1) EA flips each bit with the probability 1 / n. It never evaluates an exact copy."""
    rng = Random(seed)
    parent = [rng.randrange(2) for _ in range(BITS)]
    lowest = cost(parent)
    while True:
        child = [bit ^ (rng.random() < 1 / BITS) for bit in parent]
        if child != parent and (new := cost(child)) <= lowest:
            parent = child
            lowest = new


def evaluations_to_solve(job):
    import ioh

    solver, number, instance = job
    problem = ioh.get_problem(number, instance, BITS, ioh.ProblemClass.PBO)

    def cost(bits):
        value = problem([int(bit) for bit in bits])
        if problem.state.optimum_found or problem.state.evaluations >= BIT_BUDGET:
            raise Finished
        return -value

    with suppress(Finished):
        solver(cost, instance)
    return problem.state.evaluations if problem.state.optimum_found else inf


def tour(count, rng):
    towns = [(rng.random(), rng.random()) for _ in range(count)]
    distances = [[dist(a, b) for b in towns] for a in towns]
    return lambda order: sum([distances[order[i - 1]][order[i]] for i in range(count)])


def assignment(count, rng):
    """Machines with random flows between them are placed on a grid that is five places wide."""
    flows = [
        (a, b, rng.randint(1, 9)) for a in range(count) for b in range(a) if rng.random() < 0.4
    ]
    places = [divmod(i, 5) for i in range(count)]
    distances = [[abs(a - c) + abs(b - d) for c, d in places] for a, b in places]
    return lambda order: sum([flow * distances[order[a]][order[b]] for a, b, flow in flows])


ORDERINGS = {
    "A tour of 30 towns": (tour, 30),
    "A tour of 50 towns": (tour, 50),
    "An assignment of 20 machines": (assignment, 20),
}


def minimize_order(cost, count, is_a_tour, seed):
    bounds = {"order": swarmlab.Permutation(range(count))}
    return swarmlab.minimize(cost, bounds, evaluations=EVALUATIONS_PER_ITEM * count, seed=seed).fun


def annealing(cost, count, is_a_tour, seed):
    """It is given the right move for the problem, and cools geometrically over the whole budget."""
    rng = Random(seed)

    def neighbour(order):
        i, j = sorted(rng.sample(range(count), 2))
        if is_a_tour:
            return order[:i] + order[i : j + 1][::-1] + order[j + 1 :]
        return [*order[:i], order[j], *order[i + 1 : j], order[i], *order[j + 1 :]]

    order = rng.sample(range(count), count)
    current = lowest = cost(order)
    typical_change = fmean(abs(cost(neighbour(order)) - current) for _ in range(50))
    steps = EVALUATIONS_PER_ITEM * count - 51
    for step in range(steps):
        temperature = 0.5 * typical_change * 0.06 ** (step / steps)
        candidate = neighbour(order)
        new = cost(candidate)
        if new <= current or rng.random() < exp((current - new) / temperature):
            order = candidate
            current = new
            lowest = min(lowest, new)
    return lowest


def final_cost(job):
    solver, name, instance = job
    make, count = ORDERINGS[name]
    return solver(make(count, Random(instance)), count, make is tour, instance)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--instances", type=int, nargs="+", default=list(range(21, 30)))
    parser.add_argument("--write", action="store_true", help="update docs/benchmarks.md")
    options = parser.parse_args()
    rows = []
    for name, number in BIT_PROBLEMS.items():
        row = [f"{name}: median evaluations to solve"]
        for solver in (minimize_bits, one_plus_one):
            jobs = list(product([solver], [number], options.instances))
            row.append(f"{median(on_all_cores(evaluations_to_solve, jobs)):,.0f}")
        rows.append(row)
    for name in ORDERINGS:
        row = [f"{name}: mean final cost"]
        for solver in (minimize_order, annealing):
            jobs = list(product([solver], [name], options.instances))
            row.append(f"{fmean(on_all_cores(final_cost, jobs)):.4g}")
        rows.append(row)
    text = f"{table(['', '`minimize`', 'The rival'], rows)}\n\n{len(options.instances)} instances."
    report("discrete", text, options.write)


if __name__ == "__main__":
    main()
