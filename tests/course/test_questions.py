"""tutorials/questions.py. Each question is solved again here, from its printed text alone."""

import re
import shutil
import subprocess
from functools import cache

import pytest
import questions
from helpers import NASTY, ROOT, python
from kit.sheet import Table

SEEDS = range(25)


@cache
def made(kind):
    return [questions.make_questions([kind], seed)[0] for seed in SEEDS]


def text_of(blocks):
    return " ".join(block for block in blocks if isinstance(block, str))


def tables_of(blocks):
    return [block.rows for block in blocks if isinstance(block, Table)]


def numbers_in(text):
    return [float(number) for number in re.findall(r"-?\d+(?:\.\d+)?", text)]


def value(name, text, which=0):
    return numbers_in(re.findall(rf"\${name} = ([^$]*)\$", text)[which])


def test_one_move():
    for question in made("move"):
        text = text_of(question.question)
        (w,), (c1,), (c2,) = (value(name, text) for name in ("w", "c_1", "c_2"))
        vmax, bound = map(float, re.findall(r"and \$(\d+)\$", text))
        velocity = []
        position = []
        for x, v, p, g, r1, r2 in zip(*(value(name, text) for name in [*"xvpg", "r_1", "r_2"])):
            v = w * v + c1 * r1 * (p - x) + c2 * r2 * (g - x)
            velocity.append(max(-vmax, min(vmax, v)))
            position.append(max(-bound, min(bound, x + velocity[-1])))
        answer = text_of(question.answer)
        assert value("v", answer) == pytest.approx(velocity)
        assert value("x", answer) == pytest.approx(position)
        assert not re.search(r"\.\d\d", answer)


def test_two_iterations():
    for question in made("iterations"):
        text = text_of(question.question)
        centre = -float(re.search(r"\(x (. \d)\)", text)[1].replace(" ", ""))

        def cost(x, centre=centre):
            return (x - centre) ** 2

        _, xs, vs = zip(*[numbers_in(" ".join(row)) for row in tables_of(question.question)[0]])
        ps = xs
        for t, rows in enumerate(tables_of(question.answer)[1:]):
            (r1,), (r2,) = value("r_1", text, t), value("r_2", text, t)
            g = min(ps, key=cost)
            vs = [0.5 * v + r1 * (p - x) + 2 * r2 * (g - x) for x, v, p in zip(xs, vs, ps)]
            xs = [x + v for x, v in zip(xs, vs)]
            ps = [min(p, x, key=cost) for p, x in zip(ps, xs)]
            given = [numbers_in(" ".join(row))[-5:] for row in rows]
            assert given == [[v, x, cost(x), p, cost(p)] for v, x, p in zip(vs, xs, ps)]
            assert value("g", text_of(question.answer), t + 1) == [min(ps, key=cost)]


def test_the_guide_on_a_ring():
    for question in made("ring"):
        costs = numbers_in(" ".join(tables_of(question.question)[0][0]))
        for i, row in enumerate(tables_of(question.answer)[0]):
            best = min(costs[i - 1], costs[i], costs[(i + 1) % len(costs)])
            assert row[-1] == f"particle {costs.index(best) + 1}"
        assert text_of(question.answer).endswith(f"particle {costs.index(min(costs)) + 1}.")


def test_stability():
    for question in made("stability"):
        for row, answer in zip(tables_of(question.question)[0], question.answer, strict=True):
            w, c = numbers_in(" ".join(row))
            region = "unstable"
            if w < 1 and 2 * c < 4 * (1 + w):
                region = "stable" if 2 * c < 24 * (1 - w * w) / (7 - 5 * w) else "erratic"
            assert answer.startswith(f"Setting {row[0]} is {region}.")


def test_dominance():
    for question in made("dominance"):
        points = list(zip(*[map(int, row[1:]) for row in tables_of(question.question)[0]]))
        front = [
            letter
            for letter, (a, b) in zip("ABCDEFG", points)
            if sum(c <= a and d <= b for c, d in points) == 1
        ]
        assert re.findall(r"\b[A-G]\b", question.answer[-1]) == front


@pytest.mark.parametrize("kind", questions.KINDS)
def test_each_seed_gives_other_numbers_and_the_same_seed_repeats_them(kind):
    texts = [repr(question.answer) for question in made(kind)]
    fewest = 5 if kind == "forces" else len(SEEDS)  # Three letters have only 6 orders.
    assert len(set(texts)) >= fewest
    assert texts[3] == repr(questions.make_questions([kind], 3)[0].answer)


def test_each_student_gets_sheets_that_compile_and_edits_are_kept(tmp_path):
    names = tmp_path / "names.txt"
    names.write_text(f"Zoë Lee\r\n\r\n{NASTY} 李\r\n", encoding="utf-8-sig")
    command = [ROOT / "tutorials/questions.py", "--students", names, "--out", tmp_path]
    assert python(*command).returncode == 0
    nasty, zoe = sorted(tmp_path.glob("questions/*.md"), key=lambda path: "Zoë" in path.name)
    assert "<img" not in nasty.read_text("utf-8") and "new position is" not in zoe.read_text(
        "utf-8"
    )
    assert (
        nasty.read_text("utf-8").partition("## 1")[2] != zoe.read_text("utf-8").partition("## 1")[2]
    )

    zoe.write_text("My own question.")
    assert "nothing was changed" in python(*command).stderr
    assert zoe.read_text() == "My own question."

    if not shutil.which("pdflatex"):
        pytest.skip("pdflatex is not installed")
    for folder in ("questions", "answers"):
        shutil.copy(tmp_path / folder / f"{nasty.stem}.tex", tmp_path / folder / "sheet.tex")
        latex = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "sheet.tex"]
        finished = subprocess.run(latex, cwd=tmp_path / folder, capture_output=True)
        assert finished.returncode == 0 and b"Overfull" not in finished.stdout, finished.stdout
