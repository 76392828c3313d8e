"""Score swarmlab and its peers on the BBOB functions: smooth, costly, rough and noisy.

python benchmarks/bbob.py [smooth | terrains | ablation] [--ours] [--quick] [--write]
"""

import argparse
import zlib
from array import array
from contextlib import suppress
from functools import partial
from importlib.metadata import version
from itertools import product
from math import inf
from random import Random
from statistics import fmean

import attrs
import solvers
from common import on_all_cores, report, table, written_rows

from swarmlab import Inertia, Problem, presets

TARGETS = [10 ** (2 - step / 5) for step in range(51)]  # above the optimum, from 1e2 to 1e-8
BUDGETS = {"smooth": 2000, "costly": 40, "rough": 500, "noisy": 1000}  # for each dimension
NOISY_FUNCTIONS = [1, 2, 3, 6, 7, 8, 10, 14, 15, 17, 21, 22]

RECIPE = presets.recommended(Problem(None, [(0, 1)] * 5)).rule
WITHOUT = {
    "without the contraction": {},
    "without learned axes": {"rule": Inertia(0.6, 1.2, 2.0)},
    "without the opening search": {"opening": []},
    "without the hops": {"hops": 0},
    "without the quadratic model": {"escort": []},
    "without the sweep": {"scout": RECIPE.polish},
    "without any local search": {"opening": [], "escort": [], "scout": [], "polish": []},
}


class Finished(Exception):
    """The budget is spent or every target is reached. The solver has no say in either."""


def score(job):
    """The share of targets that one run reached, and how far off the cost that it reported was."""
    import ioh

    solver, terrain, dimensions, function, instance = job
    problem, seed = ioh.get_problem(function, instance, dimensions), 100 * function + instance
    budget, noise, optimum = BUDGETS[terrain] * dimensions, Random(seed), problem.optimum.y
    used, lowest, best = 0, inf, None

    def counted(x):
        nonlocal used, lowest, best
        if used >= budget or (terrain != "noisy" and lowest <= TARGETS[-1]):
            raise Finished
        x = x.tolist() if hasattr(x, "ndim") else list(x)
        error, used = problem(x) - optimum, used + 1
        if terrain == "rough":
            error *= 1 + 0.01 * zlib.crc32(array("d", x)) / 2**32
        elif terrain == "noisy":
            error += noise.gauss(0, 1)
        if error < lowest:
            lowest, best = error, x
        return error + optimum

    counted.noisy = terrain == "noisy"
    with suppress(Finished):
        solver(counted, dimensions, budget, seed)
    if terrain != "noisy":
        return fmean(lowest <= target for target in TARGETS), None
    truth = problem(list(getattr(counted, "answer", best)))
    reached = fmean(truth - optimum <= target for target in TARGETS[:26])
    if hasattr(counted, "claim"):
        return reached, abs(counted.claim - truth)
    return reached, abs(lowest + optimum - problem(best))


def row(name, solver, columns, instances):
    cells = []
    for terrain, dimensions in columns:
        functions = NOISY_FUNCTIONS if terrain == "noisy" else range(1, 25)
        jobs = product([solver], [terrain], [dimensions], functions, instances)
        shares, misses = zip(*on_all_cores(score, list(jobs)))
        cells.append(f"{fmean(shares):.3f}")
        if terrain == "noisy":
            cells.append(f"{fmean(misses):.2f} ({max(misses):.2f})")
    print(name, *cells, flush=True)
    return [name, *cells]


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument(
        "table", nargs="?", default="smooth", choices=["smooth", "terrains", "ablation"]
    )
    parser.add_argument(
        "--ours", action="store_true", help="rerun only minimize, and keep the other rows"
    )
    parser.add_argument("--quick", action="store_true", help="D=5 and one instance")
    parser.add_argument("--instances", type=int, nargs="+", default=[4, 5, 6])
    parser.add_argument(
        "--dimensions", type=int, nargs="+", help="by default 5, and 10 and 20 if smooth"
    )
    parser.add_argument("--write", action="store_true", help="update docs/benchmarks.md")
    options = parser.parse_args()
    if options.ours and (options.quick or options.dimensions or options.table == "ablation"):
        parser.error("--ours fills in a table as the docs have it: drop the other choices")
    instances = options.instances[: 1 if options.quick else None]
    sizes = options.dimensions or ([5, 10, 20] if options.table == "smooth" else [5])
    field = {"swarmlab `minimize`": solvers.minimize, "swarmlab textbook": solvers.textbook}
    if options.table == "ablation":
        terrains = ["smooth", "costly", "rough"]
        rules = {"the whole recipe": RECIPE}
        for name, change in WITHOUT.items():
            rules[name] = attrs.evolve(RECIPE, contraction=None, **change)
        field = {name: partial(solvers.minimize, rule=rule) for name, rule in rules.items()}
    elif options.table == "terrains":
        terrains, name = ["costly", "rough", "noisy"], f"lq-CMA-ES, cma {version('cma')} (not PSO)"
        field |= solvers.peers() | {name: partial(solvers.cma_es, lq=True)}
    else:
        terrains, field = ["smooth"], field | solvers.peers()
    columns = list(product(terrains, sizes[: 1 if options.quick else None]))
    chosen = list(field.items())[: 1 if options.ours else None]
    rows = [row(name, solver, columns, instances) for name, solver in chosen]
    rows += written_rows(options.table)[1:] if options.ours else []
    header = [""]
    for terrain, dimensions in columns:
        header.append(f"{terrain.capitalize()}, D={dimensions}")
        header += ["Reported cost off by: mean (worst)"] * (terrain == "noisy")
    text = f"{table(header, rows)}\n\nInstances {', '.join(map(str, instances))}."
    report(options.table, text, options.write)


if __name__ == "__main__":
    main()
