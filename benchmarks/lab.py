"""How quickly the lab and the panels of the lessons answer, in Chromium.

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

# The seconds from a slider's event until the new run is drawn, and until all the seeds are.
SLIDE = """async (slider, share) => {
    const panel = slider.closest("[data-panel]") ?? document.body;
    const until = async (isDone) => {
        do await new Promise(requestAnimationFrame); while (!isDone());
        return (performance.now() - start) / 1000;
    };
    const start = performance.now();
    slider.value = Number(slider.min) + share * (slider.max - slider.min);
    slider.dispatchEvent(new Event("input"));
    const first = await until(() => panel.dataset.state === "done");
    const seeds = panel.querySelector("[data-seeds]");
    return [first, seeds && (await until(() => seeds.dataset.seeds === "11"))];
}"""
# The milliseconds that it takes to redraw a panel after its point has been moved.
DRAG = """(handle) => ["ArrowLeft", "ArrowRight"].flatMap((key) => [...Array(10)].map(() => {
    const start = performance.now();
    handle.dispatchEvent(new KeyboardEvent("keydown", { key }));
    handle.getBoundingClientRect();
    return performance.now() - start;
}))"""


def natively(size, w):
    import session
    from lesson_markup import program_with

    program = program_with({"size": str(size), "w": str(w)})
    start = time.perf_counter()
    session.answer(json.dumps(["run", ["native", program, True]]), len)
    return time.perf_counter() - start


def measure_lab(page, address):
    start = time.perf_counter()
    page.goto(address)
    page.wait_for_selector("#map .particle")
    moving = time.perf_counter() - start
    page.wait_for_selector("body[data-state=done]", timeout=120_000)
    answering = time.perf_counter() - start
    rows = []
    for size in (24, 60):
        page.locator("[name=size]").evaluate(SLIDE, (size - 1) / 59)
        seconds = []
        ratios = []
        for step in range(21):
            seconds.append(page.locator("[name=w]").evaluate(SLIDE, step / 20)[0])
            ratios.append(seconds[-1] / natively(size, page.input_value("[name=w]")))
        rows.append(
            [size, f"{median(seconds):.2f}", f"{max(seconds):.2f}", f"{median(ratios):.1f}"]
        )
    header = ["Particles", "Median seconds", "Worst", "Browser / native"]
    return (
        f"{table(header, rows)}\n\nThe swarm moves after {moving:.1f} s, and Python answers after "
        f"{answering:.1f} s, served from the same machine."
    )


def measure_lessons(page, folder, address):
    new_runs = []
    all_seeds = []
    drags = []
    for path in sorted(folder.glob("tutorials/[0-9]*.html")):
        if 'class="swarmlab"' not in path.read_text(encoding="utf-8"):
            continue
        page.goto(f"{address}tutorials/{path.name}")
        for handle in page.locator(".handle").all():
            drags += handle.evaluate(DRAG)
        for panel in page.locator("[data-panel]:has([type=range][name])").all():
            slider = panel.locator("[type=range][name]").first
            slider.scroll_into_view_if_needed()
            slider.evaluate(SLIDE, 0.5)  # This waits for Python, which then samples the landscape.
            times = [slider.evaluate(SLIDE, share) for share in (0.1, 0.4, 0.9)]
            print(path.stem, times, file=sys.stderr)
            new_runs += [first for first, _ in times]
            all_seeds += [last for _, last in times if last]
    seconds = {
        "A slider, until the new run is drawn": new_runs,
        "A slider, until all 11 seeds are drawn": all_seeds,
        "A dragged point, until the picture is redrawn": [each / 1000 for each in drags],
    }
    rows = [[name, f"{median(each):.2g}", f"{max(each):.2g}"] for name, each in seconds.items()]
    return table(["In the lessons", "Median seconds", "Worst"], rows)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--write", action="store_true", help="update docs/benchmarks.md")
    options = parser.parse_args()
    with TemporaryDirectory() as scratch, build.server(Path(scratch), 0) as server:
        folder = Path(scratch, "site")
        build.build(folder)
        Thread(target=server.serve_forever, daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}/site/"
        with sync_playwright() as playwright:
            page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
            tables = [measure_lab(page, f"{address}lab/"), measure_lessons(page, folder, address)]
        server.shutdown()
    report("lab", "\n\n".join(tables), options.write)


if __name__ == "__main__":
    main()
