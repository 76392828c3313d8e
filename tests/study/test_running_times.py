"""Expected running times, against values that were worked out by hand."""

import json
from functools import partial
from math import inf

import pytest
from helpers import ROOT, Counted, bowl, sphere

from swarmlab import Comparison, Problem, Solver, compare, presets

# For the target 1, the first run needs 3 evaluations, and the second needs 1. The third ends after
# 2 evaluations, and the fourth uses all 1000. So the ERT is (3 + 1 + 2 + 1000) / 2 = 503.
POINTS = [[9, 5, 1, 0.5], [0, 7], [8, 4], [6] * 2000]


def scripted(objective, bounds, evaluations, seed):
    for x in POINTS[seed]:
        objective([x])


def study(objective, target, **settings):
    problem = Problem(objective, [(0, 10)], name="p", **settings)
    return compare({"a": Solver(scripted)}, problem, runs=4, evaluations=1000, target=target)


@pytest.mark.parametrize("sign", [1, -1])
def test_by_hand(sign):
    comparison = study(lambda x: sign * x[0], sign * 1, maximize=sign < 0)
    assert comparison.summary("a", "p").expected_running_time == 503
    assert comparison.expected_running_time("a", "p", target=0) == 4 + 1 + 2 + 1000
    assert comparison.expected_running_time("a", "p", target=sign * -1) == inf


def test_an_infeasible_point_is_no_success():
    comparison = study(lambda x: x[0], 1, constraints=lambda x: 0.7 - x[0])
    assert comparison.expected_running_time("a", "p") == 3 + 2 + 2 + 1000


def test_a_swarm_is_timed_to_the_evaluation():
    calls = Counted()
    comparison = compare({"a": "textbook"}, bowl(2, calls), runs=2, evaluations=700)
    hits = [sphere(x) <= 0.5 for x in calls.points]
    times = [hits[:700].index(True) + 1, hits[700:].index(True) + 1]
    assert comparison.expected_running_time("a", "Counted", 0.5) == sum(times) / 2


def test_the_table_in_every_format(tmp_path, monkeypatch):
    monkeypatch.setattr("swarmlab.study.saving.write_figures", lambda *_: [])
    comparison = study(lambda x: x[0], 1)
    assert "*503 (2/4)" in comparison.table("text", "running_times")
    assert "**503 (2/4)**" in comparison.table("markdown", "running_times")
    assert "$503$ $(2/4)$" in comparison.table("latex", "running_times")
    comparison.save(tmp_path)
    assert (tmp_path / "running_times.csv").read_text().splitlines()[1] == "p,1.0,503.0,2,4"
    assert Comparison.load(tmp_path).expected_running_time("a", "p") == 503


def test_without_a_target():
    comparison = study(lambda x: x[0], None)
    assert comparison.summary("a", "p").expected_running_time is None
    assert "running_times" not in comparison.table_kinds
    with pytest.raises(ValueError, match="target="):
        comparison.table(kind="running_times")
    with pytest.raises(ValueError, match="target="):
        comparison.expected_running_time("a", "p")


def test_under_noise_the_final_point_decides():
    visits = []

    def lucky_at_first(x):
        """At 2, the solver's call and the 30 final samples give 5. At 1, they all give 0."""
        visits.append(x[0])
        if x[0] == 2:
            return -1 if visits.count(2) % 31 == 1 else 5
        return 0 if x[0] == 1 else 9

    def solver(objective, bounds, evaluations, seed):
        objective([1])
        for _ in range(29):
            objective([3])
        if seed == 1:
            objective([2])

    recipes = {"a": Solver(solver), "b": partial(presets.textbook, noisy=True)}
    problem = Problem(lucky_at_first, [(0, 10)], name="p")
    comparison = compare(recipes, problem, runs=2, evaluations=1000, target=0.5)
    # The first run succeeds at the checkpoint 10. The second fails after 31 evaluations.
    assert comparison.expected_running_time("a", "p") == 10 + 31
    assert "On a noisy problem" in " ".join(comparison.table(kind="running_times").split())
    assert "30 new samples" in comparison.caption()


@pytest.mark.parametrize("file", ["comparison-v1.json", "release-5b3a302/comparison.json"])
def test_a_file_of_format_1_has_running_times(file):
    path = ROOT / "tests/data" / file
    cell = json.loads(path.read_text())["cells"][0]
    loaded = Comparison.load(path)
    easy = -1e99 if loaded.maximizes(cell["problem"]) else 1e99
    firsts = [run["records"][0][0] for run in cell["runs"]]
    time = loaded.expected_running_time(loaded.labels[0], cell["problem"], easy)
    assert time == sum(firsts) / len(firsts)
