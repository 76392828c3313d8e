"""The time per evaluation of this checkout, as a ratio to that of an earlier commit.

    python benchmarks/release.py COMMIT

The two versions are timed in turn, in CPU time, and each ratio is the median over the rounds.
"""

import argparse
import json
import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from common import ROOT, table

ROUNDS = 11


def microseconds_per_evaluation():
    """This runs in a process of its own, with one of the two versions on its path."""
    import swarmlab
    from swarmlab import History, Optimizer, Problem, Ring, presets

    def sphere(x):
        return sum(a * a for a in x)

    def problem(dimensions):
        return Problem(sphere, [(-5, 5)] * dimensions)

    optimizers = {
        "textbook, D=2": Optimizer(problem(2), seed=0),
        "textbook, D=10": Optimizer(problem(10), seed=0),
        "textbook, D=30": Optimizer(problem(30), seed=0),
        "a ring, D=10": Optimizer(problem(10), topology=Ring(), seed=0),
        "5 particles, D=2": Optimizer(problem(2), particles=5, seed=0),
        "with a history, D=10": Optimizer(problem(10), observers=[History()], seed=0),
        "asynchronous (`spso2011`), D=10": presets.spso2011(problem(10), seed=0),
        "`minimize`, D=10": presets.recommended(problem(10), seed=0),
        "`pareto`, D=30": presets.recommended(swarmlab.functions.zdt1.problem(), seed=0),
    }
    times = {}
    for name, optimizer in optimizers.items():
        start = time.process_time()
        result = optimizer.run(evaluations=4000)
        times[name] = (time.process_time() - start) / result.evaluations * 1e6
    return times


def measure(folder):
    code = "import json, release; print(json.dumps(release.microseconds_per_evaluation()))"
    path = f"import sys; sys.path[:0] = {[str(folder), str(Path(__file__).parent)]}"
    return json.loads(subprocess.check_output([sys.executable, "-c", f"{path}; {code}"]))


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("commit")
    commit = parser.parse_args().commit
    with TemporaryDirectory() as earlier:
        archive = subprocess.check_output(["git", "archive", commit, "swarmlab"], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", earlier], input=archive, check=True)
        rounds = [(measure(earlier), measure(ROOT)) for _ in range(ROUNDS)]
    rows = []
    for name in rounds[0][0]:
        before = median(old[name] for old, _ in rounds)
        now = median(new[name] for _, new in rounds)
        ratio = median(new[name] / old[name] for old, new in rounds)
        rows.append([name, f"{before:.1f}", f"{now:.1f}", f"{ratio:.2f}"])
    print(table(["Microseconds per evaluation", commit, "This checkout", "Ratio"], rows))


if __name__ == "__main__":
    main()
