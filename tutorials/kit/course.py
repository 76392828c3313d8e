"""Knows the lessons of the course, their exercises, and the names by which people call them."""

import re
from functools import cache
from pathlib import Path

TUTORIALS = Path(__file__).resolve().parents[1]
_LESSON_NUMBER = r"0*(\d+)([a-c]?)"


@cache
def lessons() -> list[Path]:
    """Return the file of each lesson, in the order of the course."""
    contents = (TUTORIALS / "README.md").read_text(encoding="utf-8")
    return [TUTORIALS / name for name in re.findall(r"(?m)^\| \[.*?\]\((.*?)\)", contents)]


@cache
def exercises_of(lesson: Path) -> list[str]:
    names = re.findall(r"(?m)^Fill in \[(\w+)\.py\]", lesson.read_text(encoding="utf-8"))
    return list(dict.fromkeys(names))


def all_exercises() -> list[str]:
    return [exercise for lesson in lessons() for exercise in exercises_of(lesson)]


@cache
def starting_text(exercise: str) -> str:
    return (TUTORIALS / f"exercises/{exercise}.py").read_text(encoding="utf-8")


def has_work(exercise: str, code: str) -> bool:
    """Return whether the code differs from the exercise as it is handed out."""
    return _without_header(code) != _without_header(starting_text(exercise))


def _without_header(code: str) -> str:
    return re.sub(r'\A""".*?"""', "", code.strip(), flags=re.DOTALL).strip()


def names_in(code: str) -> set[str]:
    """Return the names of the functions and classes that the code defines."""
    return set(re.findall(r"(?m)^(?:def|class) (\w+)", code))


def exercise_solved_by(code: str) -> str | None:
    """Return the exercise whose functions and classes the code defines, if there is just one."""
    names = names_in(code)
    found = [each for each in all_exercises() if names_in(starting_text(each)) <= names]
    return found[0] if len(found) == 1 else None


def exercise_named(name: str) -> str | None:
    """Return the exercise that a name such as "Lesson 1 (2)" or "ana_my_swarm" stands for."""
    name = name.lower()
    if re.search(r"my[ _-]?swarm", name):
        return "myswarm"
    found = re.search(rf"lesson[ _-]?{_LESSON_NUMBER}(?![a-z\d])", name)
    exercise = found and f"lesson{int(found[1]):02}{found[2]}"
    return exercise if exercise in all_exercises() else None


def lesson_named(name: str) -> Path | None:
    """Return the lesson that a name such as "01-birds (copy)" stands for."""
    return next((lesson for lesson in lessons() if lesson.stem in name.lower()), None)


def chosen_exercises(words: list[str]) -> list[str]:
    """Return the exercises of the lessons in a list such as ["1-6", "8b", "build-it"]."""
    chosen = set()
    text = re.sub(r"(?<=\d) *[-–] *(?=\d)", "-", " ".join(words).lower())
    for word in re.findall(r"[^\s,;]+", text):
        found = _exercises_for(word)
        if not found:
            raise ValueError(
                f"There is no lesson {word!r}. Name the lessons as in --lessons 1-6 8b build-it."
            )
        chosen.update(found)
    if not chosen:
        raise ValueError("--lessons is empty. Name the lessons as in --lessons 1-6 8b build-it.")
    return [exercise for exercise in all_exercises() if exercise in chosen]


def _exercises_for(word: str) -> list[str]:
    numbers = re.fullmatch(r"(\d+)-(\d+)", word)
    if numbers:
        first, last = int(numbers[1]), int(numbers[2])
        numbered = [name for name in all_exercises() if name.startswith("lesson")]
        return [name for name in numbered if first <= int(name[6:8]) <= last]
    lesson = lesson_named("build-it" if word == "build" else word)
    if lesson:
        return exercises_of(lesson)
    exercise = exercise_named(word) or exercise_named(f"lesson{word}")
    for lesson in lessons():
        if exercises_of(lesson)[:1] == [exercise]:
            return exercises_of(lesson)
    return [exercise] if exercise else []
