"""What the benchmarks share: both cores, and results that go straight into the docs."""

import os
import platform
import re
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from tqdm import tqdm

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs" / "benchmarks.md"

# One thread for each process, or NumPy's peers would fight over the cores.
os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"


def on_all_cores(function, jobs):
    with ProcessPoolExecutor() as pool:
        return list(tqdm(pool.map(function, jobs), total=len(jobs), disable=None))


def table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def hardware():
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    processor = model[1] if model else platform.processor()
    return f"{processor}, {os.cpu_count()} cores, Python {platform.python_version()}"


def written_rows(name):
    """The rows of a table in the benchmarks page, without its header."""
    block = PAGE.read_text(encoding="utf-8").split(f"<!-- {name} -->")[1].split("<!--")[0]
    return [line[2:-2].split(" | ") for line in block.splitlines() if line.startswith("|")][2:]


def report(name, text, write):
    """Print the text. With `write`, also put it between its markers in the benchmarks page."""
    print(f"{text}\n\nMeasured on {hardware()}.")  # The page names its machine only once.
    if write:
        before, rest = PAGE.read_text(encoding="utf-8").split(f"<!-- {name} -->")
        after = rest.split(f"<!-- end of {name} -->")[1]
        block = f"<!-- {name} -->\n{text}\n<!-- end of {name} -->"
        PAGE.write_text(before + block + after, encoding="utf-8")
        print(f"Updated {PAGE.relative_to(ROOT)}", file=sys.stderr)
