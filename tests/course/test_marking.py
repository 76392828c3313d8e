"""The exercises' checks: every right answer passes, and a wrong one gets a hint that fits."""

import os
import re
import sys

import pytest
import session
from helpers import ROOT, python

EXERCISES, SOLUTIONS = ROOT / "tutorials/exercises", ROOT / "tutorials/solutions"
CHECKS = sum(p.read_text("utf-8").count("def test_") for p in EXERCISES.glob("marking/*.py"))
sys.path.append(str(EXERCISES))


def under_pytest(folder, *options):
    answers = {"SWARMLAB_ANSWERS": str(folder)}
    return python(
        "-m", "pytest", "-p", "no:cacheprovider", EXERCISES, *options, cwd=ROOT, env=answers
    ).stdout


def test_every_solution_passes():
    assert re.search(rf"= {CHECKS} passed in", under_pytest(SOLUTIONS))


def test_every_untouched_exercise_fails_with_a_hint():
    hints = re.findall(r"^Not started. Hint: \S", under_pytest(EXERCISES), re.MULTILINE)
    assert len(hints) == CHECKS or not os.environ.get("CI")  # a learner may have filled some in
    assert {p.name for p in SOLUTIONS.glob("*.py")} < {p.name for p in EXERCISES.glob("*.py")}


def test_pytest_shows_the_hint_and_the_line(tmp_path):
    (tmp_path / "lesson01.py").write_text(
        "def move(x, v): return x + v\ndef remember(b, c): b['q']"
    )
    report = under_pytest(tmp_path, "-rs")
    assert "+ joins two lists" in report and "KeyError: 'q' on line 2" in report
    assert "lesson02.py was not handed in" in report and "FileNotFound" not in report


def troubles(name, old, new):
    source = (SOLUTIONS / f"{name}.py").read_text(encoding="utf-8")
    assert old in source
    return [m["trouble"] for m in session.mark(name, source.replace(old, new)) if m["trouble"]]


MOVE = "particle.move(rule.forces(particle, particle.guide, rng), swarm.low, swarm.high)"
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
    ("lesson10", "- y) ** 2", "- y).__abs__()", "plain misses"),
    ("lesson10", "line[0] * x + line[1]", "line[1] * x + line[0]", "slope first"),
    ("lesson10", "20 * chairs + 50", "50 * chairs + 20", "Check the earnings"),
    ("lesson11b", "if cost < best_cost", "if True", "from the best so far"),
    ("lesson11b", "< best_cost", "< objective(best)", "Keep the best cost"),
    ("lesson11b", "evaluations - 1", "evaluations", "The start takes one"),
    ("lesson11b", "rng.gauss(0, 0.1) for", "s for s in [rng.gauss(0, 0.1)] for", "a new number"),
    ("lesson12", "found = [1, 1]", "found = [0, 1]", "starts at rest"),
    ("lesson12b", "max(abs(a + spread), abs(a - spread))", "abs(a + spread)", "Compare with abs"),
    ("lesson13", "chi * c1, chi * c2", "c1, c2", "its own c"),
    ("lesson13b", " + c * c / 6", "", r"not m\^2"),
    ("lesson13b", "w * w * earlier", "w * w * a", "multiplies `earlier`"),
    ("lesson13c", "2 * c < 24", "c < 24", "which is 2"),
    ("lesson14", " + weights[-1]", "", "Add the bias"),
    ("lesson14b", "(-5, 5)", "(-0.5, 0.5)", "reach -5 and 5"),
    ("lesson15", "x @ weights - capacity", "capacity - x @ weights", "too heavy"),
    ("lesson16", "range(len(order))", "range(1, len(order))", "Come home"),
    ("lesson17", "if all(", "if not found or any(", "far from all"),
    ("lesson18", " and any(x < y for x, y in zip(a, b))", "", "strictly better"),
    ("myswarm", "position, inf", "position, 0", "begin at inf"),
    ("myswarm", "if self.cost <= self.best_cost", "if True", r"best_cost is .*A worse point"),
    ("myswarm", "self.velocity = sum(", "self.velocity += sum(", r"\[0\] is .*add it again"),
    ("myswarm", "min(max(x, low), high)", "x", "left the box"),
    ("myswarm", "(guide - particle.position)", "(particle.position - guide)", "pushes away"),
    ("myswarm", "self.c2 * r2", "self.c2 * r1", "use r2"),
    ("myswarm", "self.c2 * r2", "2 * r2", "strength is self.c2"),
    ("myswarm", "rng.uniform(-1, 1)", "rng.uniform(low, high)", r"uniform\(-1, 1\)"),
    ("myswarm", "particle: particle.best_cost", "particle: particle.cost", "not cost"),
    ("myswarm", "(index + 1) % size", "index + 1", "ends of a ring"),
    ("myswarm", "topology.neighbours(index, size)", "range(size)", "Ask the topology"),
    ("myswarm", "size)).best_position", "size)).position", "neighbour's best_position"),
    ("myswarm", MOVE, f"{MOVE}; particle.evaluate(objective)", "two loops"),
    ("myswarm", "        watch(swarm)", "    watch(swarm)", "inside the loop"),
    ("myswarm", "self.forces = forces", "self.position[0] = 0", "one by one on line"),
    ("lesson01", "def move(", "def fly(", "has no move"),
    ("myswarm", "range(iterations + 1)", "range(iterations)", "watched 8 times"),
]  # fmt: skip
RIGHT = [
    ("lesson08", "0.7 * particle.velocity", "particle.velocity * 7 / 10"),
    ("lesson08", "(r,) = context.random_vectors(1)", "r = context.rng.random()"),
    ("lesson08", "(r,) = context.random_vectors(1)", "_, r = context.random_vectors(2)"),
    ("lesson11", "recipes, problem,", 'recipes, {"p": problem},'),
    ("lesson11", "str(size):", "size:"),
    ("myswarm", "self.cost <= self.best_cost", "self.cost < self.best_cost"),
    ("myswarm", "return range(size)", "return set(range(size))"),
]


@pytest.mark.parametrize(("name", "old", "new", "hint"), WRONG, ids=[w[3] for w in WRONG])
def test_a_wrong_answer_gets_its_own_hint(name, old, new, hint):
    assert re.search(hint, [*troubles(name, old, new), "It passed."][0])


@pytest.mark.parametrize(("name", "old", "new"), RIGHT)
def test_another_right_answer_passes(name, old, new):
    assert not troubles(name, old, new)
