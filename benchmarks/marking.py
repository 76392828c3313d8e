"""How long tutorials/mark.py takes for a class that has done the three-hour route.

python benchmarks/marking.py [--write]
"""

import argparse
import subprocess
import sys
import time
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from zipfile import ZipFile

from common import ROOT, report, table

STUDENTS = 100
EXERCISES = [*(f"lesson0{number}" for number in range(1, 7)), "myswarm"]


def write_submission(path, rng, has_an_endless_loop):
    with ZipFile(path, "w") as archive:
        for exercise in EXERCISES:
            code = (ROOT / f"tutorials/solutions/{exercise}.py").read_text(encoding="utf-8")
            if has_an_endless_loop and exercise == "lesson06":
                code = code.replace("x = 2 * bound - x", "bound = x")
            elif rng.random() < 0.1:
                code = code.replace(" - ", " + ")
            archive.writestr(f"{exercise}.py", code)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--write", action="store_true", help="update docs/benchmarks.md")
    options = parser.parse_args()
    rng = Random(0)
    with TemporaryDirectory() as scratch:
        folder = Path(scratch, "class")
        folder.mkdir()
        for number in range(STUDENTS):
            write_submission(folder / f"student {number}.zip", rng, number % 10 == 0)
        command = [sys.executable, ROOT / "tutorials/mark.py", folder, "--jobs", "2"]
        command += ["--out", Path(scratch, "marks.csv"), "--lessons", "1-6", "build-it"]
        start = time.perf_counter()
        subprocess.run(command, check=True)
        minutes = (time.perf_counter() - start) / 60
    row = [STUDENTS, STUDENTS * len(EXERCISES), f"{minutes:.1f}"]
    report("marking", table(["Students", "Files", "Minutes on two cores"], [row]), options.write)


if __name__ == "__main__":
    main()
