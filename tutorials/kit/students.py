"""Works out which student each file belongs to, from the names that course systems give them."""

import re
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

from . import course
from .files import File

_MOODLE = re.compile(
    r"(?P<name>.+?)_(?P<id>\d+)_assignsubmission_(?:file|onlinetext)?_?(?P<file>.*)"
)
_BLACKBOARD = re.compile(r"(?P<name>.+)_attempt_(?P<file>[\d-]+(?:_.+|\.txt))")
_CANVAS = re.compile(r"(?:(?P<name>.*?)_)??(?:(?i:late)_)?(?P<id>\d+)_(?P<file>\d+_.+\..+)")
_NAME_BEFORE_EXERCISE = re.compile(r"(?i)(?P<name>.+?)[ _-]+(?P<file>(lesson|my.?swarm).*\..+)")

_PART_OF_ONES_WORK = re.compile(
    r"(?i)(tutorials|exercises|solutions|work|marking|week|part|old|new|backup|final|v|version|"
    r"attempt)[ _-]?\d*"
)
_HOLDS_STUDENTS = re.compile(
    r"(?i)(submissions?|assignment|downloads?|group|section|class|cohort|lab|team)(\b|_|\d).*"
)


class Student(NamedTuple):
    name: str
    id: str = ""  # It tells apart two students who have the same name.


def files_by_student(files: list[File]) -> tuple[dict[str, list[File]], list[File]]:
    """Return each student's files by the name of the student, and the files that are left over."""
    owned, loose = _sort(files)
    counts = Counter(student.name for student in owned)
    by_name = {}
    for student, own in owned.items():
        is_shared = counts[student.name] > 1 and student.id
        by_name[f"{student.name} ({student.id})" if is_shared else student.name] = own
    return by_name, loose


def _sort(files: list[File]) -> tuple[dict[Student, list[File]], list[File]]:
    """Sort the files by their first folder. If that holds several students, look inside it."""
    by_owner, loose = _by_owner(files)
    owned: dict[Student, list[File]] = {}
    for owner, own in by_owner.items():
        has_answers_itself = any(
            len(file.parts) == 1 and looks_like_an_answer(file) for file in own
        )
        is_named_so = bool(_HOLDS_STUDENTS.fullmatch(owner.name))
        may_hold_students = is_named_so or (len(by_owner) == 1 and not owner.id)
        is_a_folder = not any(file.name.startswith(f"{owner.name}.") for file in own)
        inner, inner_loose = _sort(own) if may_hold_students and is_a_folder else ({}, [])
        count = count_students({student.name + student.id: each for student, each in inner.items()})
        if count > 1 or (count == 1 and is_named_so and not has_answers_itself):
            for student, each in inner.items():
                owned[Student(student.name, student.id or owner.name)] = each
            loose += [replace(file, parts=(owner.name, *file.parts)) for file in inner_loose]
        else:
            owned[owner] = own
    return owned, loose


def count_students(by_name: dict[str, list[File]]) -> int:
    """Return how many of these folders seem to be a student's, and not a part of someone's work."""
    count = 0
    for name, files in by_name.items():
        is_a_part = _PART_OF_ONES_WORK.fullmatch(name) or course.exercise_named(name)
        if not is_a_part and any(map(looks_like_an_answer, files)):
            count += 1
    return count


def looks_like_an_answer(file: File) -> bool:
    return bool(course.exercise_named(file.name) or course.lesson_named(file.name))


def _by_owner(files: list[File]) -> tuple[dict[Student, list[File]], list[File]]:
    """Return the files of each owner, with their paths inside the submission, and the others."""
    assignment = _name_of_blackboard_assignment(files)
    by_owner = defaultdict(list)
    loose = []
    for file in files:
        first, *rest = file.parts or [""]
        patterns = [_MOODLE, _BLACKBOARD, _CANVAS, *([] if rest else [_NAME_BEFORE_EXERCISE])]
        found = next(filter(None, (pattern.fullmatch(first) for pattern in patterns)), None)
        if found:
            identifier = found.groupdict().get("id", "")
            name = (found["name"] or identifier).removeprefix(assignment)
            parts = [found["file"], *rest] if found["file"] else rest
            by_owner[Student(name, identifier)].append(replace(file, parts=tuple(parts)))
        elif first.lower().endswith((".zip", ".rar", ".7z")):
            inside = replace(file, parts=tuple(rest)) if rest else file
            by_owner[Student(first.rpartition(".")[0])].append(inside)
        elif rest:
            by_owner[Student(first)].append(replace(file, parts=tuple(rest)))
        else:
            loose.append(file)
    return by_owner, loose


def _name_of_blackboard_assignment(files: list[File]) -> str:
    """Blackboard writes "Assignment_username", and either part may have an underscore."""
    matches = [_BLACKBOARD.fullmatch(file.parts[0]) for file in files if file.parts]
    words = [found["name"].split("_")[:-1] for found in matches if found]
    shared = takewhile(lambda column: len(set(column)) == 1, zip(*words))
    return "".join(f"{column[0]}_" for column in shared)
