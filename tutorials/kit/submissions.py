"""Sorts the files that a class has handed in by student, and matches them to the exercises."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from . import course
from .files import File, as_text, files_in
from .notebook_answers import answers_in_notebook, has_work

# How course systems name what they unpack. The first group is the student's name.
_MOODLE_FOLDER = re.compile(r"(.+?)_\d+_assignsubmission_\w*")
_LOOSE_FILES = [
    re.compile(r"(.+?)_\d+_assignsubmission_file_(.+)"),  # Moodle, without folders
    re.compile(r".*_([^_]+)_attempt_[\d-]+_(.+)"),  # Blackboard
    re.compile(r"(.+?)_(?:(?:LATE|late)_)?\d+_\d+_(.+)"),  # Canvas
]
_FOLDERS_OF_THE_COURSE = {"tutorials", "exercises", "solutions", "work", "marking"}
_NOT_ANSWERS = re.compile(r"(conftest|test_.*|__init__)\.py|progress\.json")


class Answer(NamedTuple):
    path: str
    code: str


@dataclass
class Submission:
    student: str
    answers: dict[str, Answer] = field(default_factory=dict)  # By the name of the exercise.
    helpers: dict[str, str] = field(default_factory=dict)  # Other modules that answers may import.
    notes: list[str] = field(default_factory=list)  # About files that were not marked.


def find_submissions(folder: Path, skipped: set[Path]) -> tuple[list[Submission], list[str]]:
    """Return the submission of each student, and notes about files that belong to no student."""
    files = _without_outer_folders(list(files_in(folder, skipped)))
    by_student: dict[str, list[File]] = defaultdict(list)
    loose = []
    for file in files:
        owned = _with_owner(file)
        if owned:
            by_student[owned[0]].append(owned[1])
        else:
            loose.append(file)
    if any(map(_looks_like_an_answer, loose)) and not _are_several_students(by_student):
        return [_read_submission(folder.stem if folder.is_file() else folder.name, files)], []

    notes = [
        f"{file.path or folder}: {file.trouble or 'It belongs to no student.'}" for file in loose
    ]
    names = _short_names(list(by_student))
    submissions = [_read_submission(names[key], own) for key, own in by_student.items()]
    return sorted(submissions, key=lambda submission: submission.student.casefold()), notes


def _with_owner(file: File) -> tuple[str, File] | None:
    """Return the student's name, and the file with its path inside the submission."""
    if not file.parts:
        return None
    first, *rest = file.parts
    for pattern in _LOOSE_FILES:
        found = pattern.fullmatch(first)
        if found and "." in found[2]:
            return found[1], replace(file, parts=(found[2], *rest))
    if first.lower().endswith((".zip", ".rar", ".7z")):
        return first.rpartition(".")[0], file
    return (first, replace(file, parts=tuple(rest))) if rest else None


def _short_names(names: list[str]) -> dict[str, str]:
    """Remove what Moodle adds to each name, unless two students would then have the same name."""
    short = {}
    for name in names:
        found = _MOODLE_FOLDER.fullmatch(name)
        short[name] = found[1] if found else name
    counts = Counter(short.values())
    return {name: short[name] if counts[short[name]] == 1 else name for name in names}


def _without_outer_folders(files: list[File]) -> list[File]:
    """Leave out folders such as "Assignment 1" that hold the whole class."""
    inner = files
    while True:
        deeper = [file for file in inner if len(file.parts) > 1]
        if len({file.parts[0] for file in deeper}) != 1:
            return files
        inner = [replace(file, parts=file.parts[1:]) for file in deeper]
        by_student = defaultdict(list)
        for owner, file in filter(None, map(_with_owner, inner)):
            by_student[owner].append(file)
        if _are_several_students(by_student):
            return inner + [file for file in files if len(file.parts) <= 1]


def _are_several_students(by_name: dict[str, list[File]]) -> bool:
    """Return whether these folders belong to different people, and are not parts of one's work."""
    count = 0
    for name, files in by_name.items():
        is_part_of_the_course = name.lower() in _FOLDERS_OF_THE_COURSE or course.exercise_named(
            name
        )
        is_a_part = is_part_of_the_course or re.match(
            r"(?i)(week|part|old|new|backup|final)\b", name
        )
        if not is_a_part and any(map(_looks_like_an_answer, files)):
            count += 1
    return count > 1


def _looks_like_an_answer(file: File) -> bool:
    """Return whether the name of a file suggests that it holds an answer."""
    name = file.parts[-1] if file.parts else ""
    return bool(course.exercise_named(name) or course.lesson_named(name))


def _read_submission(student: str, files: list[File]) -> Submission:
    submission = Submission(student)
    candidates: dict[str, list[Answer]] = defaultdict(list)
    for file in files:
        name = file.name.lower()
        if _NOT_ANSWERS.fullmatch(name):
            if name.endswith(".py"):
                submission.notes.append(f"{file.path}: It was not used. The course has its checks.")
            continue
        try:
            found = _answers_in(file)
        except ValueError as error:
            submission.notes.append(f"{file.path or student}: {error}")
            continue
        for exercise, code in found.items():
            candidates[exercise].append(Answer(file.path, code))
        if not found:
            submission.notes.append(f"{file.path}: It could not be matched to an exercise.")
            if name.endswith(".py") and file.name[:-3].isidentifier():
                submission.helpers[file.name[:-3]] = _read(file)

    for exercise, answers in candidates.items():
        best, *others = sorted(answers, key=lambda answer: _preference(exercise, answer))
        submission.answers[exercise] = best
        for other in others:
            if other.code != best.code and has_work(exercise, other.code):
                submission.notes.append(f"{other.path}: It was not marked, but {best.path} was.")
    return submission


def _answers_in(file: File) -> dict[str, str]:
    name = file.name.lower()
    if file.trouble:
        raise ValueError(file.trouble)
    if name.endswith(".ipynb"):
        return answers_in_notebook(name, _read(file))
    exercise = course.exercise_named(name)
    if name.endswith((".py", ".py.txt")):
        code = _read(file)
        return {exercise: code} if exercise else {}
    return {}


def _read(file: File) -> str:
    try:
        return as_text(file.read()) if file.read else ""
    except Exception:  # A damaged zip file can cause many kinds of error.
        raise ValueError("It cannot be read. It may be damaged, or have a password.") from None


def _preference(exercise: str, answer: Answer) -> tuple[bool, ...]:
    """Of several files for one exercise, the one with the lowest value is marked."""
    *folders, name = answer.path.lower().split("/")
    solution = (course.TUTORIALS / f"solutions/{exercise}.py").read_text(encoding="utf-8")
    is_our_solution = "solutions" in folders and answer.code == solution
    is_a_notebook = name.endswith(".ipynb")
    is_old = any(re.search(r"old|backup", part) for part in [*folders, name])
    return (
        is_our_solution,  # A student may have handed in the whole repository.
        not has_work(exercise, answer.code),
        is_old,
        is_a_notebook,
        name != f"{exercise}.py",
    )
