"""How quickly the lab answers a slider, in Chromium.

python benchmarks/lab.py [--write]
"""

import argparse
import json
import shutil
import sys
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from threading import Thread

from common import ROOT, report, table
from playwright.sync_api import sync_playwright

sys.path.insert(0, str(ROOT / "docs"))
import build

# From the slider's event until the new run has been drawn.
SLIDE = """async ([name, value]) => {
    const input = document.querySelector(`[name=${name}]`), start = performance.now();
    input.value = value;
    input.dispatchEvent(new Event("input"));
    do await new Promise(requestAnimationFrame); while (document.body.dataset.state !== "done");
    return (performance.now() - start) / 1000;
}"""


def natively(size, w):
    import session
    import staging

    request = json.dumps(
        ["run", ["native", staging.program_with({"size": str(size), "w": str(w)}), True]]
    )
    start = time.perf_counter()
    session.answer(request, len)
    return time.perf_counter() - start


def measure(page, address):
    start = time.perf_counter()
    page.goto(address)
    page.wait_for_selector("#map .particle")
    moving = time.perf_counter() - start
    page.wait_for_selector("body[data-state=done]", timeout=120_000)
    opening = f"The swarm moves after {moving:.1f} s, and Python answers after "
    opening += f"{time.perf_counter() - start:.1f} s, served from the same machine."
    rows = []
    for size in (24, 60):
        page.evaluate(SLIDE, ["size", size])
        pairs = [(page.evaluate(SLIDE, ["w", w / 20]), natively(size, w / 20)) for w in range(21)]
        seconds, ratio = [a for a, _ in pairs], median(a / b for a, b in pairs)
        rows.append([size, f"{median(seconds):.2f}", f"{max(seconds):.2f}", f"{ratio:.1f}"])
    header = ["Particles", "Median seconds", "Worst", "Browser / native"]
    return f"{table(header, rows)}\n\n{opening}"


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--write", action="store_true", help="update docs/benchmarks.md")
    options = parser.parse_args()
    with TemporaryDirectory() as folder, build.server(Path(folder), 0) as server:
        build.build(Path(folder, "site"))
        Thread(target=server.serve_forever, daemon=True).start()
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
            text = measure(browser.new_page(), f"http://127.0.0.1:{server.server_port}/site/lab/")
        server.shutdown()
    report("lab", text, options.write)


if __name__ == "__main__":
    main()
