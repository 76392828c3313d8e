"""Runs a student's code, passes on what it prints, and describes its errors."""

import ast
import io
import linecache
import sys
from collections.abc import Callable
from pathlib import Path
from traceback import extract_tb
from types import ModuleType
from typing import Any

import swarmlab

TUTORIALS = next(
    folder / "tutorials" for folder in Path(__file__).parents if (folder / "tutorials").is_dir()
)
sys.path += [str(TUTORIALS), str(TUTORIALS / "exercises")]

from marking.verdict import describe_error  # noqa: E402

_MOST_LETTERS = 20_000
_sources: dict[str, str] = {}  # The student's code, by the name that stands in for its file.


class Output(io.TextIOBase):
    """Passes printed text on as it comes. There is a limit, because a loop may never end."""

    def __init__(self, send: Callable[[str], object]) -> None:
        self._send = send
        self._room = _MOST_LETTERS

    def write(self, text: str) -> int:
        if self._room > 0:
            self._send(text[: self._room])
            self._room -= len(text)
            if self._room <= 0:
                self._send("\n(The rest is left out.)")
        return len(text)


def parse(code: str, file: str) -> ast.Module:
    """Return the syntax tree of the student's code. Errors in it will name `file`."""
    _sources[file] = code
    linecache.cache[file] = (len(code), None, code.splitlines(keepends=True), file)
    return ast.parse(code, file)


def new_module(name: str, file: str) -> ModuleType:
    module = ModuleType(name)
    module.__file__ = file
    vars(module)["input"] = _refuse_input
    return module


def execute(statements: list[ast.stmt], file: str, module: ModuleType) -> None:
    exec(compile(ast.Module(statements, []), file, "exec"), vars(module))


def run_as_module(code: str, file: str, name: str = "__main__") -> ModuleType:
    module = new_module(name, file)
    execute(parse(code, file).body, file, module)
    return module


def _refuse_input(prompt: object = "") -> str:
    raise RuntimeError("input() does not work on this page. Write the value in the code.")


def describe_failure(error: BaseException) -> dict[str, Any]:
    """Return the text of an error, with the file and line of the student's code that caused it."""
    places = [(frame.filename, frame.lineno) for frame in extract_tb(error.__traceback__)]
    if isinstance(error, SyntaxError):
        places.append((error.filename or "", error.lineno))
    places = [place for place in places if place[0] in _sources]
    file, line = places[-1] if places else ("", None)

    text = describe_error(error, line, _sources.get(file, ""))
    notes = [note.removeprefix("swarmlab: ") for note in getattr(error, "__notes__", ())]
    if isinstance(error, NotImplementedError) and not str(error):
        notes = ["This part is not written yet."]
    elif isinstance(error, ImportError) and "swarmlab" not in str(error.name):
        notes = ["This page has only swarmlab and Python's standard library. Use the notebook."]
    elif isinstance(error, NameError) and error.name in [*swarmlab.__all__, "plot"]:
        notes = [f"Add this line above it: from swarmlab import {error.name}"]
    return {"error": "\n".join([text, *notes])[:_MOST_LETTERS], "file": file, "line": line}
