"""Finds a student's answers in a Jupyter notebook."""

import ast
import json
import re

from . import course

_COURSE_MODULES = ("exercises", "solutions", "flights")


def answers_in_notebook(name: str, text: str) -> dict[str, str]:
    """Return the code for each exercise. Raise a ValueError if the text is not a notebook."""
    try:
        all_cells = json.loads(text)["cells"]
        cells = ["".join(cell["source"]) for cell in all_cells if cell["cell_type"] == "code"]
    except (LookupError, TypeError, ValueError, RecursionError):
        raise ValueError("It is damaged, or it is not a notebook.") from None
    cells = [cell.replace("\r\n", "\n") for cell in cells]

    answers = {}
    for cell in cells:
        written = re.match(r"\s*%%writefile (.*)\n", cell)
        exercise = written and course.exercise_named(written[1])
        if written and exercise:
            answers[exercise] = cell[written.end() :]

    # The student may also have written the functions in ordinary cells.
    lesson = course.lesson_named(name)
    exercises = course.exercises_of(lesson) if lesson else [course.exercise_named(name)]
    definitions = _definitions_in(cells)
    for exercise in filter(None, exercises):
        is_started = exercise in answers and has_work(exercise, answers[exercise])
        if not is_started and _names_in(definitions) & _names_in(_starting_text(exercise)):
            answers[exercise] = f"{_starting_text(exercise)}\n\n{definitions}"
    return answers


def has_work(exercise: str, code: str) -> bool:
    """Return whether the code differs from the exercise as it is handed out."""
    return _without_header(code) != _without_header(_starting_text(exercise))


def _without_header(code: str) -> str:
    return re.sub(r'\A""".*?"""', "", code.strip(), flags=re.DOTALL).strip()


def _starting_text(exercise: str) -> str:
    return (course.TUTORIALS / f"exercises/{exercise}.py").read_text(encoding="utf-8")


def _names_in(code: str) -> set[str]:
    return set(re.findall(r"(?m)^(?:def|class) (\w+)", code))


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
