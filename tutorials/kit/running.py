"""Marks one file of one student, in a separate process and a temporary folder."""

import json
import os
import re
import signal
import subprocess
import sys
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from .course import TUTORIALS
from .submissions import Submission

_SECONDS_TO_START = 60
_LONGEST_MESSAGE = 1000
_NOT_LOADED = "The file could not be loaded."


class Limits(NamedTuple):
    seconds: float  # For each check.
    megabytes: int


class Mark(NamedTuple):
    check: str
    trouble: str  # It is empty if the check has passed.
    hint: str


@cache
def hints_of(exercise: str) -> dict[str, str]:
    """Return the first hint of each check of an exercise, by the name of the check."""
    folder = str(TUTORIALS / "exercises")
    if folder not in sys.path:
        sys.path.append(folder)
    checks = import_module("marking.checking").checks_of(exercise)
    return {name: check.__doc__ for name, check in checks.items()}


class Marked(NamedTuple):
    """The marks of one exercise. `path` is that of the file, or empty if there is none."""

    path: str
    marks: list[Mark]

    @property
    def points(self) -> int:
        return sum(1 for mark in self.marks if not mark.trouble)

    @property
    def load_error(self) -> str:
        trouble = self.marks[0].trouble
        return trouble if trouble.startswith(_NOT_LOADED) else ""


def mark_exercise(submission: Submission, exercise: str, limits: Limits) -> Marked:
    """Mark each version of a student's answer, and return the marks of the best one."""
    versions = [
        Marked(answer.path, _mark_file(submission, exercise, answer.code, limits))
        for answer in submission.answers.get(exercise, [])
    ]
    nothing = Marked("", [Mark(name, "Not handed in.", "") for name in hints_of(exercise)])
    return max(versions, key=lambda version: version.points, default=nothing)


def _mark_file(submission: Submission, exercise: str, code: str, limits: Limits) -> list[Mark]:
    other_answers = {name: answers[0].code for name, answers in submission.answers.items()}
    modules = {**submission.helpers, **other_answers, exercise: code}
    hints = hints_of(exercise)
    troubles: dict[str, str] = {}
    # If a check ends the process, a new process runs the checks after it.
    while remaining := [name for name in hints if name not in troubles]:
        troubles |= _run_checks(modules, exercise, remaining, limits)
    return [Mark(name, troubles[name][:_LONGEST_MESSAGE], hint) for name, hint in hints.items()]


def _run_checks(
    modules: dict[str, str], exercise: str, checks: list[str], limits: Limits
) -> dict[str, str]:
    """Return what is wrong for each check that was reached. That is at least the first one."""
    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        folder = Path(scratch, "work")
        folder.mkdir()
        for name, code in modules.items():
            (folder / f"{name}.py").write_text(code, encoding="utf-8")
        results = Path(scratch, "results")
        results.touch()
        arguments = [exercise, results, limits.seconds, limits.megabytes, *checks]
        _run_worker(arguments, folder, _SECONDS_TO_START + limits.seconds * (len(checks) + 1))
        text = results.read_text(encoding="utf-8", errors="replace") if results.is_file() else ""

    lines: list[dict[str, Any]] = []
    for line in text.splitlines():
        with suppress(ValueError):  # The other lines say where a time limit has struck.
            lines.append(dict(json.loads(line)))
    if not lines or "loaded" not in lines[0]:
        cause = lines[0].get("load_error") if lines else _why_it_ended(text, exercise, limits)
        return dict.fromkeys(checks, f"{_NOT_LOADED} {cause}")
    troubles = {line["check"]: line["trouble"] for line in lines if line.get("check") in checks}
    unfinished = [name for name in checks if name not in troubles]
    if unfinished:
        troubles[unfinished[0]] = _why_it_ended(text, exercise, limits)
    return troubles


def _why_it_ended(results: str, exercise: str, limits: Limits) -> str:
    if "Timeout (" not in results:
        return "Your code ended Python, or made it crash."
    place = re.search(rf'File "{exercise}\.py", line (\d+)', results)
    where = f" It was at line {place[1]}." if place else ""
    return f"Your code was stopped after {limits.seconds:g} seconds.{where} Is a loop endless?"


def _run_worker(arguments: list[object], folder: Path, timeout: float) -> None:
    environment = {**os.environ, "MPLBACKEND": "Agg", "OPENBLAS_NUM_THREADS": "1"}
    environment |= {"TMPDIR": str(folder), "PYTHONUTF8": "1"}
    process = subprocess.Popen(
        [sys.executable, str(Path(__file__).with_name("worker.py")), *map(str, arguments)],
        cwd=folder,
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,  # So that any processes that it starts can be ended with it.
    )
    try:
        with suppress(subprocess.TimeoutExpired):
            process.wait(timeout)
    finally:
        if os.name == "posix":
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, signal.SIGKILL)
        process.kill()
        process.wait()
