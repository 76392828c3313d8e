"""Noise must not make a statistic misleading."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from random import Random
from statistics import fmean

import pytest
from helpers import Counted

import swarmlab as s
from swarmlab import presets

BOX = [(-5, 5)] * 2


def noisy(function, seed=0):
    rng = Random(1000 + seed)
    return lambda x: function(x) + rng.gauss(0, 1)


def bowl(x):
    return x @ x


def test_the_reported_cost_is_as_often_too_high_as_too_low_and_the_diagnosis_is_true():
    too_low = 0
    for seed in range(60):
        history = s.History()
        settings = {"noisy": True, "evaluations": 1000, "seed": seed, "observers": [history]}
        result = s.minimize(noisy(bowl, seed), BOX, **settings)
        too_low += result.fun < bowl(result.x)
        if any(note.kind == "improving" for note in history.diagnose()):
            earlier = history[int(0.7 * history[-1].iteration)].best_position
            assert bowl(result.x) < bowl(earlier)
    assert 20 <= too_low <= 40


def test_a_noisy_run_that_is_still_falling_is_told_so():
    history = s.History()
    s.minimize(
        noisy(bowl), [(-100, 100)] * 10, noisy=True, evaluations=900, seed=1, observers=[history]
    )
    assert "more than the noise can explain" in " ".join(history.diagnose())


def test_compare_judges_all_final_points_by_new_samples():
    recipes = {"random": "random_search", "ours": partial(presets.recommended, noisy=True)}
    problem = s.Problem(noisy(bowl), BOX, name="noisy")
    comparison = s.compare(recipes, problem, runs=10, evaluations=1000)
    for label in recipes:
        errors = [r.fun - bowl(r.x) for r in comparison.results(label, "noisy")]
        assert abs(fmean(errors)) < 0.2
        assert min(comparison.quartile_curves(label, "noisy")[1]) > -0.5
    assert comparison.summary("ours", "noisy").effect_size > 0.5
    assert "new samples" in " ".join(comparison.table().split())


@pytest.mark.parametrize("bounds", [[s.Integer(0, 3)], [s.Choice([0, 1]), s.Permutation(range(3))]])
def test_the_cache_is_not_trusted_if_a_cost_does_not_repeat(bounds):
    for seed in range(5):
        result = s.minimize(noisy(lambda x: x[0], seed), bounds, evaluations=200, seed=seed)
        assert (result.stop_reason, result.evaluations) == ("evaluations", 200)
        assert "at the same point" in result.message and "noisy=True" in result.message
    front = s.pareto(lambda x: (Random().random(), x[0]), bounds, evaluations=200)
    assert "at the same point" in front.message


@pytest.mark.parametrize("is_noisy", [False, True])
def test_the_check_of_the_cache_is_the_same_in_every_way_of_running(is_noisy, tmp_path):
    def problem():
        cost = noisy(sum) if is_noisy else sum
        return s.Problem(Counted(cost), [s.Integer(0, 3)] * 2)

    recipe = partial(presets.recommended, evaluations=90, seed=0)
    expected = recipe(problem(), journal=tmp_path / "run").run()
    with ThreadPoolExecutor(1) as pool:
        assert recipe(problem(), executor=pool).run() == expected
    replayed = problem()
    assert recipe(replayed, journal=tmp_path / "run").run() == expected
    assert replayed.objective.points == []
    objective = problem().objective
    told = recipe(s.Problem(None, replayed.bounds))
    while told.evaluations < expected.evaluations:
        told.tell([objective(x) for x in told.ask()])
    assert objective.points[: expected.nfev] == run_points(recipe, problem())


def run_points(recipe, problem):
    recipe(problem).run()
    return problem.objective.points
