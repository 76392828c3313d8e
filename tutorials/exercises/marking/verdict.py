"""What a student is told when a check fails. pytest and the site both use this."""

import ast
import re
from inspect import ismodule
from pathlib import Path
from typing import NamedTuple

from swarmlab.vector.numpy_style import NUMPY_ADVICE

SOLUTIONS = Path(__file__).resolve().parents[2] / "solutions"
_POWER_ADVICE = "In Python, a power is written with two stars: x ** 2, and not x ^ 2."


class Verdict(NamedTuple):
    """The three hints are in the order in which the site offers them."""

    summary: str
    nudge: str
    cause: str
    solution: str

    def __str__(self):
        return f"{self.summary} {self.cause}".strip() + f"\nHint: {self.nudge}"


def verdict(error, check, line, exercise, source):
    """Explain why a check has failed.

    `line` is the last line of the student's `source` that the error passed through, if any.
    """
    solution_source = (SOLUTIONS / f"{exercise}.py").read_text(encoding="utf-8")
    tested = _definitions_tested_by(check, solution_source)
    solution = "\n\n\n".join(
        ast.get_source_segment(solution_source, node, padded=True) for node in tested.values()
    )
    cause = ""
    without_return = _function_without_return(source, tested)
    if isinstance(error, NotImplementedError):
        summary = "Not started."
    elif without_return and not line:
        summary = (
            f"Not yet. Your {without_return} has no return statement, so it returns None. "
            "End it with return and the answer. Printing the answer is not enough."
        )
    elif isinstance(error, AssertionError):
        summary = "Not yet."
        cause = str(error).partition("\n")[0]
        if _uses_a_caret(source, tested):  # With whole numbers, ^ gives no error.
            summary += f" {_POWER_ADVICE}"
    elif isinstance(error, AttributeError) and ismodule(error.obj) and not line:
        summary = f"Your file has no {error.name}. Put it back, with exactly that name."
    else:
        summary = describe_error(error, line, source)
        if not line:
            summary += " The check could not use what your code returned."
    return Verdict(summary, check.__doc__, cause, solution)


def describe_error(error, line, source):
    """Return a Python error as text, with advice if it is one of the usual mistakes."""
    text = error.msg if isinstance(error, SyntaxError) else str(error)
    if NUMPY_ADVICE in text:  # Advice on NumPy would only confuse a beginner.
        text = text.replace(NUMPY_ADVICE, "").strip(" .:;")
    description = f"{type(error).__name__}: {text}".rstrip(".: ") + "."
    if line:
        description = f"Line {line}: {description}"
    lines = source.splitlines()
    code = lines[line - 1].partition("#")[0] if line and line <= len(lines) else ""
    return f"{description} {_advice(error, code)}".strip()


def _advice(error, code):
    text = str(error)
    if isinstance(error, EOFError):
        return "Remove input(), because nobody can type an answer during the marking."
    if isinstance(error, SystemExit):
        return "Remove the call of exit, because it ends the marking."
    if isinstance(error, MemoryError):
        return "Your code has used too much memory."
    if isinstance(error, TypeError | SyntaxError) and "^" in code:
        return _POWER_ADVICE
    is_number_called = re.search(r"'(int|float|Vector|Point)' object is not callable", text)
    is_star_missing = isinstance(error, SyntaxError) and re.search(r"(\b\d+|\)) *[a-z]\w*", code)
    if is_number_called or (is_star_missing and not re.search(r"\b(if|for|in|and|or)\b", code)):
        return "Python needs a * for every multiplication: r1 * (p - x), and not r1(p - x)."
    if isinstance(error, NameError) and re.fullmatch(r"([crwv]\d?){2,}", error.name or ""):
        return "Python needs a * for every multiplication: c1 * r1, and not c1r1."
    if "'NoneType'" in text:
        return "A value is None here. Perhaps one of your functions has no return statement."
    if re.search(r"\[.*\] *[-+*/]?=[^=]", code) and "Vector" in text:
        return "You cannot change one coordinate of a Vector. Make a new one: Vector([...])."
    if NUMPY_ADVICE in text:
        return "A Vector has only +, -, * and /. For anything else, loop over its coordinates."
    return ""


def definitions(tree):
    """Return each function and method in a syntax tree by its name, such as "Particle.move"."""
    found = {}
    for node in tree.body:
        if isinstance(node, ast.FunctionDef):
            found[node.name] = node
        elif isinstance(node, ast.ClassDef):
            for method in node.body:
                if isinstance(method, ast.FunctionDef):
                    found[f"{node.name}.{method.name}"] = method
    return found


def _definitions_tested_by(check, source):
    """Return the definitions that a check is named after. test_step3_rule tests "Step 3"."""
    subject = check.__name__.removeprefix("test_")
    step = re.match(r"step(\d)", subject)
    tested = {}
    for name, node in definitions(ast.parse(source)).items():
        if step:
            is_tested = (ast.get_docstring(node) or "").startswith(f"Step {step[1]}")
        else:
            is_tested = name.partition(".")[0].lower() in (subject, subject.replace("_", ""))
        if is_tested:
            tested[name] = node
    return tested


def _function_without_return(source, tested):
    """Return the name of a function that returns a value in the solution, but not in `source`."""
    try:
        written = definitions(ast.parse(source))
    except SyntaxError:
        return None
    for name, solution in tested.items():
        if name in written and _returns_a_value(solution) and not _returns_a_value(written[name]):
            return name
    return None


def _uses_a_caret(source, tested):
    written = definitions(ast.parse(source))
    nodes = [node for name in tested if name in written for node in ast.walk(written[name])]
    return any(isinstance(node, ast.BitXor) for node in nodes)


def _returns_a_value(node):
    if isinstance(node, ast.Return):
        return node.value is not None
    if isinstance(node, ast.Yield):
        return True
    children = ast.iter_child_nodes(node)
    return any(_returns_a_value(each) for each in children if not isinstance(each, ast.FunctionDef))
