"""Overhead, import time, scaling, memory, parallel speed-up and figure costs, as ratios in one run.

python benchmarks/speed.py [--write]

Use an idle machine. What is compared is timed in turn, round after round, and a ratio is the
median over the rounds, so that a slow spell hits both sides.
"""

import argparse
import compileall
import subprocess
import sys
import time
import tracemalloc
from functools import partial
from pathlib import Path
from statistics import median

import solvers
from common import report, table

from swarmlab import History, Optimizer, Problem, RandomInformants, Ring, Star, VonNeumann


def sphere(x):
    return sum(a * a for a in x)


def computing(x):
    until = time.process_time() + 0.02
    while time.process_time() < until:
        pass
    return sphere(x)


def waiting(x):
    time.sleep(0.02)
    return sphere(x)


def race(contestants, rounds):
    """The seconds that each took, by round."""
    times = {name: [] for name in contestants}
    for _ in range(rounds):
        for name, action in contestants.items():
            start = time.perf_counter()
            action()
            times[name].append(time.perf_counter() - start)
    return times


def ratio(times, one, other):
    return median(a / b for a, b in zip(times[one], times[other]))


def fly(particles=40, dimensions=10, iterations=50, objective=sphere, **settings):
    problem = Problem(objective, [(-5, 5)] * dimensions)
    Optimizer(problem, particles=particles, seed=0, **settings).run(iterations)


def recorded(*sizes):
    fly(*sizes, observers=[history := History()])
    return history


def overhead(microseconds):
    peers = solvers.inspyred, solvers.niapy, solvers.pymoo
    for dimensions, evaluations in ((10, 10_000), (30, 10_000), (100, 30_000)):
        field = {"textbook": solvers.textbook}
        if dimensions < 100:
            field |= {peer.__name__: peer for peer in (*peers, solvers.pyswarms)}
        field = {name: partial(solver, particles=40) for name, solver in field.items()}
        field["minimize"] = solvers.minimize
        times = race(
            {n: partial(s, sphere, dimensions, evaluations, 1) for n, s in field.items()},
            9 if dimensions < 100 else 3,
        )
        microseconds[dimensions] = {
            n: f"{median(t) / evaluations * 1e6:.1f}" for n, t in times.items()
        }
        if dimensions == 100:
            yield "`minimize` / textbook, D=100", ratio(times, "minimize", "textbook")
            continue
        fastest = min((peer.__name__ for peer in peers), key=lambda name: median(times[name]))
        yield (
            f"Textbook / the fastest of three other libraries ({fastest}), D={dimensions}",
            ratio(times, "textbook", fastest),
        )
        if dimensions == 10:
            yield "`minimize` / pymoo, D=10", ratio(times, "minimize", "pymoo")


def imports():
    def seconds(module):
        code = (
            f"import time; t = time.perf_counter(); import {module}; print(time.perf_counter() - t)"
        )
        return float(subprocess.check_output([sys.executable, "-c", code]))

    # pip has compiled the peer. A clone that may not write bytecode would be compiled each time.
    compileall.compile_dir(Path(__file__).parents[1] / "swarmlab", quiet=1)
    with solvers.scratch_folder():
        share = median(seconds("swarmlab") / seconds("pyswarms") for _ in range(7))
    yield "`import swarmlab` / `import pyswarms`", share


def scale():
    base = {"particles": 40, "dimensions": 10, "iterations": 50}
    worst = dict.fromkeys(base, 0.0)
    for topology in (Star(), Ring(), VonNeumann(), RandomInformants()):
        field = {
            size: partial(fly, **{**base, size: 10 * n}, topology=topology)
            for size, n in base.items()
        }
        times = race({"base": partial(fly, **base, topology=topology), **field}, 15)
        worst = {size: max(worst[size], ratio(times, size, "base")) for size in base}
    yield from ((f"Ten times the {size}", worst[size]) for size in base)
    times = race({size: partial(fly, size, iterations=20) for size in (400, 4000)}, 5)
    yield "Ten times the particles again (400 to 4,000), Star", ratio(times, 4000, 400)


def memory():
    def megabytes(action):
        tracemalloc.start()
        action()
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak / 1e6

    short, long = (megabytes(partial(fly, iterations=n)) for n in (100, 1000))
    yield "Peak memory, 1,000 / 100 iterations, no history", long / short
    for dimensions in (2, 30):
        sizes = 40, dimensions, 1000
        times = race({"with": partial(recorded, *sizes), "without": partial(fly, *sizes)}, 7)
        yield f"Time with / without a history, D={dimensions}", ratio(times, "with", "without")
    yield (
        "Megabytes for a history of 40 x 30 x 1,000",
        megabytes(partial(recorded, 40, 30, 1000)),
    )


def parallel():
    for objective in (computing, waiting):
        run = partial(fly, iterations=49, objective=objective)
        times = race({"one": run, "two": partial(run, workers=2)}, 1)
        what = f"Time with 2 workers / serial, 2,000 calls of 20 ms {objective.__name__}"
        yield what, ratio(times, "two", "one")


def figures():
    from swarmlab import plot

    with solvers.scratch_folder():
        times = race(
            {"gif": partial(plot.animate, recorded(30, 2, 59), "film.gif", forces=True)}, 3
        )
        yield "Seconds for a GIF of 60 frames, 30 particles, with arrows", median(times["gif"])
        plot.replay(recorded(30, 2, 100), "run.html")
        yield (
            "Megabytes for a replay of 30 particles, 100 iterations",
            Path("run.html").stat().st_size / 1e6,
        )


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--write", action="store_true", help="update docs/benchmarks.md")
    options = parser.parse_args()
    microseconds = {}
    # The peers come last, since all that they import would slow the garbage collector.
    others = [*imports(), *scale(), *memory(), *parallel(), *figures()]
    found = [*overhead(microseconds), *others]
    rows = [[what, f"{value:.3g}"] for what, value in found]
    each = [
        [name, *(cells.get(name, "") for cells in microseconds.values())]
        for name in microseconds[10]
    ]
    tables = (
        table(["", "Measured"], rows),
        table(["Microseconds per evaluation", *(f"D={d}" for d in microseconds)], each),
    )
    report("speed", "\n\n".join(tables), options.write)


if __name__ == "__main__":
    main()
