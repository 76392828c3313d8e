"""Outside solvers, a paper's tables and figures, and saved comparisons."""

import csv
import json
import shutil
import subprocess
from contextlib import suppress
from math import exp, inf, sqrt

import numpy as np
import pytest
from helpers import NASTY, ROOT, Counted, bowl, sphere
from scipy.optimize import differential_evolution

import swarmlab as s
from swarmlab import Comparison, Problem, Solver, compare, functions, plot
from swarmlab.cli import main


def evolution(objective, bounds, evaluations, seed):
    differential_evolution(objective, bounds, seed=seed, tol=0, popsize=6, maxiter=evaluations)


RECIPES = {"random": "random_search", "textbook": "textbook", f"DE Δ₁ {NASTY}": Solver(evolution)}
RING = Problem(sphere, [(-5, 5)] * 2, constraints=lambda x: abs(x @ x - 9) - 0.01, name="ring")
PROBLEMS = [functions.sphere, functions.wave, functions.rosenbrock, functions.ackley, RING]


@pytest.fixture(scope="module")
def comparison():
    return compare(RECIPES, PROBLEMS, runs=9, evaluations=400)


def test_a_solver_is_counted_cut_off_and_judged_by_its_best_point():
    def greedy(objective, bounds, evaluations, seed):
        for step in range(10**6):
            with suppress(Exception):
                objective([99 - step, 0])

    calls = Counted()
    result = compare({"a": Solver(greedy)}, bowl(2, calls), runs=2, evaluations=150).results(
        "a", "Counted"
    )[0]
    assert (len(calls.points), result.nfev, result.fun) == (300, 150, 0)
    assert max(x[0] for x in calls.points) == 10


def test_scipys_differential_evolution_takes_any_problem():
    problem = Problem(
        lambda n, wood: len(wood) - (n - 2.6) ** 2,
        {"n": s.Integer(0, 9), "wood": s.Choice(["oak", "pine", "cherry"])},
        constraints=lambda n, wood: 5 - n,
        maximize=True,
        name="p",
    )
    solver = Solver(lambda f, box, _, seed: differential_evolution(f, box, seed=seed, popsize=6))
    serial, parallel = (
        compare({"de": solver}, problem, runs=2, evaluations=300, workers=workers)
        for workers in (1, 2)
    )
    assert serial.results("de", "p") == parallel.results("de", "p")
    assert serial.results("de", "p")[0].x == {"n": 5, "wood": "cherry"}


def test_a_solver_that_stops_early_or_never_calls_is_reported():
    lazy = Solver(lambda f, bounds, evaluations, seed: f([1, 1]))
    assert "only 1 evaluations" in " ".join(compare({"a": lazy}, bowl(), runs=2).table().split())
    with pytest.raises(ValueError, match="never called"):
        compare({"a": Solver(lambda *_: None)}, bowl(), runs=2)
    with pytest.raises(TypeError, match="Solver") as caught:
        compare({"a": lambda problem, seed: evolution}, bowl())
    assert "'a'" in str(caught.value)


def test_ranks_against_a_computation_by_hand():
    def fixed(costs):
        return Solver(lambda f, bounds, evaluations, seed: f([costs[int(bounds[0][1]) - 10]]))

    recipes = {"a": fixed([1, 1, 1, 2]), "b": fixed([2, 3, 1, 1]), "c": fixed([3, 2, 3, 3])}
    problems = [Problem(sum, [(0, 10 + k)]) for k in range(4)]
    ranks = compare(recipes, problems, runs=2, evaluations=1).ranks()
    assert ranks.means == {"a": 5.5 / 4, "b": 7.5 / 4, "c": 11 / 4}
    statistic = 12 / (4 * 3 * 4) * (5.5**2 + 7.5**2 + 11**2) - 3 * 4 * 4
    statistic /= 1 - (2**3 - 2) / (4 * 3 * (3**2 - 1))  # for the one tie
    assert ranks.p_value == pytest.approx(exp(-statistic / 2))  # chi-squared, with 2 degrees
    assert ranks.critical_difference == pytest.approx(2.343 * sqrt(12 / 24), rel=1e-3)


def test_the_table_of_means(comparison):
    lines = comparison.table("markdown", "means").splitlines()
    _, *rows = csv.reader(comparison.table("csv", "means").splitlines())
    for line, row, name in zip(lines[2:], rows[:4], comparison.problems):
        costs = np.array([comparison.costs(label, name) for label in RECIPES])
        assert list(map(float, row[1::3])) == pytest.approx(costs.mean(axis=1))
        assert list(map(float, row[2::3])) == pytest.approx(costs.std(axis=1, ddof=1))
        best = (np.argmax if name == "wave" else np.argmin)(costs.mean(axis=1))
        assert ["**" in cell for cell in line.split("|")[2:-1]] == [i == best for i in range(3)]
    tests = [comparison.summary("textbook", name) for name in comparison.problems]
    wins, ties = (
        sum(t.p_value < 0.05 and t.effect_size > 0.5 for t in tests),
        sum(t.p_value >= 0.05 for t in tests),
    )
    assert wins and f"| {wins}/{ties}/{5 - wins - ties} |" in lines[7] and "failed" in lines[6]


def test_too_few_runs_for_a_verdict_are_said():
    few = compare(RECIPES, PROBLEMS, runs=3, evaluations=20)
    assert "With only 3 runs" in few.table("markdown", "means")


def test_settings_are_in_words():
    names = ["time_varying", "recommended", "classic", "random_search"]
    table = compare({n: n for n in names}, [bowl(), bowl(3)], runs=2, evaluations=9).table(
        "markdown", "settings"
    )
    assert "w: 0.9 to 0.4, linearly" in table and "speed limit (vmax: 2)" in table
    assert "depending on the problem" in table and len(table.splitlines()) == 8
    assert "Inertia(" not in table and "Vector" not in table


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_the_latex_compiles_and_fits_the_page(comparison, tmp_path):
    tables = [comparison.table("latex", kind) for kind in comparison.table_kinds]
    opening = r"\documentclass{article}\usepackage{booktabs}\begin{document}"
    (tmp_path / "t.tex").write_text("\n".join([opening, *tables, r"\end{document}"]), "utf-8")
    done = subprocess.run(["pdflatex", "-halt-on-error", "t"], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0 and b"Overfull" not in done.stdout


def test_boxes_and_curves_agree_with_the_table_when_runs_fail(comparison):
    ax = plot.box_plot(comparison, "ring")
    for place, label in enumerate(RECIPES):
        (line,) = (line for line in ax.lines if line.get_gid() == f"median {place}")
        assert line.get_ydata()[0] == min(
            comparison.summary(label, "ring").median, ax.get_ylim()[1]
        )
    failed = comparison.costs("random", "ring").count(inf)
    (note,) = plot.median_curves(comparison, "ring").texts
    assert failed and f"random: {failed} of 9 runs" in " ".join(note.get_text().split())


def test_error_curves(comparison):
    curve = plot.median_curves(comparison, "wave", error=True).lines[0].get_ydata()
    assert curve[-1] == functions.wave.best_cost - comparison.summary("random", "wave").median
    with pytest.raises(ValueError, match="optimum="):
        plot.median_curves(comparison, "ring", error=True)


def test_the_ecdf_counts_each_evaluation():
    calls = Counted()
    runs = compare({"a": "textbook"}, bowl(2, calls), runs=3, evaluations=200)
    best = np.minimum.accumulate(np.reshape(list(map(sphere, calls.points)), (3, 200)), axis=1)
    x, y = plot.ecdf(runs, targets=[10, 1, 0.1, -1]).lines[0].get_data()
    expected = [np.mean([best[:, int(n) - 1] <= t for t in (10, 1, 0.1, -1)]) for n in x]
    assert list(y) == pytest.approx(expected) and 0 < y[-1] < 0.76


def test_the_diagram_joins_what_is_not_told_apart(comparison):
    found, ax = comparison.ranks(), plot.ranks(comparison)
    assert {line.get_gid(): line.get_xdata()[0] for line in ax.lines[:3]} == found.means
    bars = [line.get_xdata() for line in ax.lines[3:]]
    for a in found.means.values():
        for b in found.means.values():
            joined = any(low <= a <= high and low <= b <= high for low, high in bars)
            assert a == b or joined == (
                abs(a - b) <= found.critical_difference or found.p_value >= 0.05
            )


def same(one, other):
    kinds = "summary", "means", "ranks", "settings"
    tables = all(one.table("csv", kind) == other.table("csv", kind) for kind in kinds)
    return tables and one.caption() == other.caption() and one.labels == other.labels


def test_a_saved_comparison_is_whole_and_can_be_restyled(comparison, tmp_path):
    comparison.save(tmp_path)
    json.loads((tmp_path / "comparison.json").read_text(), parse_constant=pytest.fail)
    loaded = Comparison.load(tmp_path)
    assert same(loaded, comparison) and loaded.results("random", "ring") == comparison.results(
        "random", "ring"
    )
    assert np.array_equal(*(plot.ecdf(c).lines[1].get_xydata() for c in (loaded, comparison)))
    assert main(["plot", str(tmp_path), "--style", "slides", "--out", str(tmp_path / "new")]) == 0
    assert (tmp_path / "new/ranks.png").exists()


def test_a_comparison_of_format_1_opens():
    loaded = Comparison.load(ROOT / "tests/data/comparison-v1.json")
    assert loaded.labels == [(0.4, 1), "random"] and loaded.maximizes("wave")
    assert loaded.results("random", "mixed")[0].x.keys() == {"order", "n"}
    assert "win/tie/loss" in loaded.table(kind="means")


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda text: text[:500], "truncated"),
        (lambda text: text.replace('"version": 1', '"version": 3'), "upgrade"),
        (lambda text: text.replace('"curve"', '"c"'), "lacks 'curve'"),
        (lambda text: (ROOT / "tests/data/history-v1.json").read_text(), "History.load"),
    ],
)
def test_a_bad_file_names_the_cause(spoil, message, tmp_path):
    (tmp_path / "c").write_text(spoil((ROOT / "tests/data/comparison-v1.json").read_text()))
    with pytest.raises(ValueError, match=message):
        Comparison.load(tmp_path / "c")


def test_random_search_on_the_command_line(tmp_path, capsys):
    line = "compare sphere --presets random_search textbook --particles 5 --runs 2 --evaluations 50"
    assert main([*line.split(), "--out", str(tmp_path)]) == 0
    assert "against random_search" in capsys.readouterr().out
