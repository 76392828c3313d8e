"""Runs one cell of a lesson, after the code from earlier cells that it depends on.

Each run starts with no variables. So the result depends only on the code that is on the page, and
not on which cells were run before.
"""

import ast
import io
import re
from collections.abc import Mapping
from contextlib import redirect_stdout
from types import ModuleType
from typing import Any

from .dependencies import Statement, Variable, analyse, can_change, needed_by
from .exercises import importing
from .figures import Figures, drawing_into, is_a_figure
from .running import execute, new_module, parse


def run_cell(cells: list[str], answers: Mapping[str, str]) -> list[dict[str, Any]]:
    """Run the last of `cells`, and return its figures and notices.

    `answers` has the text of each exercise on the page.
    """
    file = f"cell {len(cells)}"
    cell = [analyse(node, file) for node in parse(cells[-1], file).body]
    figures = Figures(file)

    def tell(text: str) -> None:
        figures.add_notice(text, even_if_hidden=True)

    with drawing_into(figures), importing(answers, tell):
        figures.is_hidden = True
        with redirect_stdout(io.StringIO()):
            module = _prepare(cell, _earlier_statements(cells))
        figures.is_hidden = False
        _run_and_show_last_value([statement.node for statement in cell], file, module)
    return figures.items


def _earlier_statements(cells: list[str]) -> list[Statement]:
    statements = []
    for number, code in enumerate(cells[:-1], 1):
        file = f"cell {number}"
        try:
            statements += [analyse(node, file) for node in parse(code, file).body]
        except SyntaxError:
            # An unfinished cell matters only if later code seems to use a name that it defines.
            defined = re.findall(r"(?m)^(?:def |class )?(\w+)(?= *[(=:])|import (.*)", code)
            names = set(re.findall(r"\w+", str(defined))) - {"print"}
            if names & set(re.findall(r"\w+", " ".join(cells[number:]))):
                raise
    return statements


def _prepare(cell: list[Statement], earlier: list[Statement]) -> ModuleType:
    """Run the earlier statements that the cell needs, and return the module with their variables.

    Whether a variable can change is known only when it has a value. So the list of the needed
    statements is made again after each statement.
    """
    module = new_module("__main__", "cells")
    changing: set[Variable] = set()
    set_by_functions = {name for statement in earlier for name in statement.sets_later}
    done: list[int] = []
    while True:
        needed = needed_by(cell, earlier, changing)
        if needed == done:
            return module
        if needed[: len(done)] != done:  # A statement that was skipped is needed after all.
            module = new_module("__main__", "cells")
            done = []
        index = needed[len(done)]
        statement = earlier[index]
        execute([statement.node], statement.file, module)
        done.append(index)
        for name in statement.may_set:
            if name in set_by_functions or can_change(vars(module).get(name)):
                changing.add((index, name))


def _run_and_show_last_value(nodes: list[ast.stmt], file: str, module: ModuleType) -> None:
    """Run the statements. If the last is an expression, print its value, as a notebook does."""
    if not nodes or not isinstance(nodes[-1], ast.Expr):
        execute(nodes, file, module)
        return
    execute(nodes[:-1], file, module)
    value = eval(compile(ast.Expression(nodes[-1].value), file, "eval"), vars(module))
    if value is not None and not is_a_figure(value):
        print(repr(value))
