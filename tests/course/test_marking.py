"""The exercises' checks: every right answer passes, and a wrong one gets a hint that fits."""

import os
import re

import pytest
import session
from helpers import ROOT, python

EXERCISES, SOLUTIONS = ROOT / "tutorials/exercises", ROOT / "tutorials/solutions"
CHECKS = sum(p.read_text("utf-8").count("def test_") for p in EXERCISES.glob("marking/*.py"))


def under_pytest(folder, *options):
    answers = {"SWARMLAB_ANSWERS": str(folder)}
    command = ["-m", "pytest", "-p", "no:cacheprovider", EXERCISES, *options]
    finished = python(*command, cwd=ROOT, env=answers)
    return f"{finished.stdout}{finished.stderr}exit code {finished.returncode}"


def test_every_solution_passes():
    assert re.search(rf"= {CHECKS} passed in", under_pytest(SOLUTIONS))


def test_every_untouched_exercise_fails_with_a_hint():
    hints = re.findall(r"^Not started.\nHint: \S", under_pytest(EXERCISES), re.MULTILINE)
    assert len(hints) == CHECKS or not os.environ.get("CI")  # a learner may have filled some in
    assert {p.name for p in SOLUTIONS.glob("*.py")} < {p.name for p in EXERCISES.glob("*.py")}


def test_pytest_shows_the_hint_and_the_line(tmp_path):
    (tmp_path / "lesson01.py").write_text(
        "def move(x, v): return x + v\ndef remember(b, c): b['q']"
    )
    report = under_pytest(tmp_path, "-rs")
    assert "+ joins two lists" in report and "Line 2: KeyError: 'q'" in report
    assert "lesson02.py was not handed in" in report and "FileNotFound" not in report


@pytest.mark.parametrize(
    ("files", "cause"),
    [(None, "not a folder"), ([], "has no answers"), (["lesson1.py", "lesson02.py"], "Rename it")],
)
def test_answers_that_would_be_skipped_are_an_error(files, cause, tmp_path):
    for name in files or []:
        (tmp_path / name).touch()
    report = under_pytest(tmp_path / "missing" if files is None else tmp_path)
    assert cause in report and report.endswith("exit code 4")


@pytest.mark.parametrize("path", sorted(SOLUTIONS.glob("*.py")), ids=lambda path: path.stem)
def test_every_check_has_a_nudge_and_a_solution(path):
    untouched = re.sub(
        r"(?m)^( *)def .*:\n", r"\g<0>\1    raise NotImplementedError\n", path.read_text()
    )
    for mark in session.mark(path.stem, untouched):
        assert mark["verdict"]["nudge"] and "def " in mark["verdict"]["solution"]


def troubles(name, old, new):
    source = (SOLUTIONS / f"{name}.py").read_text(encoding="utf-8")
    assert old in source
    verdicts = [mark["verdict"] for mark in session.mark(name, source.replace(old, new))]
    return [f"{verdict['summary']} {verdict['cause']}" for verdict in verdicts if verdict]


MOVE = "particle.move(forces, swarm.low, swarm.high)"
WRONG = [
    ("lesson01", 'cost(bird["x"])', 'sum(a * a for a in bird["x"])', "that you are given"),
    ("lesson01", "(g - x)", "(x - g)", "towards its goal"),
    ("lesson02", "evaluations // particles", "round(evaluations / particles)", "Round down"),
    ("lesson03", "forces[name].norm()", "sum(abs(forces[name]))", "Compare lengths"),
    ("lesson04", "7 - 5 * w", "7 - 5 * abs(w)", "Check the signs"),
    ("lesson04", "12 * (", "24 * (", "which is 2c"),
    ("lesson06", "while not", "for _ in range(3):\n      if not", "Go on bouncing"),
    ("lesson06", "in seeds]", "in range(len(seeds))]", "each of `seeds`"),
    ("lesson08", "context.guide", "context.swarm.best_position", "not the swarm's best"),
    ("lesson08", "1.5 * r", "1.3 * r", "by 1.5"),
    ("lesson08b", "swarm.offer(particle, trial)", "pass", "Offer each trial"),
    ("lesson09", "zip(axes, r)", "zip(axes[:2], r)", "more than two axes"),
    ("lesson10", "Integer(0, 20)", "Integer(0, 200)", "At most 20"),
    ("lesson10", "- y) ** 2", "- y).__abs__()", "absolute errors"),
    ("lesson10", "slope * x + intercept - y", "intercept * x + slope - y", "slope first"),
    ("lesson10", "20 * chairs + 50", "50 * chairs + 20", "Check the earnings"),
    ("lesson11b", "if cost < best_cost", "if True", "from the best so far"),
    ("lesson11b", "< best_cost", "< objective(best)", "Keep the best cost"),
    ("lesson11b", "evaluations - 1", "evaluations", "The start takes one"),
    ("lesson11b", "rng.gauss(0, 0.1) for", "s for s in [rng.gauss(0, 0.1)] for", "a new number"),
    ("lesson12", "found = [1, 1]", "found = [0, 1]", "starts at rest"),
    ("lesson12b", "max(abs(first), abs(second))", "abs(first)", "their absolute values"),
    ("lesson13", "chi * c1, chi * c2", "c1, c2", "both c1 and c2"),
    ("lesson13b", " + c * c / 6", "", r"not m\^2"),
    ("lesson13b", "w * w * earlier", "w * w * a", "multiplies `earlier`"),
    ("lesson13c", "2 * c < 24", "c < 24", "which is 2"),
    ("lesson14", " + weights[-1]", "", "Add the bias"),
    ("lesson14b", "(-5, 5)", "(-0.5, 0.5)", "reach -5 and 5"),
    ("lesson15", "bits @ weights - capacity", "capacity - bits @ weights", "too heavy"),
    ("lesson16", "range(len(order))", "range(1, len(order))", "back to the first"),
    ("lesson17", "if all(", "if not found or any(", "from all the seeds"),
    ("lesson18", " and is_better_in_one", "", "strictly better"),
    ("myswarm", "best_cost = inf", "best_cost = 0", "begin at inf"),
    ("myswarm", "if self.cost <= self.best_cost", "if True", r"best_cost is .*A worse point"),
    ("myswarm", "self.velocity = sum(", "self.velocity += sum(", r"\[0\] is .*add it again"),
    ("myswarm", "min(max(x, low), high)", "x", "left the bounds"),
    ("myswarm", "(guide - particle.position)", "(particle.position - guide)", "pushes away"),
    ("myswarm", "self.c2 * r2", "self.c2 * r1", "use r2"),
    ("myswarm", "self.c2 * r2", "2 * r2", "coefficient is self.c2"),
    ("myswarm", "rng.uniform(-1, 1)", "rng.uniform(low, high)", r"uniform\(-1, 1\)"),
    ("myswarm", "particle: particle.best_cost", "particle: particle.cost", "not cost"),
    ("myswarm", "(index + 1) % size", "index + 1", "ends of a ring"),
    ("myswarm", "topology.neighbours(index, size)", "range(size)", "Ask the topology"),
    ("myswarm", "neighbour.best_position", "neighbour.position", "neighbour's best_position"),
    ("myswarm", MOVE, f"{MOVE}; particle.evaluate(objective)", "two loops"),
    ("myswarm", "        watch(swarm)", "    watch(swarm)", "inside the loop"),
    ("myswarm", "self.forces = forces", "self.position[0] = 0", r"^Line \d+: .*Make a new one"),
    ("lesson01", "r1 * (p - x)", "r1(p - x)", r"^Line 9: .*needs a \* for every"),
    ("lesson01", "1 * r1", "c1r1", r"needs a \* for every"),
    ("lesson03", "r2 * (g - x)", "r2(g - x)", r"needs a \* for every"),
    ("lesson01", "return 0.5", "0.5", "steer has no return statement"),
    ("lesson01", "return [x + v for x, v in zip(position, velocity)]", "print(1)", "move has no"),
    ("myswarm", "return range(size)", "range(size)", "Star.neighbours has no return"),
    ("lesson04", "w**2", "w * 1.0^2", "two stars"),
    ("lesson04", "w**2", "w^2", "two stars"),
    ("lesson01", "def move(", "def fly(", "has no move"),
    ("myswarm", "range(iterations + 1)", "range(iterations)", "watched 8 times"),
]  # fmt: skip
RIGHT = [
    ("lesson08", "0.7 * particle.velocity", "particle.velocity * 7 / 10"),
    ("lesson08", "r = context.random_vectors(1)[0]", "r = context.rng.random()"),
    ("lesson08", "r = context.random_vectors(1)[0]", "_, r = context.random_vectors(2)"),
    ("lesson11", "recipes, problem,", 'recipes, {"p": problem},'),
    (
        "lesson11",
        '"10": partial(presets.textbook, particles=10),\n        "50"',
        "10: partial(presets.textbook, particles=10), 50",
    ),
    ("myswarm", "self.cost <= self.best_cost", "self.cost < self.best_cost"),
    ("myswarm", "return range(size)", "return set(range(size))"),
]


@pytest.mark.parametrize(("name", "old", "new", "hint"), WRONG, ids=[w[3] for w in WRONG])
def test_a_wrong_answer_gets_its_own_hint(name, old, new, hint):
    assert re.search(hint, [*troubles(name, old, new), "It passed."][0])


@pytest.mark.parametrize(("name", "old", "new"), RIGHT)
def test_another_right_answer_passes(name, old, new):
    assert not troubles(name, old, new)
