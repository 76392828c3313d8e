"""Marks the exercises, and lets a lesson's cells import the student's answers."""

import ast
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

from .running import TUTORIALS, execute, new_module, parse, run_as_module

# isort: split
from marking.checking import checks_of, run_check
from marking.verdict import definitions


def mark(exercise: str, code: str, step: str = "") -> list[dict[str, Any]]:
    """Put the student's code through the checks that pytest runs, or those of one `step`."""
    work = run_as_module(code, f"{exercise}.py", exercise)
    marks = []
    for name, check in checks_of(exercise, step).items():
        verdict, line = run_check(check, work, exercise, code)
        marks.append({"name": name, "line": line, "verdict": verdict and verdict._asdict()})
    return marks


class _Answers(MetaPathFinder, Loader):
    """Makes `from exercises.lesson01 import ...` read the editor on the page."""

    def __init__(self, answers: Mapping[str, str], tell: Callable[[str], None]) -> None:
        self._answers = answers
        self._tell = tell

    def find_spec(self, name: str, *unused: Any) -> ModuleSpec | None:
        package, _, exercise = name.partition(".")
        if package == "exercises" and exercise in self._answers:
            return ModuleSpec(name, self)
        return None

    def exec_module(self, module: ModuleType) -> None:
        exercise = module.__name__.partition(".")[2]
        file = f"{exercise}.py"
        vars(module).update(vars(new_module(module.__name__, file)))
        tree = parse(self._answers[exercise], file)
        borrowed = _fill_gaps(tree, exercise)
        if borrowed:
            names = ", ".join(borrowed)
            self._tell(f"These are not written yet, so the model solution was used: {names}.")
        execute(tree.body, file, module)


def _fill_gaps(tree: ast.Module, exercise: str) -> list[str]:
    """Give each function that is not started its body from the solution. Return their names."""
    source = (TUTORIALS / "solutions" / f"{exercise}.py").read_text(encoding="utf-8")
    solution = ast.parse(source)
    solved = definitions(solution)
    borrowed = []
    for name, function in definitions(tree).items():
        if name in solved and _is_not_started(function):
            function.args = solved[name].args
            function.body = solved[name].body
            for node in ast.walk(function):  # An error must point at a line that the student has.
                ast.copy_location(node, function)
            borrowed.append(name)
    if borrowed:
        tree.body[:0] = [node for node in solution.body if isinstance(node, ast.ImportFrom)]
    return borrowed


def _is_not_started(function: ast.FunctionDef) -> bool:
    body = function.body[1:] if ast.get_docstring(function) else function.body
    return [ast.unparse(statement) for statement in body] == ["raise NotImplementedError"]


@contextmanager
def importing(answers: Mapping[str, str], tell: Callable[[str], None]) -> Iterator[None]:
    """Let code in a `with` block import the student's answers. `tell` gets any notice."""
    finder = _Answers(answers, tell)
    for exercise in answers:
        sys.modules.pop(f"exercises.{exercise}", None)
    sys.meta_path.insert(0, finder)
    try:
        yield
    finally:
        sys.meta_path.remove(finder)
        for exercise in answers:
            sys.modules.pop(f"exercises.{exercise}", None)
