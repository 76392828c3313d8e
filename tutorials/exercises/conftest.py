"""Marks the exercises, and shows a hint in place of a traceback."""

import importlib.util
import os
import runpy
from pathlib import Path

import pytest

FOLDER = Path(os.environ.get("SWARMLAB_ANSWERS", Path(__file__).parent)).resolve()
verdict = runpy.run_path(str(Path(__file__).parent / "marking/verdict.py"))["verdict"]


@pytest.fixture
def work(request):
    """The learner's file for the lesson being marked."""
    path = FOLDER / request.path.name.removeprefix("test_")
    if not path.exists():
        pytest.skip(f"{path.name} was not handed in")
    spec = importlib.util.spec_from_file_location(path.stem, path)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    report = yield
    if report.failed:
        theirs = [entry for entry in call.excinfo.traceback if Path(entry.path).parent == FOLDER]
        line = theirs[-1].lineno + 1 if theirs else None
        report.longrepr = verdict(call.excinfo.value, item.function, line)
    return report
