"""Marks the exercises, and shows a hint in place of a traceback."""

import importlib.util
import os
import sys
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent
FOLDER = Path(os.environ.get("SWARMLAB_ANSWERS", HERE)).expanduser().resolve()
sys.path.append(str(HERE))

from marking.verdict import verdict  # noqa: E402


def pytest_collection_modifyitems():
    """Refuse a folder of answers in which work would be skipped by mistake."""
    if not FOLDER.is_dir():
        raise pytest.UsageError(f"SWARMLAB_ANSWERS names {FOLDER}, which is not a folder.")
    expected = {path.name.removeprefix("test_") for path in HERE.glob("marking/test_*.py")}
    found = {path.name for path in FOLDER.iterdir()}
    for name in sorted(found - expected):
        looks_like_an_answer = name.lower().startswith(("lesson", "myswarm")) and ".py" in name
        if looks_like_an_answer and name.lower().endswith((".py", ".txt")):
            raise pytest.UsageError(
                f"{FOLDER / name} would not be marked, because no exercise has that name. Rename "
                "it to a name such as lesson01.py, lesson08b.py or myswarm.py."
            )
    if not found & expected:
        raise pytest.UsageError(f"{FOLDER} has no answers, such as lesson01.py or myswarm.py.")


def _answer_for(test_path):
    return FOLDER / test_path.name.removeprefix("test_")


@pytest.fixture
def work(request):
    """The student's file for the lesson that is being marked."""
    path = _answer_for(request.path)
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
        path = _answer_for(item.path)
        error = call.excinfo.value
        lines = [entry.lineno + 1 for entry in call.excinfo.traceback if Path(entry.path) == path]
        if isinstance(error, SyntaxError):
            lines.append(error.lineno)
        line = lines[-1] if lines else None
        source = path.read_text(encoding="utf-8-sig", errors="replace")
        report.longrepr = str(verdict(error, item.function, line, path.stem, source))
    return report
