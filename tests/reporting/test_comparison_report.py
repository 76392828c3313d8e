"""The report of a comparison claims only what its tests have shown."""

import shutil
import subprocess

import pytest
from helpers import NASTY, ROOT

import swarmlab as s
from swarmlab import cli, functions, presets
from swarmlab.record.comparison_data import data_of
from swarmlab.reporting.comparison_report import describe_comparison
from swarmlab.reporting.document import Figure, Listing, Paragraph, Table
from swarmlab.reporting.markup import as_markdown
from swarmlab.study import storage

PROBLEMS = [functions.sphere.problem(3), functions.ackley.problem(3)]


def same(problem, **overrides):
    return presets.textbook(problem, particles=10, **overrides)


ALGORITHMS = {"PSO": same, "twin": same, "random": "random_search"}


def words_of(comparison):
    lines = []
    for block in describe_comparison(comparison).blocks:
        if isinstance(block, Paragraph):
            lines.append(as_markdown(block.text))
        elif isinstance(block, Table):
            lines += [" | ".join(map(as_markdown, row)) for row in block.rows]
    return "\n".join(lines)


@pytest.fixture(scope="module")
def comparison():
    return s.compare(ALGORITHMS, PROBLEMS, runs=8, evaluations=400, target=2.0, progress=False)


def test_each_claim_follows_its_test(comparison):
    words = words_of(comparison)
    assert "`twin` was not significantly different from `PSO` on sphere and ackley." in words
    assert (
        "The algorithm `random` was significantly worse than `PSO` on sphere and ackley." in words
    )
    assert "In the algorithms `PSO` and `twin`, each particle moved by the inertia weight" in words
    assert "`PSO` and `twin` shared, to four digits, the best median on sphere and ackley." in words
    assert "seeds 0 to 7" in words and "Holm's correction for 4 tests" in words
    assert f"sphere | random | {comparison.summary('random', 'sphere').median:.4g} |" in words
    assert f"**{comparison.expected_running_time('PSO', 'sphere'):.0f} (8/8)**" in words


def test_equal_claims_are_merged():
    algorithms = {"random": "random_search", "PSO": same, "twin": same}
    result = s.compare(algorithms, PROBLEMS[:1], runs=5, evaluations=300, progress=False)
    assert "`PSO` and `twin` were significantly better than `random`." in words_of(result)


def test_the_call_in_the_report_repeats_the_runs(comparison):
    blocks = describe_comparison(comparison).blocks
    (listing,) = [block for block in blocks if isinstance(block, Listing)]
    names = {"compare": s.compare, "algorithms": ALGORITHMS, "problems": PROBLEMS}
    exec(listing.code, names)
    assert names["comparison"].summaries() == comparison.summaries()


def test_too_few_runs_are_not_taken_for_equal_algorithms():
    few = s.compare(ALGORITHMS, PROBLEMS, runs=2, evaluations=50, progress=False)
    assert "the tests can hardly show a difference" in words_of(few)


def test_several_objectives_are_judged_by_both_indicators():
    recipes = {"SMPSO": "smpso", "random": "random_search"}
    fronts = s.compare(recipes, functions.zdt1.problem(3), runs=2, evaluations=200, progress=False)
    blocks = describe_comparison(fronts).blocks
    names = [block.name for block in blocks if isinstance(block, Figure)]
    assert names == ["curves-hypervolume", "boxes-hypervolume", "curves-igd", "boxes-igd"]
    assert "zdt1 | the true front | 0, 0 | 1, 1 | 1.1, 1.1" in words_of(fronts)


@pytest.mark.parametrize(
    "path", sorted(ROOT.glob("tests/data/**/comparison*.json")), ids=lambda path: path.name
)
def test_a_file_from_an_older_release_has_a_report(path):
    assert "Each algorithm made" in words_of(s.Comparison.load(path))


def test_the_command_keeps_a_users_text_and_survives_failed_runs(tmp_path):
    impossible = s.Problem(lambda x: x[0], [(0, 1)], constraints=lambda x: 1, name=NASTY)
    recipes = {NASTY: same, (0.5, 2): "random_search"}
    failed = s.compare(recipes, impossible, runs=2, evaluations=20, progress=False)
    storage.write(data_of(failed), tmp_path / "comparison.json")
    out = tmp_path / "out"
    assert cli.main(["report", str(tmp_path / "comparison.json"), "--out", str(out)]) == 0
    html = (out / "report.html").read_text(encoding="utf-8")
    assert "<img src=x" not in html and "counts as infinitely bad" in html
    assert (out / "runs.csv").read_text(encoding="utf-8-sig").count(",False,20") == 4
    if not shutil.which("pdflatex"):
        pytest.skip("pdflatex is not installed")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "report.tex"]
    finished = subprocess.run(command, cwd=out, capture_output=True, errors="replace")
    assert finished.returncode == 0, finished.stdout


def test_constraints_and_outside_solvers_are_described():
    def too_low(x):
        return 0.2 - x[0]

    def middle(objective, bounds, evaluations, seed):
        objective([0.5] * len(bounds))

    problems = [s.Problem(sum, [(0, 1)], constraints=too_low, name="ramp"), PROBLEMS[0]]
    algorithms = {"PSO": same, "guess": s.Solver(middle)}
    words = words_of(s.compare(algorithms, problems, runs=2, evaluations=20, progress=False))
    assert "At a feasible point of ramp, `too_low` must be 0 or less." in words
    assert "feasibility rules" in words and "had a penalty" in words
    assert "4 (guess on ramp and sphere) stopped" in words
    assert "an outside solver (the function middle)" in words
