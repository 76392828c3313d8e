"""Reads what a class has handed in, and matches each student's files to the exercises."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from . import course
from .files import File, as_text, files_in
from .notebook_answers import answers_in_notebook
from .students import count_students, files_by_student, looks_like_an_answer

_CHECKS = re.compile(r"(conftest|test_.*)\.py")
# These come with a submission, but they are not the student's work.
_NOT_WORK = re.compile(r"__init__\.py|progress\.json|[\d-]+\.txt")
_MOST_VERSIONS = 5


class Answer(NamedTuple):
    path: str
    code: str


@dataclass
class Submission:
    student: str
    # The different versions of the answer to each exercise. The best one counts.
    answers: dict[str, list[Answer]] = field(default_factory=dict)
    helpers: dict[str, str] = field(default_factory=dict)  # Other modules that answers may import.
    notes: list[str] = field(default_factory=list)  # About files that need attention.


def find_submissions(folder: Path, skipped: set[Path]) -> tuple[list[Submission], list[str]]:
    """Return the submission of each student, and notes about files that belong to no student."""
    files = list(files_in(folder, skipped))
    by_student, loose = files_by_student(files)
    if any(map(looks_like_an_answer, loose)) and count_students(by_student) == 0:
        return [_read_submission(folder.stem if folder.is_file() else folder.name, files)], []

    advice = "It belongs to no student. If it is an answer, move it into that student's folder."
    notes = [f"{file.path or folder}: {file.trouble or advice}" for file in loose]
    for student in by_student:
        copy = re.fullmatch(r"(.*?) ?\(\d\)", student)
        if copy and copy[1] in by_student:
            notes.append(f"{student} and {copy[1]} have a row each, but they may be one student.")
    students = sorted(by_student, key=str.casefold)
    return [_read_submission(student, by_student[student]) for student in students], notes


def _read_submission(student: str, files: list[File]) -> Submission:
    submission = Submission(student)
    candidates: dict[str, list[Answer]] = defaultdict(list)
    for file in files:
        try:
            for exercise, code in _answers_in(file, submission):
                candidates[exercise].append(Answer(file.path, code))
        except ValueError as error:
            submission.notes.append(f"{file.path or student}: {error}")

    for exercise, answers in candidates.items():
        versions = _versions_to_mark(exercise, answers)
        submission.answers[exercise] = versions[:_MOST_VERSIONS]
        for extra in versions[_MOST_VERSIONS:]:
            submission.notes.append(f"{extra.path}: It was not marked, as there are many versions.")
    return submission


def _answers_in(file: File, submission: Submission) -> list[tuple[str, str]]:
    """Return each exercise that a file answers, with its code, or raise a ValueError."""
    name = file.name.lower()
    if file.trouble:
        raise ValueError(file.trouble)
    if _NOT_WORK.fullmatch(name):
        return []
    if _CHECKS.fullmatch(name):
        raise ValueError("It was not used, because the course has its own checks.")

    advice = ""
    if name.endswith(".ipynb"):
        answers = answers_in_notebook(name, _read(file))
        if answers:
            return answers
    elif name.endswith((".py", ".py.txt")):
        code = _read(file)
        exercise = course.exercise_named(name)
        likely = course.exercise_solved_by(code)
        if likely and likely != exercise:
            advice = f" It looks like an answer to {likely}. To have it marked so, rename it."
        if exercise:
            if advice:
                submission.notes.append(f"{file.path}:{advice}")
            return [(exercise, code)]
        if file.name[:-3].isidentifier():
            submission.helpers[file.name[:-3]] = code
    raise ValueError(f"It could not be matched to an exercise.{advice}")


def _read(file: File) -> str:
    try:
        return as_text(file.read()) if file.read else ""
    except Exception:  # A damaged zip file can cause many kinds of error.
        raise ValueError("It cannot be read. It may be damaged, or have a password.") from None


def _versions_to_mark(exercise: str, answers: list[Answer]) -> list[Answer]:
    """Leave out copies, untouched files, and the model solution in a copy of the repository."""
    solution = (course.TUTORIALS / f"solutions/{exercise}.py").read_text(encoding="utf-8")

    def is_our_solution(answer: Answer) -> bool:
        return "solutions" in answer.path.lower().split("/") and answer.code == solution

    own = [answer for answer in answers if not is_our_solution(answer)] or answers
    started = [answer for answer in own if course.has_work(exercise, answer.code)] or own[:1]
    return list({answer.code: answer for answer in started}.values())
