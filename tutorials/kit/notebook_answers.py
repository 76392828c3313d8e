"""Finds a student's answers in a Jupyter notebook."""

import ast
import json
import re

from . import course

_COURSE_MODULES = ("exercises", "solutions", "flights")


def answers_in_notebook(name: str, text: str) -> list[tuple[str, str]]:
    """Return pairs of an exercise and its code. Raise a ValueError if this is not a notebook."""
    try:
        all_cells = json.loads(text)["cells"]
        cells = ["".join(cell["source"]) for cell in all_cells if cell["cell_type"] == "code"]
    except (LookupError, TypeError, ValueError, RecursionError):
        raise ValueError("It is damaged, or it is not a notebook.") from None
    cells = [cell.replace("\r\n", "\n") for cell in cells]

    answers = []
    for cell in cells:
        written = re.match(r"\s*%%writefile (.*)\n", cell)
        exercise = written and course.exercise_named(written[1])
        if written and exercise:
            answers.append((exercise, cell[written.end() :]))

    # The student may also have written the functions in ordinary cells.
    lesson = course.lesson_named(name)
    exercises = course.exercises_of(lesson) if lesson else [course.exercise_named(name)]
    definitions = _definitions_in(cells)
    for exercise in filter(None, exercises):
        start = dict(answers).get(exercise, course.starting_text(exercise))
        if course.names_in(definitions) & course.names_in(course.starting_text(exercise)):
            answers.append((exercise, f"{start}\n\n{definitions}"))
    return answers


def _definitions_in(cells: list[str]) -> str:
    """Return the functions, classes, imports and constants of the cells, without experiments."""
    kept = []
    for cell in cells:
        if cell.lstrip().startswith("%%writefile"):
            continue
        code = re.sub(r"(?m)^[%!].*", "", cell)  # Those lines are for Jupyter, and not Python.
        try:
            nodes = ast.parse(code).body
        except (SyntaxError, ValueError, RecursionError):
            continue
        kept += [ast.unparse(node) for node in nodes if _is_a_definition(node)]
    return "\n\n".join(kept)


def _is_a_definition(node: ast.stmt) -> bool:
    match node:
        case ast.FunctionDef() | ast.ClassDef() | ast.Import():
            return True
        case ast.ImportFrom(module=module):
            return not (module or "").startswith(_COURSE_MODULES)
        case ast.Assign(value=value):
            return not any(isinstance(each, ast.Call | ast.Name) for each in ast.walk(value))
    return False
