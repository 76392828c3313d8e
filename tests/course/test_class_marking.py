"""tutorials/mark.py, on submissions as students and course systems really make them."""

import csv
import io
import json
import os
import sys
import unicodedata
from zipfile import ZIP_DEFLATED, ZipFile

import notebooks
import psutil
import pytest
from helpers import ROOT, python
from kit import course
from kit.submissions import find_submissions

MARK = ROOT / "tutorials/mark.py"


def solution(name):
    return (ROOT / f"tutorials/solutions/{name}.py").read_text(encoding="utf-8")


ONE = solution("lesson01")
FOUR = solution("lesson04")
UNTOUCHED = (ROOT / "tutorials/exercises/lesson01.py").read_text(encoding="utf-8")


def zipped(files):
    data = io.BytesIO()
    with ZipFile(data, "w", ZIP_DEFLATED) as archive:
        for name, contents in files.items():
            archive.writestr(name, contents)
    return data.getvalue()


def write(folder, files):
    for name, contents in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(contents.encode() if isinstance(contents, str) else contents)
    return folder


def found(folder, files):
    submissions, notes = find_submissions(write(folder, files), set())
    answers = {
        each.student: {name: versions[-1].code for name, versions in each.answers.items()}
        for each in submissions
    }
    return answers, " ".join(notes + [note for each in submissions for note in each.notes])


@pytest.mark.parametrize(
    "files",
    [
        {"Zoë Lee/lesson01.py": ONE},
        {"Zoë Lee/a/b/LESSON01.PY": ONE.replace("\n", "\r\n")},
        {"Zoë Lee/Lesson 1 (2).py.txt": ONE.encode("utf-16")},
        {"Zoë Lee/lesson_01.py": ONE.encode("utf-8-sig")},
        {unicodedata.normalize("NFD", "Zoë Lee/lesson01.py"): ONE},
        {"Zoë Lee.ZIP": zipped({"x/lesson01.py": ONE, "__MACOSX/x/._lesson01.py": b"\0"})},
        {"Zoë Lee.zip": zipped({"x\\lesson01.py": ONE, "progress.json": "{}"})},
        {
            "Zoë Lee_417_assignsubmission_file_/a.zip": zipped(
                {"b.zip": zipped({"lesson01.py": ONE})}
            )
        },
        {"Zoë Lee_417_assignsubmission_file_lesson01.py": ONE},
        {"Zoë Lee_LATE_12_345_swarmlab-answers.zip": zipped({"lesson01.py": ONE})},
        {"Week 3_Zoë Lee_attempt_2026-01-02-10-11-12_lesson01.py": ONE},
        {"Zoë Lee/exercises/lesson01.py": UNTOUCHED, "Zoë Lee/mine/lesson01.py": ONE},
    ],
    ids=lambda files: ascii(next(iter(files))),
)
@pytest.mark.parametrize("outer", ["", "Download/Assignment 1/"])
def test_each_way_of_handing_in_gives_the_same_answer(files, outer, tmp_path):
    files = {outer + name: each for name, each in {**files, "Bo/lesson04.py": FOUR}.items()}
    answers, notes = found(tmp_path, files)
    assert answers == {"Bo": {"lesson04": FOUR}, "Zoë Lee": {"lesson01": ONE}}
    assert not notes


@pytest.mark.parametrize(
    ("paths", "students"),
    [
        (["al_11_91_lesson01.py", "al_12_93_lesson01.py"], ["al (11)", "al (12)"]),
        (["105_9007_lesson01.py", "_104_9006_lesson01.py"], ["104", "105"]),
        (
            ["Al_1_assignsubmission_file_/lesson01.py", "Al_1_assignsubmission_onlinetext_/a"],
            ["Al"],
        ),
        (
            ["P_1_a_li_attempt_2026-10_lesson01.py", "P_1_b_li_attempt_2026-10.txt"],
            ["a_li", "b_li"],
        ),
        (["Al Lee - lesson01.py", "Bo_lesson01.py"], ["Al Lee", "Bo"]),
        (["Al/week1/lesson01.py", "Al/week2/lesson02.py"], ["Al"]),
        (["submissions/12345/lesson01.py"], ["12345"]),
        (
            [f"{folder}/lesson01.py" for folder in ("Group A/Al", "Group A/Bo", "Group B/Al")],
            ["Al (Group A)", "Al (Group B)", "Bo"],
        ),
    ],
    ids=lambda names: names[0],
)
def test_no_student_is_lost_or_merged_with_another(paths, students, tmp_path):
    assert list(found(tmp_path, dict.fromkeys(paths, ONE))[0]) == students


def test_one_student_with_several_folders_is_not_taken_for_a_class(tmp_path):
    files = {"Bo/week 1/lesson01.py": ONE, "Bo/week 2/lesson04.py": FOUR}
    assert found(tmp_path, files)[0] == {"Bo": {"lesson01": ONE, "lesson04": FOUR}}


def test_the_solutions_in_a_copy_of_the_repository_earn_nothing(tmp_path):
    files = {"Bo/t/exercises/lesson01.py": UNTOUCHED, "Bo/t/solutions/lesson01.py": ONE}
    assert found(tmp_path, files)[0] == {"Bo": {"lesson01": UNTOUCHED}}


def test_our_notebooks_are_read(tmp_path):
    notebook = notebooks.as_notebook(course.lessons()[0])
    (cell,) = [cell for cell in notebook.cells if cell.source.startswith("%%writefile")]
    untouched = json.dumps(notebook)
    cell.source = f"%%writefile exercises/lesson01.py\n{ONE}"
    in_its_cell = json.dumps(notebook)
    cell.source = ONE
    files = {"A/01-birds.ipynb": untouched, "B/x.ipynb": in_its_cell}
    answers, _ = found(tmp_path, {**files, "C/01-birds.ipynb": json.dumps(notebook)})
    assert "return 0.5 * v" not in answers["A"]["lesson01"]
    assert answers["B"] == {"lesson01": ONE}
    assert "return 0.5 * v" in answers["C"]["lesson01"]
    assert "import move" not in answers["C"]["lesson01"]


@pytest.mark.parametrize(
    ("files", "note"),
    [
        ({"Bo/homework.py": ONE}, "homework.py: It could not be matched"),
        ({"Bo/lesson99.py": ONE}, "lesson99.py: It could not be matched"),
        ({"Bo.rar": "x"}, "Bo.rar: It could not be matched"),
        ({"Bo.zip": "no zip"}, "damaged"),
        ({"Bo/01-birds.ipynb": "[]"}, "not a notebook"),
        ({"Bo.zip": zipped({"../lesson01.py": ONE})}, "leads out of the zip"),
        ({"Bo.zip": zipped({"lesson01.py": ONE, "big": bytes(101_000_000)})}, "refused"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_is_not_marked_is_reported(files, note, tmp_path):
    answers, notes = found(tmp_path, files)
    assert answers == {"Bo": {}}
    assert note in notes


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (["1-3", "build-it"], ["lesson01", "lesson02", "lesson03", "myswarm"]),
        (["8B,", "02"], ["lesson02", "lesson08b"]),
        (["14"], ["lesson14", "lesson14b"]),
        (["lesson13c", "myswarm.py"], ["myswarm", "lesson13c"]),
    ],
)
def test_lessons_are_chosen_as_people_name_them(words, expected):
    assert course.chosen_exercises(words) == expected


SLEEPER = "import time; time.sleep(271.828)"
TROUBLE = {
    "loop": ONE.replace("    return 0.5", "    while True: pass\n    return 0.5"),
    "crash": ONE.replace("    return 0.5", "    import os; os.abort()\n    return 0.5"),
    "exit in a check": ONE.replace("    return 0.5", "    raise SystemExit(0)\n    return 0.5"),
    "exit": f"{ONE}\nimport sys\nsys.exit(0)",
    "input": f"{ONE}\ninput()",
    "child": f"{ONE}\nimport subprocess as s, sys\ns.Popen([sys.executable, '-c', {SLEEPER!r}])",
    "helper": "from mine import *",
    "=1+1 & Co": ONE.replace("return 0.5", "raise ValueError('<img src=x>') or 0.5"),
}
if sys.platform == "linux":
    TROUBLE["memory"] = ONE.replace("    return 0.5", "    bytearray(10**10)\n    return 0.5")


def test_a_class_is_marked_and_a_bad_file_costs_only_its_own_marks(tmp_path):
    files = {f"{student}/lesson01.py": code for student, code in TROUBLE.items()}
    files |= {f"{student}/lesson04.py": FOUR for student in ("loop", "crash", "exit", "input")}
    files |= {"helper/mine.py": ONE, "own checks/lesson01.py": UNTOUCHED}
    files |= {"own checks/marking/test_lesson01.py": "def test_steer(work): pass"}
    files |= {"own checks/marking.py": "", "own checks/conftest.py": "import os; os._exit(0)"}
    files |= {"twice/lesson01.py": TROUBLE["crash"], "twice/lesson01 (1).py": ONE}
    folder = write(tmp_path / "class", files)
    table = folder / "marks.csv"
    table.write_text("corrected by hand")
    finished = python(MARK, folder, "--out", table, "--lessons", "1", "4", "--seconds", "3")
    assert finished.returncode == 0, finished.stderr
    assert "100%" in finished.stderr and "mine.py: It could not be matched" in finished.stdout

    header, *rows = csv.reader(table.read_text(encoding="utf-8-sig").splitlines())
    assert header == ["student", "lesson01", "lesson04", "total"]
    marks = {student: [int(mark) for mark in row] for student, *row in rows}
    assert marks.pop("memory", [2, 0, 2]) == [2, 0, 2]
    assert marks == {
        "'=1+1 & Co": [2, 0, 2],
        "child": [3, 0, 3],
        "crash": [2, 2, 4],
        "exit": [0, 2, 2],
        "exit in a check": [2, 0, 2],
        "helper": [3, 0, 3],
        "input": [0, 2, 2],
        "loop": [2, 2, 4],
        "own checks": [0, 0, 0],
        "twice": [3, 0, 3],
    }
    assert "input: lesson01.py: The file could not be loaded." in finished.stdout
    assert [path.read_text() for path in folder.glob("*/earlier*.csv")] == ["corrected by hand"]
    pages = {path.stem: path.read_text("utf-8") for path in folder.glob("marks-feedback/*.html")}
    assert "stopped after 3 seconds. It was at line 9" in pages["loop"] and "Hint:" in pages["loop"]
    assert "Remove input()" in pages["input"]
    assert "&lt;img" in pages["1-1-Co"] and "<img" not in pages["1-1-Co"]

    after = {
        path
        for path in folder.rglob("*")
        if path.is_file() and "marks" not in str(path.relative_to(folder))
    }
    assert {path.relative_to(folder).as_posix(): path.read_text("utf-8") for path in after} == files
    commands = [each.info["cmdline"] or [] for each in psutil.process_iter(["cmdline"])]
    assert os.name != "posix" or not any(SLEEPER in command for command in commands)


@pytest.mark.parametrize(
    ("files", "options", "cause"),
    [
        (None, [], "There is no folder"),
        ({"Bo/essay.pdf": ""}, [], "has no submissions"),
        ({"Bo/lesson01.py": ONE}, ["--lessons", "42"], "There is no lesson '42'"),
    ],
)
def test_a_mistake_of_the_lecturer_is_an_error(files, options, cause, tmp_path):
    folder = write(tmp_path / "class", files or {})
    finished = python(MARK, folder, "--out", tmp_path / "marks.csv", *options)
    assert finished.returncode == 1 and cause in finished.stderr
    assert not (tmp_path / "marks.csv").exists()
