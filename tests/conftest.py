import compileall
import gc
import os
import shutil
from pathlib import Path

import matplotlib
import matplotlib.pyplot as plt
import pytest
from hypothesis import HealthCheck, settings

matplotlib.use("Agg")
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=120,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

# These files hold the longest tests. They start first, so that the workers finish together.
SLOWEST_FILES = ["test_lessons.py", "test_exercises.py", "test_lab.py", "test_course.py"]
# The tests start Python in the browser many times, and most use it only briefly. Optimizing its
# WebAssembly each time would take longer than it saves.
QUICK_COMPILER_ONLY = "--js-flags=--liftoff-only"


def pytest_configure(config):
    if hasattr(config, "workerinput"):  # This is a worker. The main process has done the rest.
        return
    # The workers already use every core, so more threads in NumPy would only compete with them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Without this, each subprocess compiles the package again if PYTHONDONTWRITEBYTECODE is set.
    compileall.compile_dir(Path(__file__).parents[1] / "swarmlab", quiet=2)
    # A worker that has run out of tests takes over some of another worker's tests. This is not in
    # setup.cfg, because learners run pytest on the exercises without pytest-xdist.
    if config.getoption("dist", "no") == "load":
        config.option.dist = "worksteal"


def pytest_collection_modifyitems(items):
    def place(item):
        if item.path.name in SLOWEST_FILES:
            return SLOWEST_FILES.index(item.path.name)
        return len(SLOWEST_FILES)

    items.sort(key=place)


def pytest_collection_finish():
    # The imported libraries stay for the whole session, so the garbage collector can skip them.
    gc.freeze()
    gc.set_threshold(50_000)  # A run makes millions of vectors, and none is part of a cycle.


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    plt.close("all")


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    names = "chromium", "chromium-browser", "google-chrome"
    if not (chromium := next(filter(None, map(shutil.which, names)), None)):
        needed = os.environ.get("SWARMLAB_NEEDS_BROWSER")
        (pytest.fail if needed else pytest.skip)("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=[QUICK_COMPILER_ONLY])
