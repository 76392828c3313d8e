"""One call of the objective gives the cost, the constraints and other outputs."""

from math import isnan, nan
from random import Random

import numpy as np
import pandas as pd
import pytest
from helpers import Counted

import swarmlab as s
from swarmlab import Evaluation, presets
from swarmlab.record.history import recording_of

BOX = [(-5, 5)] * 2
SETTINGS = {"evaluations": 200, "seed": 0}


def cost(x):
    return x[0] ** 2 + x[1] ** 2


def limit(x):
    return 1 - x[0]


def line(x):
    return x[0] + x[1] - 3


def simulate(x):
    return Evaluation(cost(x), constraints={"limit": limit(x)}, total=x[0] + x[1], count=3)


@pytest.mark.parametrize("preset", ["recommended", "textbook"])
@pytest.mark.parametrize("keyword", ["constraints", "equalities"])
@pytest.mark.parametrize("noisy", [False, True])
def test_it_gives_the_same_run_as_separate_functions_with_one_call_each(preset, keyword, noisy):
    objective = Counted(lambda x: Evaluation(cost(x), **{keyword: [line(x), limit(x)]}))
    settings = {"preset": preset, "noisy": noisy, **SETTINGS}
    separate = s.minimize(cost, BOX, **{keyword: [line, limit]}, **settings)
    assert s.minimize(objective, BOX, **settings) == separate
    assert len(objective.points) == 200


def test_it_works_beside_constraints_that_are_functions():
    together = s.minimize(simulate, BOX, equalities=line, tolerance=0.01, **SETTINGS)
    separate = s.minimize(cost, BOX, constraints=limit, equalities=line, tolerance=0.01, **SETTINGS)
    assert together == separate


def test_the_outputs_reach_the_result_the_table_and_the_report(tmp_path):
    history = s.History()
    result = s.minimize(simulate, BOX, observers=[history], **SETTINGS)
    assert result.outputs == {"total": sum(result.x), "count": 3}
    history.save(tmp_path / "run.json")
    loaded = s.History.load(tmp_path / "run.json")
    assert loaded.evaluated() == history.evaluated()
    table = pd.DataFrame(loaded.evaluated())
    assert (table.total == table.x + table.y).all() and len(table) == 200
    _, markdown, *_ = s.report(history, tmp_path, landscape=False)
    words = markdown.read_text(encoding="utf-8")
    assert "| count | 3 |" in words and "`limit`" in words and "satisfied, and active" in words


def test_the_figures_show_the_constraints_of_the_objective():
    landscapes = []
    for objective, settings in [(simulate, {}), (cost, {"constraints": limit})]:
        history = s.History()
        s.minimize(objective, BOX, observers=[history], evaluations=20, seed=0, **settings)
        landscapes.append(recording_of(history).landscape())
    assert landscapes[0].violations == landscapes[1].violations is not None


@pytest.mark.parametrize(
    "form",
    [
        lambda a, b: np.column_stack([a, b]),
        lambda a, b: [a, b],
        lambda a, b: {"a": a, "b": b},
        lambda a, b: pd.DataFrame({"a": a, "b": b}),
    ],
)
def test_a_vectorized_objective_returns_arrays(form):
    def objective(x):
        return Evaluation(cost(x.T), form(limit(x.T), line(x.T)), total=x.sum(axis=1), count=3)

    result = s.minimize(objective, BOX, vectorized=True, **SETTINGS)
    assert result == s.minimize(cost, BOX, constraints=[limit, line], **SETTINGS)
    assert result.outputs == {"total": sum(result.x), "count": 3}


def test_tell_takes_a_list_of_evaluations():
    optimizer = presets.recommended(s.Problem(None, BOX), seed=0)
    while optimizer.evaluations < 200:
        optimizer.tell([simulate(x) for x in optimizer.ask()])
    result = optimizer.result
    assert result.feasible and result.best_cost == pytest.approx(1)
    assert result.outputs["total"] == sum(result.x)


def test_the_cache_the_journal_and_the_workers_keep_everything(tmp_path):
    bounds = [s.Integer(-5, 5)] * 2
    journal = tmp_path / "run.jsonl"

    def objective(x):  # A worker cannot import this file.
        return Evaluation(x @ x, constraints=1 - x[0], total=x[0] + x[1], count=3)

    first = s.minimize(objective, bounds, journal=journal, workers=2, **SETTINGS)
    again = s.minimize(lambda x: 1 / 0, bounds, journal=journal, **SETTINGS)
    assert first == again and first.x == (1, 0) and first.stop_reason == "exhausted"
    assert first.outputs == again.outputs == {"total": 1, "count": 3}


def test_a_journal_with_another_tolerance_is_refused(tmp_path):
    def solve(tolerance):
        settings = {"tolerance": tolerance, "journal": tmp_path / "run.jsonl", **SETTINGS}
        return s.minimize(lambda x: Evaluation(cost(x), equalities=line(x)), BOX, **settings)

    assert solve(0.01) == solve(0.01)
    with pytest.raises(ValueError, match="another tolerance"):
        solve(0.1)


def test_each_point_of_a_front_has_its_outputs(tmp_path):
    def objective(x):
        return Evaluation((x[0] ** 2, (x[0] - 2) ** 2), constraints=1 - x[0], double=2 * x[0])

    history = s.History()
    front = s.pareto(objective, [(-5, 5)], observers=[history], **SETTINGS)
    assert min(x[0] for x in front.positions) >= 1
    assert front.outputs == [{"double": 2 * x[0]} for x in front.positions]
    history.save(tmp_path / "run.json")
    assert s.History.load(tmp_path / "run.json").front().outputs == front.outputs
    front.to_csv(tmp_path / "front.csv")
    assert list(pd.read_csv(tmp_path / "front.csv").columns) == ["x", "f1", "f2", "double"]


def test_a_saved_comparison_keeps_the_outputs(tmp_path):
    problem = s.Problem(simulate, BOX)
    recipes = {"PSO": "textbook", "random": "random_search"}
    settings = {"runs": 2, "evaluations": 50, "journal": tmp_path / "runs.jsonl", "progress": False}
    s.compare(recipes, problem, **settings)
    resumed = s.compare(recipes, problem, **settings)
    for label in recipes:
        for result in resumed.results(label, "simulate"):
            assert result.feasible and result.outputs["total"] == sum(result.x)


def test_noisy_outputs_are_means():
    rng = Random(0)

    def objective(x):
        return Evaluation(cost(x) + rng.gauss(0, 1), noise=rng.gauss(5, 1))

    result = s.minimize(objective, BOX, noisy=True, evaluations=1000, seed=0)
    assert result.outputs["noise"] == pytest.approx(5, abs=0.4)


def test_an_output_may_be_missing_or_share_the_name_of_a_column():
    def objective(x):
        return Evaluation(x[0], x=7, error=nan) if x[0] > 0 else x[0]

    history = s.History()
    s.minimize(objective, [(-1, 1)], observers=[history], **SETTINGS)
    for row in history.evaluated():
        assert row["x_"] == 7 if row["x"] > 0 else isnan(row["x_"])


@pytest.mark.parametrize(
    ("returned", "advice"),
    [
        (Evaluation(1, note="text"), "Each output must be one number"),
        (Evaluation(1, curve=[1, 2]), "Each output must be one number"),
        (Evaluation(1, constraints=True), "return x - y"),
        (Evaluation(1, constraint=2), "write constraints="),
        (Evaluation(1, constrains=2), "write constraints="),
        (Evaluation((1, 2)), "swarmlab.pareto"),
        ((1, [2, 3]), "swarmlab.Evaluation"),
    ],
)
def test_a_mistake_is_explained_even_if_errors_are_skipped(returned, advice):
    with pytest.raises(TypeError, match=advice):
        s.minimize(lambda x: returned, BOX, errors="skip")


@pytest.mark.parametrize("form", [lambda column: [column], lambda column: {"c": column}])
def test_the_columns_of_a_sorted_table_go_to_the_right_points(form):
    optimizer = s.Optimizer(s.Problem(None, {"a": (0, 9)}), particles=3, x0=[[7], [5], [6]], seed=0)
    table = pd.DataFrame(optimizer.ask()).sort_values("a")
    optimizer.tell(Evaluation(table.a, constraints=form(5.5 - table.a)))
    assert optimizer.result.x == {"a": 6}


def test_a_list_of_lists_has_one_list_for_each_constraint():
    optimizer = s.Optimizer(s.Problem(None, [(0, 4)]), particles=2, x0=[[1], [3]], seed=0)
    optimizer.ask()
    optimizer.tell(Evaluation([1, 3], constraints=[[-9, -7], [1, -1]]))
    assert optimizer.result.x == (3,)


def test_a_plain_cost_is_not_taken_for_a_feasible_point(tmp_path):
    with pytest.raises(ValueError, match="it gave only a cost"):
        s.minimize(lambda x: 1e9 if x[1] > 3 else simulate(x), BOX, **SETTINGS)
    assert s.minimize(lambda x: nan if x[1] > 3 else simulate(x), BOX, **SETTINGS).feasible

    journal = tmp_path / "run.jsonl"
    s.minimize(cost, BOX, evaluations=20, journal=journal)
    with pytest.raises(ValueError, match="use a new file"):
        s.minimize(simulate, BOX, evaluations=40, journal=journal)
