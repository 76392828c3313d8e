"""Remake the README's picture of the lab from docs/_site, and the gallery's picture of a report.

python docs/build.py && python figures/screenshot.py
"""

import runpy
import shutil
import sys
from pathlib import Path
from threading import Thread

from playwright.sync_api import sync_playwright

from swarmlab import plot

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent / "docs"))

if __name__ == "__main__":
    import build

    history = runpy.run_path(str(HERE.parent / "docs/web/programs/lab.py"))["history"]
    move = plot.pick_move(history, iteration=4)

    with build.server(HERE.parent / "docs/_site", 0) as server, sync_playwright() as playwright:
        Thread(target=server.serve_forever, daemon=True).start()
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1440, "height": 910})
        page.goto(f"http://127.0.0.1:{server.server_port}/lab/")
        page.wait_for_selector("body[data-state=done]", timeout=120_000)
        page.fill("#time", str(move.iteration))
        page.locator("#map .particle").nth(move.particle).click(force=True)
        page.wait_for_selector("#move .label")
        page.screenshot(path=HERE / "lab.png")
        server.shutdown()

        page = browser.new_page(viewport={"width": 820, "height": 1000})
        page.goto((HERE / "gallery/report.html").as_uri())
        top = page.get_by_role("heading", name="Results").bounding_box()["y"] - 10
        part = {"x": 0, "y": top, "width": 820, "height": 1335}
        page.screenshot(path=HERE / "gallery/report.png", full_page=True, clip=part)
