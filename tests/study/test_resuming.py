"""An interrupted run or comparison loses nothing, and resumes to the same result."""

import json
import os
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from helpers import ROOT, Counted, bowl, sphere
from hypothesis import given, settings
from hypothesis import strategies as st

import swarmlab as s
from swarmlab import cli, functions, presets

RECIPES = {(0.5, "a"): partial(presets.textbook, particles=4), "guess": "random_search"}
SHAPES = [s.Choice([abs, round, {"a": 1}]), s.Log(1e-3, 1), s.Permutation(["x", "y", "z"])]
TOTAL = 2 * 2 * 3 * 10  # recipes, problems, runs and evaluations


def cost(x):
    return sphere([a for a in x if isinstance(a, float)])


def study(objective=cost, recipes=RECIPES, **changes):
    problems = {"bowl": bowl(objective=objective), "shapes": s.Problem(objective, SHAPES)}
    return s.compare(recipes, **{"problems": problems, "runs": 3, "evaluations": 10, **changes})


def everything(comparison):
    cells = [(label, name) for label in comparison.labels for name in comparison.problems]
    return [(comparison.results(*cell), comparison.quartile_curves(*cell)) for cell in cells]


@settings(max_examples=30)
@given(st.lists(st.integers(1, TOTAL), max_size=3), st.integers(0, 40), st.booleans())
def test_a_comparison_resumes_from_any_interruption(interruptions, lost_bytes, is_parallel):
    with TemporaryDirectory() as folder, ThreadPoolExecutor(1) as pool:
        journal = Path(folder, "runs.jsonl")
        for call in interruptions:
            try:
                objective = Counted(cost, fail_at=call, error=RuntimeError)
                study(objective, journal=journal, executor=pool if is_parallel else None)
            except RuntimeError as error:
                assert len(error.result) == len(journal.read_text().splitlines()) - 1
            pool.submit(int).result()  # Wait for a run that was in progress.
            os.truncate(journal, journal.stat().st_size - lost_bytes)
        stored_runs = journal.read_text().count('"records"') if journal.exists() else 0
        objective = Counted(cost)
        assert everything(study(objective, journal=journal)) == everything(study())
        assert len(objective.points) <= TOTAL - 10 * max(0, stored_runs - 1)


@settings(max_examples=60)
@given(
    st.sampled_from(sorted({*presets.ALL} - {"binary"})),
    st.lists(st.integers(1, 70), min_size=1, max_size=3),
    st.booleans(),
)
def test_a_run_resumes_from_any_interruption(name, interruptions, noisy):
    def run(objective, **more):
        overrides = {"particles": 5, "evaluations": 70, "seed": 3, "noisy": noisy, **more}
        return s.minimize(objective, [(-5, 5)] * 2, preset=name, **overrides)

    objective = Counted()
    with TemporaryDirectory() as folder:
        for call in [*sorted(interruptions), None]:
            objective.fail_at = call
            try:
                result = run(objective, journal=Path(folder, "run.jsonl"))
            except KeyboardInterrupt as error:
                assert error.result.evaluations == len(objective.points)
    assert result == run(sphere)
    assert len(objective.points) == result.evaluations


def test_without_a_journal_the_finished_runs_are_on_the_exception():
    with pytest.raises(KeyboardInterrupt) as caught:
        study(Counted(cost, fail_at=TOTAL - 5))
    assert "11 of 12 runs" in caught.value.__notes__[-1]
    assert caught.value.result["guess", "bowl", 2] == study().results("guess", "bowl")[2]


def test_a_dead_worker_loses_no_finished_run(tmp_path):
    def dying(problem, seed):
        if seed == 5 and not (tmp_path / "fixed").exists():
            os._exit(1)
        return presets.textbook(problem, seed=seed)

    arguments = {"runs": 6, "evaluations": 40, "journal": tmp_path / "runs.jsonl"}
    with pytest.raises(RuntimeError) as caught:
        s.compare({"a": dying}, functions.sphere, workers=2, **arguments)
    assert len(caught.value.result) >= 3
    (tmp_path / "fixed").touch()
    assert len(s.compare({"a": dying}, functions.sphere, **arguments).costs("a", "sphere")) == 6


@pytest.mark.parametrize(
    ("changes", "difference"),
    [
        ({"evaluations": 11}, "evaluations: the journal has 10, and this call has 11"),
        ({"runs": 4}, "runs"),
        ({"seed": 1}, "seed"),
        ({"recipes": {"guess": "random_search"}}, "recipes"),
        ({"recipes": {**RECIPES, (0.5, "a"): partial(RECIPES[0.5, "a"], w=0.1)}}, "w=0.1"),
        ({"recipes": {**RECIPES, (0.5, "a"): partial(RECIPES[0.5, "a"], ties="replace")}}, "ties"),
        ({"problems": {"bowl": bowl()}}, "problems"),
        ({"problems": {"bowl": bowl(3), "shapes": s.Problem(cost, SHAPES)}}, "bowl, variables"),
        ({"problems": {"bowl": bowl(maximize=True), "shapes": s.Problem(cost, SHAPES)}}, "maxim"),
    ],
)
def test_the_journal_of_another_study_is_refused_and_untouched(changes, difference, tmp_path):
    journal = tmp_path / "runs.jsonl"
    study(journal=journal)
    before = journal.read_bytes()
    with pytest.raises(ValueError, match=f"different study.*{difference}"):
        study(journal=journal, **changes)
    assert journal.read_bytes() == before


def test_another_test_function_is_refused_and_edited_code_draws_a_warning(tmp_path):
    def run(objective, journal):
        problem = {"f": s.Problem(objective, [(-5, 5)] * 2)}
        s.compare(RECIPES, problem, runs=2, evaluations=5, journal=tmp_path / journal)

    run(functions.sphere.shifted(seed=1), "a")
    with pytest.raises(ValueError, match="test function"):
        run(functions.sphere.shifted(seed=2), "a")
    run(lambda x: x[0], "b")
    with pytest.warns(UserWarning, match="code of the problem 'f' has changed"):
        run(lambda x: x[1], "b")


@pytest.mark.filterwarnings("ignore:The Python code")
def test_a_stored_journal_of_runs_opens_whole(tmp_path):
    journal = tmp_path / "runs.jsonl"
    text = (ROOT / "tests/data/runs-v1.jsonl").read_text()
    journal.write_bytes(text.replace("\n", "\r\n").encode("utf-8-sig"))
    comparison = study(Counted(fail_at=1), journal=journal)
    stored = [json.loads(line)["result"]["best_cost"] for line in text.splitlines()[1:4]]
    assert comparison.costs((0.5, "a"), "bowl") == stored


def test_the_two_kinds_of_journal_are_told_apart(tmp_path):
    study(journal=tmp_path / "runs")
    s.minimize(sphere, [(0, 1)], evaluations=5, journal=tmp_path / "run")
    with pytest.raises(ValueError, match="journal of a single run"):
        study(journal=tmp_path / "run")
    with pytest.raises(ValueError, match="journal of a comparison"):
        s.minimize(sphere, [(0, 1)], journal=tmp_path / "runs")


def test_a_recipe_with_which_runs_would_share_results_is_refused(tmp_path):
    with pytest.raises(ValueError, match="journal of its own"):
        study(recipes={"a": partial(presets.textbook, journal=tmp_path / "run.jsonl")})
    assert list(tmp_path.iterdir()) == []
    problem = bowl()
    with pytest.raises(ValueError, match="ignores the problem"):
        study(recipes={"a": lambda _, **overrides: s.Optimizer(problem, **overrides)})

    def own_journals(problem, seed):
        return s.Optimizer(problem, seed=seed, journal=tmp_path / f"{seed}.jsonl")

    assert len(set(study(recipes={"a": own_journals}, problems=problem).costs("a", "sphere"))) == 3


def test_the_command_keeps_its_finished_runs_and_says_how_to_resume(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(s.Comparison, "save", lambda *_: [])  # Drawing is slow, and tested apart.
    Path("model.py").write_text(
        "calls = []\n"
        "def f(x):\n"
        "    calls.append(x)\n"
        "    if len(calls) == 25:\n"
        "        raise KeyboardInterrupt\n"
        "    return x[0] + len(calls) // 37\n"
    )
    command = "compare model.py:f --bounds 0 1 --dimensions 1 --presets textbook --runs 3"
    command = [*command.split(), "--evaluations", "10"]
    assert cli.main(command) == 130
    advice = capsys.readouterr().err
    (journal,) = Path("swarmlab-comparison").glob("*.jsonl")
    assert "2 finished runs" in advice and f"--journal {journal}" in advice
    assert cli.main([*command, "--journal", str(journal)]) == 0
    costs = [json.loads(line)["curve"][-1] for line in journal.read_text().splitlines()[1:]]
    assert len(costs) == 3 and max(costs) < 1  # After 36 calls, the costs would be above 1.
    assert cli.main(command) == 0
    assert list(Path("swarmlab-comparison").glob("*.jsonl")) == [journal]


def test_a_reopened_journal_has_a_result_before_anything_is_asked(tmp_path):
    def reopen():
        return s.Optimizer(bowl(objective=None), particles=4, journal=tmp_path / "run.jsonl")

    first = reopen()
    first.ask()
    first.tell([4, 3, 1, 2])
    again = reopen()
    assert again.result == first.result
    assert (again.result.best_cost, again.result.evaluations) == (1, 4)
    assert again.ask() == first.ask() and again.result == first.result


EDITABLE = """
from functools import partial
import swarmlab as s
SHIFT = {shift}
class Rule(s.VelocityRule):
    def forces(self, particle, context):
        return {{"inertia": {w} * particle.velocity}}
def helper(x):
    return {scale} * x[0] + SHIFT
def make(offset):
    calls = 0
    def cost(x, power):
        nonlocal calls
        calls += 1
        return (helper(x) + offset) ** power
    return cost
problem = s.Problem(partial(make({offset}), power=2), [(0, 1)])
recipes = {{"mine": partial(s.presets.textbook, rule=Rule(), particles=3)}}
"""


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("edited", ["shift", "w", "scale", "offset"])
def test_an_edit_to_a_rule_a_helper_or_a_constant_draws_a_warning(edited, tmp_path):
    def load(**changes):
        names = {"__name__": "script"}
        exec(EDITABLE.format(**{"shift": 1, "w": 1, "scale": 1, "offset": 1, **changes}), names)
        return partial(s.compare, names["recipes"], names["problem"], runs=2, evaluations=6)

    journal = tmp_path / "runs.jsonl"
    first = load()
    first(journal=journal)
    first(journal=journal)  # The counter has changed, but the code has not.
    load()(journal=journal)
    with pytest.warns(UserWarning, match="Python code of the .* has changed"):
        load(**{edited: 3})(journal=journal)


def test_a_solver_keeps_its_best_point_after_ctrl_c():
    seen = []

    def interrupted(x):
        if len(seen) == 30:
            raise KeyboardInterrupt
        seen.append(sphere(x))
        return seen[-1]

    with pytest.raises(KeyboardInterrupt) as caught:
        s.minimize(interrupted, [(-5, 5)], preset="random_search")
    assert caught.value.result.best_cost == min(seen)
