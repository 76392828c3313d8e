"""What a cell runs first, and what stands in for its plots. This needs no browser."""

import json

import pytest
import session

from swarmlab import plot

RUN = """from swarmlab import *
from swarmlab import plot
history = History()
optimizer = Optimizer(functions.sphere.problem(), particles=3, observers=[history], seed=0)"""


def run(*cells, **answers):
    printed = []
    reply = json.loads(session.answer(json.dumps(["run_cell", [cells, answers]]), printed.append))
    return "".join(printed).strip(), reply


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["a = 1\nprint('hidden')", "a = a + 1", "a += 1", "a"], "3"),
        (["def f():\n    return k", "k = 1", "k = 2", "print(f())"], "2"),
        (["items = []", "for i in range(3):\n    items.append(i)", "items"], "[0, 1, 2]"),
        (["a = [1]", "b = a", "b.append(2)", "a"], "[1, 2]"),
        (["a = {}", "def add():\n    a[1] = 2", "add()", "a"], "{1: 2}"),
        (["n = 0", "def up():\n    global n\n    n += 1", "up()\nup()", "n"], "2"),
        (["class A:\n    k = 1", "A.k = 5", "A().k"], "5"),
        (["a = 1", "if False:\n    a = 2", "a"], "1"),
        (["a = 1", "for a in []:\n    pass", "[a for a in (7,)] + [a]"], "[7, 1]"),
        (["k = 2", "f = lambda: k", "k = 3", "f()"], "3"),
        (["import random", "random.seed(0)", "round(random.random(), 2)"], "0.84"),
        ([RUN, "optimizer.step()", "result = optimizer.run(2)", "len(history)"], "3"),
    ],
)
def test_a_cell_sees_what_it_would_see_after_all_the_cells_above(cells, expected):
    assert run(*cells) == (expected, {"value": []})


def test_code_that_a_cell_does_not_need_is_not_run():
    slow = "costs = []\nfor seed in (1, 2):\n    history = [problem, 1 / 0]"
    cells = [
        f"{RUN}\nproblem = optimizer.problem",
        slow,
        "unfinished = (",
        "history = 5",
        "history",
    ]
    assert run(*cells)[0] == "5"
    assert run("a = 1", "b = (", "b")[1]["file"] == "cell 2"


def test_a_cell_imports_the_students_answer_and_borrows_only_what_is_not_started():
    answer = (
        "def ring(index, size):\n    return 1 / 0\ndef guide(a, b):\n    raise NotImplementedError"
    )
    _, reply = run("from exercises.lesson05 import ring", "ring(0, 3)", lesson05=answer)
    assert (reply["file"], reply["line"]) == ("lesson05.py", 2)
    _, reply = run("from exercises.lesson05 import guide", "x = guide", lesson05=answer)
    assert reply["value"][0]["notice"].endswith("model solution was used: guide.")


@pytest.mark.parametrize(
    ("code", "kinds"),
    [
        ("plot.trajectories(history)\nplot.forces(history, 1, 2)", ["run", "run"]),
        ("plot.landscape(functions.wave)\nplot.snapshots(history, [0, -1])", ["run", "run"]),
        ("plot.convergence({'a': history}, against='evaluations')", ["chart"]),
        ("plot.diversity(history).figure.savefig('a.png')", ["chart", "notice"]),
        ("plot.trajectories(history, particles=[0])", ["notice", "run"]),
        ("plot.stability_map()", ["notice"]),
        (
            "import matplotlib.pyplot as plt\n_, (a, b) = plt.subplots(1, 2)\na.plot([1])",
            ["notice"],
        ),
    ],
)
def test_a_plot_is_drawn_by_the_viewer_or_says_that_it_cannot_be(code, kinds):
    real = plot.trajectories
    printed, reply = run(f"{RUN}\noptimizer.run(3)\nplot.diversity(history)", code)
    assert (printed, [next(iter(item)) for item in reply["value"]]) == ("", kinds)
    assert plot.trajectories is real


@pytest.mark.parametrize(
    ("code", "advice"),
    [
        ("r1 = 0.5\nr1(3 - 1)", "needs a *"),
        ("x = 2\ny = 3x", "needs a *"),
        ("1.5^2", "two stars"),
        ("Ring()", "from swarmlab import Ring"),
        ("input()", "Write the value in the code"),
    ],
)
def test_a_common_mistake_gets_advice(code, advice):
    assert advice in run(code)[1]["error"]
