"""Comparisons by hypervolume and IGD."""

import json
import shutil
from functools import partial
from math import dist, inf, nan, sqrt
from statistics import fmean

import pytest
from helpers import NASTY, ROOT

import swarmlab as s
from swarmlab import Comparison, ParetoProblem, compare, functions, plot, presets
from swarmlab.cli import main

DATA = ROOT / "tests/data"
RECIPES = {"random": "random_search", NASTY: "smpso", "default": "recommended"}
PROBLEMS = [functions.zdt1.problem(3), functions.tnk]


@pytest.fixture(scope="module")
def comparison():
    return compare(RECIPES, PROBLEMS, runs=3, evaluations=300)


def starting_at(*points):
    """A recipe whose front, after two evaluations, consists of these two points."""
    return partial(presets.smpso, particles=2, x0=list(points))


@pytest.mark.parametrize("factor", [1, 1000, -7])
def test_both_indicators_by_hand_in_any_units_and_direction(factor):
    problem = ParetoProblem(
        lambda x: (x[0], factor * x[1]), [(0, 9)] * 2, maximize=[False, factor < 0], name="p"
    )
    recipes = {"ends": starting_at([0, 4], [4, 0]), "middle": starting_at([2, 2], [3, 3])}
    found = compare(recipes, problem, runs=2, evaluations=2)
    # After scaling, "ends" has (0, 1) and (1, 0), and "middle" has (0.5, 0.5).
    assert found.reference("p").point == pytest.approx((4.4, 4.4 * factor))
    assert found.costs("ends", "p") == pytest.approx([0.11 + 0.11 - 0.01] * 2)
    assert found.costs("middle", "p") == pytest.approx([0.6 * 0.6] * 2)
    by_igd = found.with_indicator("IGD")
    assert by_igd.costs("ends", "p") == pytest.approx([sqrt(0.5) / 3] * 2)
    assert by_igd.costs("middle", "p") == pytest.approx([2 * sqrt(0.5) / 3] * 2)
    assert found.summary("middle", "p").effect_size == 1
    assert by_igd.summary("middle", "p").effect_size == 0
    assert "non-dominated points of all runs" in found.caption()

    given = compare(
        recipes,
        problem,
        runs=2,
        evaluations=2,
        reference_point={"p": (3, 4 * factor)},
        reference_front=[(0, factor), (1, 0)],
    )
    assert given.costs("middle", "p") == pytest.approx([1 * 2] * 2)
    assert given.with_indicator("igd").costs("middle", "p") == pytest.approx([sqrt(5)] * 2)
    assert f"reference point (3, {4 * factor})" in given.caption()
    assert "ends on p: 2 of 2 runs have the hypervolume 0" in given.table()


def test_the_runs_are_those_of_the_preset_and_the_true_front_is_used(comparison):
    front = comparison.fronts(NASTY, "zdt1")[1]
    assert front == presets.smpso(PROBLEMS[0], seed=1).run(evaluations=300)
    distances = [min(dist(a, b) for b in front.costs) for a in functions.zdt1.front()]
    igd = comparison.with_indicator("igd").costs(NASTY, "zdt1")[1]
    assert igd == pytest.approx(fmean(distances))
    assert "the true front" in comparison.caption()
    assert [front.evaluations for front in comparison.fronts("random", "tnk")] == [300] * 3


@pytest.mark.parametrize(("indicator", "word"), [("hypervolume", "hypervolume"), ("igd", "IGD")])
def test_tables_and_figures_name_the_indicator(comparison, indicator, word):
    judged = comparison.with_indicator(indicator)
    texts = [judged.caption(), plot.ranks(judged).get_title()]
    for draw in (plot.median_curves, plot.box_plot, plot.ecdf):
        texts.append(draw(judged, "zdt1").get_ylabel())
    texts += [text.get_text() for text in plot.ecdf(judged).texts]
    for kind in ("summary", "means", "ranks"):
        texts += [judged.table(format, kind) for format in ("text", "markdown", "csv", "latex")]
    assert all(word.lower() in text.lower() and "cost" not in text for text in texts)


@pytest.mark.parametrize(
    "problem",
    [
        ParetoProblem(lambda x: x, [(0, 1)] * 2, constraints=lambda x: 1, name="p"),
        ParetoProblem(lambda x: (nan, 1, 2), [(0, 1)], name="p"),
    ],
)
def test_runs_without_a_feasible_point(problem, tmp_path, monkeypatch):
    monkeypatch.setattr("matplotlib.figure.Figure.savefig", lambda _, path: path.touch())
    compare(RECIPES, problem, runs=2, evaluations=30).save(tmp_path)
    loaded = Comparison.load(tmp_path)
    assert loaded.costs("default", "p") == [0, 0]
    assert loaded.with_indicator("igd").costs("random", "p") == [inf, inf]
    assert "Of the 6 runs, 6 found no feasible point." in loaded.caption()


def test_objectives_that_do_not_conflict():
    problem = ParetoProblem(lambda x: (x[0], 5.0), [(0, 9)], name="p")
    recipes = {"a": starting_at([1], [2]), "b": starting_at([3], [4])}
    found = compare(recipes, problem, runs=2, evaluations=2, indicator="igd")
    assert (found.costs("a", "p"), found.costs("b", "p")) == ([0, 0], [1, 1])


def test_workers_and_a_resumed_journal_give_the_same_tables(comparison, tmp_path):
    journal = tmp_path / "runs.jsonl"
    study = partial(compare, RECIPES, PROBLEMS, runs=3, evaluations=300, journal=journal)
    assert study(workers=2).table("csv") == comparison.table("csv")
    journal.write_text("".join(journal.read_text().splitlines(keepends=True)[:-4]))
    resumed = study(indicator="igd")
    assert resumed.table("csv") == comparison.with_indicator("igd").table("csv")
    assert resumed.fronts("random", "tnk") == comparison.fronts("random", "tnk")


def test_a_journal_notices_another_problem_or_front_size(tmp_path):
    study = partial(compare, runs=2, evaluations=9, journal=tmp_path / "runs.jsonl")
    study({"a": "smpso"}, {"p": functions.zdt1})
    with pytest.raises(ValueError, match="different study"):
        study({"a": "smpso"}, {"p": functions.zdt2})
    with pytest.raises(ValueError, match="different study"):
        study({"a": partial(presets.smpso, front_size=5)}, {"p": functions.zdt1})


def test_a_saved_comparison_is_whole(comparison, tmp_path, monkeypatch):
    monkeypatch.setattr("swarmlab.study.saving.write_figures", lambda *_: [])
    names = {path.name for path in comparison.with_indicator("igd").save(tmp_path)}
    assert {"means-igd.tex", "means-hypervolume.tex", "fronts.csv"} <= names
    loaded = Comparison.load(tmp_path)
    assert loaded.indicator == "igd"
    assert loaded.with_indicator("hypervolume").table("latex") == comparison.table("latex")
    assert loaded.fronts("default", "zdt1") == comparison.fronts("default", "zdt1")
    assert loaded.reference("tnk") == comparison.reference("tnk")


def test_one_objective_is_still_written_as_version_1(tmp_path, monkeypatch):
    monkeypatch.setattr("swarmlab.study.saving.write_figures", lambda *_: [])
    journal = tmp_path / "runs.jsonl"
    found = compare({"a": "textbook"}, functions.sphere, runs=2, evaluations=9, journal=journal)
    found.save(tmp_path / "out")
    assert json.loads((tmp_path / "out/comparison.json").read_text())["version"] == 1
    assert json.loads(journal.read_text().splitlines()[0])["version"] == 1


def beam(width, metal):
    return width, width * len(metal)


def stored_study(objective, journal):
    """The comparison that the samples of format 2 hold."""
    variables = {"width": (1, 5), "metal": s.Choice(["tin", "steel"])}
    problem = ParetoProblem(
        objective, variables, objectives=["mass", "stiffness"], maximize=[False, True], name="beam"
    )
    recipes = {"random": "random_search", "smpso": partial(presets.smpso, particles=3)}
    return compare(recipes, problem, runs=2, evaluations=6, journal=journal)


def test_the_files_of_format_2_open(tmp_path):
    loaded = Comparison.load(DATA / "comparison-v2.json")
    position, costs = loaded.fronts("smpso", "beam")[0][0]
    assert tuple(costs) == beam(**position)
    journal = shutil.copy(DATA / "runs-v2.jsonl", tmp_path)
    with pytest.warns(UserWarning, match="code"):
        resumed = stored_study(lambda width, metal: pytest.fail("It was evaluated."), journal)
    assert resumed.costs("smpso", "beam") == pytest.approx(loaded.costs("smpso", "beam"))


@pytest.mark.parametrize(
    ("recipe", "problems", "settings", "message"),
    [
        ("recommended", [functions.zdt1, functions.sphere], {}, "'zdt1' has several.*'sphere'"),
        ("classic", functions.zdt1, {}, "'a' takes one objective"),
        (s.Solver(print), functions.zdt1, {}, "'a' takes one objective"),
        (s.Optimizer, functions.zdt1, {}, "ParetoOptimizer"),
        ("smpso", functions.sphere, {}, "takes several objectives"),
        ("smpso", functions.zdt1, {"target": 1}, "target is only for problems with one"),
        ("classic", functions.sphere, {"indicator": "igd"}, "only for problems with several"),
        ("smpso", functions.zdt1, {"indicator": "hypervolum"}, "Did you mean"),
        ("smpso", functions.zdt1, {"reference_point": (1, 1, 1)}, "needs 2 finite numbers"),
        ("smpso", functions.zdt1, {"reference_point": {"zdt": (1, 1)}}, "Did you mean 'zdt1'"),
    ],
)
def test_mistakes_are_named(recipe, problems, settings, message):
    with pytest.raises((TypeError, ValueError), match=message):
        compare({"a": recipe}, problems, runs=2, evaluations=9, **settings)


@pytest.mark.parametrize(
    "words",
    [
        ["zdt1", "--sweep", "w=0.2,0.4"],
        ["x^2; max: 4 - (x-2)^2", "--bounds", "-5", "5", "--reference-point", "5", "-1"],
        ["own.py:f", "--bounds", "0", "1", "--objectives", "mass", "max: gain"],
    ],
)
def test_the_command_line(words, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("swarmlab.study.saving.write_figures", lambda *_: [])
    monkeypatch.chdir(tmp_path)
    (tmp_path / "own.py").write_text("def f(x):\n    return x[0], x[0] + x[1]\n")
    assert main(["compare", *words, "--runs", "2", "--evaluations", "50", "--out", "out"]) == 0
    printed = capsys.readouterr().out
    assert "Hypervolume (higher is better)" in printed and "IGD (lower is better)" in printed
