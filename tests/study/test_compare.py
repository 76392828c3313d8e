import csv
import random
import sys
from functools import partial
from itertools import product
from math import inf

import numpy as np
import pytest
from helpers import NASTY, bowl, python
from scipy.stats import mannwhitneyu

import swarmlab
from swarmlab import Optimizer, Problem, compare, functions, plot, presets

RECIPES = {
    "textbook": "textbook",
    "tutorial": presets.tutorial,
    NASTY: lambda problem, **o: Optimizer(problem, particles=7, **o),
}
PROBLEMS = [functions.sphere, functions.wave]


@pytest.fixture(scope="module")
def comparison():
    return compare(RECIPES, PROBLEMS, runs=8, evaluations=700, seed=5)


def test_budgets_are_equal_and_seeds_shared(comparison):
    for label, name in product(comparison.labels, comparison.problems):
        assert [(r.seed, r.evaluations) for r in comparison.results(label, name)] == [
            (seed, 700) for seed in range(5, 13)
        ]
    alone = presets.tutorial(functions.sphere.problem(), seed=6).run(evaluations=700)
    assert comparison.results("tutorial", "sphere")[1] == alone
    assert all(
        part in comparison.caption() for part in ("seeds 5 to 12", swarmlab.__version__, "w=0.5")
    )


def test_parallel_runs_give_the_same_table(comparison):
    assert compare(RECIPES, PROBLEMS, runs=8, evaluations=700, seed=5, workers=2).table(
        "csv"
    ) == comparison.table("csv")


def test_statistics(comparison):
    row, costs = (
        comparison.summary("tutorial", "sphere"),
        np.array(comparison.costs("tutorial", "sphere")),
    )
    expected = [
        *np.percentile(costs, [25, 50, 75]),
        costs.mean(),
        costs.std(ddof=1),
        np.mean(costs <= 1e-8),
    ]
    assert [row.q1, row.median, row.q3, row.mean, row.sd, row.success_rate] == pytest.approx(
        expected, rel=1e-9, abs=0
    )
    tested = [row for row in comparison.summaries() if row.p_value is not None]
    pairs = [
        (comparison.costs(r.label, r.problem), comparison.costs("textbook", r.problem))
        for r in tested
    ]
    raw = np.array([mannwhitneyu(*pair).pvalue for pair in pairs])
    holm = np.minimum(1, np.maximum.accumulate(np.sort(raw) * [4, 3, 2, 1]))
    assert sorted(row.p_value for row in tested) == pytest.approx(holm)
    for row, pair in zip(tested, pairs):
        wins = [0.5 if a == b else (a > b) == (row.problem == "wave") for a, b in product(*pair)]
        assert row.effect_size == pytest.approx(np.mean(wins))


def test_runs_that_never_become_feasible_count_as_failures(tmp_path):
    hopeless = compare(
        {"a": "textbook", "b": "classic"}, bowl(constraints=lambda x: 1), runs=3, evaluations=50
    )
    row = hopeless.summary("b", "sphere")
    assert (row.median, row.p_value, row.effect_size) == (inf, 1, 0.5)
    assert all(path.stat().st_size for path in hopeless.save(tmp_path))


def test_a_recipe_that_ignores_the_seed_is_refused():
    with pytest.raises(TypeError, match="seed"):
        compare({"bad": lambda problem, **_: Optimizer(problem)}, bowl())


def test_labels_stay_text(comparison):
    assert NASTY in comparison.table()
    assert list(csv.reader(comparison.table("csv").splitlines()))[3][1] == f"'{NASTY}"
    assert r"=\_a\$b\$ 5\% \& \textbackslash{}x \textless{}/script" in comparison.table("latex")
    assert r"=\_a\$b\$ 5% &amp; \\x &lt;/script" in comparison.table("markdown")


def test_curves_and_boxes_show_the_runs(comparison):
    costs = comparison.costs("textbook", "sphere")
    ax = plot.median_curves(comparison, "sphere")
    x, y = ax.lines[0].get_data()
    assert (x[-1], y[-1]) == (700, pytest.approx(np.median(costs)))
    assert NASTY in [text.get_text() for text in ax.get_legend().get_texts()]
    (dots,) = (
        line for line in plot.box_plot(comparison, "sphere").lines if line.get_gid() == "runs 0"
    )
    assert list(dots.get_ydata()) == costs


def test_a_curve_counts_every_evaluation_and_not_only_whole_iterations():
    costs = []

    def logged(x):
        costs.append(x @ x)
        return costs[-1]

    twice = compare({"PSO": presets.textbook}, bowl(objective=logged), runs=2, evaluations=100)
    x, y = plot.median_curves(twice).lines[0].get_data()
    runs = np.minimum.accumulate(np.reshape(costs[-200:], (2, 100)), axis=1)
    assert list(y) == pytest.approx([runs[:, int(count) - 1].mean() for count in x])


def test_the_heat_map_shows_the_medians(comparison):
    cells = {(w, c): partial(presets.textbook, w=w, c1=c) for w in (0.2, 0.5, 0.8) for c in (1, 2)}
    sweep = compare(cells, bowl(), runs=2, evaluations=200)
    grid = plot.heat_map(sweep).images[0].get_array()
    assert grid.shape == (2, 3) and grid[1, 0] == sweep.summary((0.2, 2), "sphere").median
    with pytest.raises(ValueError, match="pairs"):
        plot.heat_map(comparison)


def test_a_test_functions_optimum_is_no_target_in_the_other_direction():
    upwards = compare(
        {"a": "textbook"}, functions.sphere.problem(maximize=True), runs=2, evaluations=50
    )
    assert upwards.summary("a", "sphere").success_rate is None


def test_an_error_in_a_parallel_comparison_comes_back_without_noise():
    script = """
import time, swarmlab
problem = swarmlab.Problem(lambda x: time.sleep(0.1) or 1 / 0, [(0, 1)])
try:
    swarmlab.compare({"a": "textbook"}, problem, runs=20, workers=2)
except ZeroDivisionError:
    print("caught")
"""
    done = python("-c", script)
    assert (done.stdout, done.stderr) == ("caught\n", "")


def test_a_target_must_name_a_problem():
    with pytest.raises(ValueError, match="Did you mean 'sphere'"):
        compare({"a": "textbook"}, functions.sphere, target={"spere": 1})


@pytest.mark.parametrize("sign", [1, -1])
def test_the_largest_costs(sign, tmp_path):
    huge = Problem(lambda x: sys.float_info.max * (sign if x[0] > 0.02 else 0.5), [(0, 1)])
    comparison = compare({"a": "textbook", "b": "classic"}, huge, runs=4, evaluations=20)
    assert abs(comparison.summaries()[0].mean) > 1e307 and "e+308" in comparison.table()
    assert comparison.save(tmp_path)


@pytest.mark.parametrize("format", ["text", "markdown", "csv"])
def test_runs_that_end_on_a_wall_are_noted_with_advice(format):
    slope = Problem(lambda x: x[0], [(0, 1)], name="slope")
    table = compare({"a": "textbook"}, slope, runs=3, evaluations=200).table(format)
    assert "3 of 3 runs" in table and "Reflect()" in table


def test_latex_spells_out_what_pdflatex_lacks():
    table = compare({"Δc₁ ≠ x² é": "textbook"}, functions.sphere, runs=2, evaluations=9).table(
        "latex"
    )
    assert r"$\Delta$c\textsubscript{1} $\neq$ x\textsuperscript{2} é" in table


def test_noise_gives_no_success_rate_by_luck():
    rng = random.Random(0)
    problem = Problem(lambda x: x[0] ** 2 + rng.gauss(0, 1), [(-1, 1)], name="noisy")
    study = partial(compare, problems=problem, runs=3, evaluations=200, optimum=0)
    judged = study({"a": partial(presets.textbook, noisy=True)})
    assert judged.summary("a", "noisy").success_rate is None
    assert "better cost than the optimum" in study({"a": "random_search"}).table()


def test_a_recipe_whose_patience_is_dropped_gets_a_note():
    recipes = {"a": partial(presets.textbook, patience=1)}
    comparison = compare(recipes, functions.sphere, runs=2, evaluations=80)
    assert "patience had no effect" in comparison.table()


def test_without_scipy_the_tables_have_everything_but_the_tests(monkeypatch):
    recipes = {"a": "random_search", "b": "textbook"}
    study = partial(compare, recipes, [functions.sphere, functions.ackley], runs=4, evaluations=90)
    expected = study().summary("b", "sphere")
    comparison = study()
    monkeypatch.setitem(sys.modules, "scipy", None)
    monkeypatch.setitem(sys.modules, "scipy.stats", None)
    summary = comparison.summary("b", "sphere")
    assert (summary.p_value, summary.effect_size) == (None, expected.effect_size)
    for kind in ("summary", "means", "ranks"):
        assert "SciPy is not installed" in " ".join(comparison.table(kind=kind).split())
