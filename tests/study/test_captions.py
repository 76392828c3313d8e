"""A caption has facts and no advice, and a mean is written like its standard deviation."""

from functools import partial

import pytest

from swarmlab import Problem, Solver, compare, presets
from swarmlab.study.tables.numbers import format_mean_and_sd


@pytest.mark.parametrize(
    ("mean", "sd", "text"),
    [
        (69.21, 218.4, "69 ± 218"),
        (1234.567, 0.52, "1234.57 ± 0.52"),
        (-12569.4866, 1e-9, "-12569.5 ± 0.0"),
        (-0.001, 200, "0 ± 200"),
        (0.00813, 0.0072, "0.00813 ± 0.00720"),
        (3, 0, "3.000 ± 0.000"),
        (0, 0, "0 ± 0"),
        (9.9996e-5, 3e-5, "(1.00 ± 0.30)e-04"),
        (2.5e6, 1.26e7, "(0.25 ± 1.26)e+07"),
        (1.7e308, 1e307, "(1.70 ± 0.10)e+308"),
        (5e-324, 5e-324, "(4.94 ± 4.94)e-324"),
    ],
)
def test_a_mean_and_its_deviation_match(mean, sd, text):
    assert format_mean_and_sd(mean, sd) == text


def test_every_format_but_csv_matches_the_digits():
    solver = Solver(lambda f, bounds, evaluations, seed: f([1 + 2 * seed]))
    problem = Problem(lambda x: 1e-9 * x[0], [(0, 9)])
    comparison = compare({"a": solver}, problem, runs=2, evaluations=1)
    assert "(2.00 ± 1.41)e-09" in comparison.table("markdown", "means")
    assert r"$(2.00$ ${\pm}\,1.41){\cdot}10^{-9}$" in comparison.table("latex", "means")
    assert "2.00e-09  1.41e-09" in comparison.table()
    assert "1.41421356" in comparison.table("csv", "means")


def test_advice_is_in_the_notes_and_never_in_a_caption(tmp_path, monkeypatch):
    monkeypatch.setattr("swarmlab.study.saving.write_figures", lambda *_: [])
    recipes = {
        "a_1": partial(presets.textbook, patience=1),
        "lazy": Solver(lambda f, bounds, evaluations, seed: f([0.5])),
    }
    slopes = [Problem(lambda x: x[0], [(0, 1)]) for _ in range(2)]
    comparison = compare(recipes, slopes, runs=3, evaluations=200, target=0.1)
    facts = (
        r"Of the 12 runs, 6 (lazy on problem 1 and problem 2) stopped before the budget was used, "
        r"and 6 (a\_1 on problem 1 and problem 2) ended on a bound."
    )
    for kind in ("summary", "means", "ranks", "running_times"):
        table = comparison.table("latex", kind)
        assert facts in table
        assert not any(words in table for words in ("Reflect", "patience", "more runs"))
    comparison.save(tmp_path)
    assert "Reflect()" in (tmp_path / "notes.txt").read_text()
    assert "more runs" in comparison.table(kind="means")
