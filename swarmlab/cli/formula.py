"""Reads the formulas, numbers and constraints that are typed on the command line.

formula_syntax.py translates the text into Python's syntax, and the library simpleeval evaluates it.
Python's `eval` is never used, so a formula cannot run any other code.
"""

from __future__ import annotations

import ast
import math
import operator
import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from simpleeval import SimpleEval

from . import limits
from .formula_syntax import CONSTANTS, FUNCTIONS, normalize, translate

_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Mod: operator.mod,
    ast.Pow: math.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
# The smallest and the largest number of arguments. Every other function takes exactly one.
_ARGUMENT_COUNTS = {
    "log": (1, 2),
    "pow": (2, 2),
    "atan2": (2, 2),
    "min": (2, 99),
    "max": (2, 99),
    "hypot": (1, 99),
}
_SPACE_BETWEEN_DIGITS = re.compile(r"\d\s+\d")
# The sign between the two sides of a constraint. The brackets make `split` return the signs too.
_RELATION = re.compile(r"(<=|>=|=<|=>|==|<|>|=)")


class Formula:
    """Turns a text such as "x^2 + y^2" into a function that can be called with a position.

    The variables are x, y, z or x1, x2, ... Where the formula is undefined, its value is NaN.

    Attributes:
        formula_text: The formula in the syntax of Python. A journal (the file from which a run can
            be resumed) stores this text, in order to recognize the same problem later.
        dimensions: How many coordinates a position needs. For "x + z" it is 3.
    """

    def __init__(self, text: str) -> None:
        self.__name__ = text.strip()
        self.formula_text, variables = translate(text)
        self._indices = {name: _index_of(name) for name in variables}
        self.dimensions = max(self._indices.values(), default=-1) + 1

        has_letters = any(len(name) == 1 for name in variables)
        has_numbers = any(len(name) > 1 for name in variables)
        if has_letters and has_numbers:
            raise ValueError(
                f"{self.__name__[:60]!r} mixes two ways of naming the variables. "
                "Use either x, y, z or x1, x2, x3."
            )
        _parse(self.formula_text)  # This reports any mistake now, before the run begins.

    def __call__(self, x: Sequence[float]) -> float:
        evaluator, tree = _parse(self.formula_text)
        variables = {name: x[i] for name, i in self._indices.items()}
        evaluator.names = {**CONSTANTS, **variables}
        try:
            return float(evaluator.eval(self.formula_text, previously_parsed=tree))
        except (ValueError, ArithmeticError):
            return math.nan


class Constraint(NamedTuple):
    """Represents the condition formula(x) <= 0, or formula(x) = 0 if `is_equality` is true."""

    formula: Formula
    is_equality: bool


def number(text: str) -> float:
    """Return the finite number that the text stands for, or raise an error if there is none.

    The text may be a formula without variables, such as "-2pi".
    """
    try:
        formula = Formula(text)
        value = math.nan if formula.dimensions else formula([])
    except ValueError:
        value = math.nan
    if not math.isfinite(value) or _SPACE_BETWEEN_DIGITS.search(text):
        raise ValueError(
            f"{text.strip()[:40]!r} is not a finite number. "
            "Write a number such as -3, 0.5, 1e3 or 2pi"
        )
    return value


def constraints(text: str) -> list[Constraint]:
    """Return one constraint for each sign such as <=, >= or = in the text.

    For example, "0 <= x + y <= 1" gives the two constraints 0 <= x + y and x + y <= 1.
    """
    pieces = _RELATION.split(normalize(text))
    sides = pieces[::2]
    relations = pieces[1::2]
    has_empty_side = any(not side.strip() for side in sides)
    if not relations or has_empty_side or "!" in text:
        raise ValueError(
            f"The constraint {text.strip()[:60]!r} needs <=, >= or = between two sides, "
            'as in "x <= y".'
        )
    for side in sides:
        Formula(side)  # Each side is checked alone, so that an error quotes what was typed.

    found = []
    for i, relation in enumerate(relations):
        left = sides[i]
        right = sides[i + 1]
        if ">" in relation:  # left >= right means the same as right <= left.
            left, right = right, left
        difference = Formula(f"({left})-({right})")
        found.append(Constraint(difference, is_equality=relation in ("=", "==")))
    return found


def _index_of(variable: str) -> int:
    """Return the index of a variable in a position: 0 for x or x1, 1 for y or x2, and so on."""
    if len(variable) == 1:
        return "xyz".index(variable)
    variable_number = int(variable[1:])
    last = limits.MAXIMUM["dimensions"]
    if not 1 <= variable_number <= last:
        raise ValueError(f"There is no variable {variable}. Use the names from x1 to x{last}.")
    return variable_number - 1


@lru_cache(maxsize=256)
def _parse(python_text: str) -> tuple[Any, ast.AST]:
    """Parse and check a formula in Python's syntax. Return an evaluator and the syntax tree.

    The syntax tree is the formula as nested operations, and the evaluator computes its value. Both
    are kept in a cache and not in the `Formula`, which must be easy to send to another process.
    """
    if python_text.count("(") != python_text.count(")"):
        raise ValueError("The formula's brackets do not match. Write one ) for each (.")
    try:
        tree = ast.parse(python_text, mode="eval").body
        _check_tree(tree, depth=0)
    except (SyntaxError, RecursionError, MemoryError):
        raise ValueError(
            "The formula is incomplete or too deeply nested. Each operator needs a value on both "
            'sides, as in "2*x^2 + 1".'
        ) from None
    return SimpleEval(operators=_OPERATORS, functions=FUNCTIONS), tree


def _check_tree(node: ast.AST, depth: int) -> None:
    """Raise an error if a parsed expression is valid in Python but is not allowed as a formula.

    Examples are the tuple "1, 2", the call "sin(x, y)", and an expression that is nested too
    deeply. `depth` is the number of levels above `node`.
    """
    if depth > limits.FORMULA_DEPTH:
        raise ValueError(
            f"The formula is above the limit of {limits.FORMULA_DEPTH} terms or levels. "
            "Write it as a Python function, and give file.py:function."
        )
    if isinstance(node, ast.Tuple):
        raise ValueError(
            "The formula has a misplaced comma or empty brackets. Write decimals with a point, "
            "as in 0.5."
        )
    if isinstance(node, ast.Starred | ast.keyword):  # as in max(*x) or max(**x)
        raise SyntaxError
    if isinstance(node, ast.Call) and isinstance(node.func, ast.Name):
        _check_argument_count(node.func.id, len(node.args))
    for child in ast.iter_child_nodes(node):
        _check_tree(child, depth + 1)


def _check_argument_count(function: str, count: int) -> None:
    fewest, most = _ARGUMENT_COUNTS.get(function, (1, 1))
    if not fewest <= count <= most:
        raise ValueError(
            f"The function {function} cannot take {count} arguments. Give it {fewest}."
        )
