"""`minimize` on costly, rough and noisy objectives."""

from math import nan
from random import Random
from statistics import fmean, median

import pytest

from swarmlab import (
    Integer,
    LearnedAxes,
    Optimizer,
    Problem,
    QuadraticModel,
    Restarts,
    Vector,
    functions,
    maximize,
    minimize,
    presets,
)

BOX = [(-5, 5)] * 4


def valley(x):
    sums = [sum(x[: d + 1]) - 1 for d in range(len(x))]
    return sum(10**d * a * a for d, a in enumerate(sums))


def rough(x):
    return valley(x) * (1 + 0.01 * Random(repr(x)).random())


def with_noise(function, seed):
    rng = Random(seed)
    return lambda x: function(x) + rng.gauss(0, 1)


@pytest.mark.parametrize("objective, evaluations", [(valley, 160), (rough, 600)])
def test_a_small_budget_reaches_the_bottom_of_a_slanted_valley(objective, evaluations):
    runs = [minimize(objective, BOX, evaluations=evaluations, seed=seed) for seed in range(5)]
    assert median(run.fun for run in runs) < 1e-6


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("bounds", [BOX, [*BOX[:3], (-3, -3)], [(-1e6, 1e6), *BOX[1:]]])
def test_the_model_of_a_quadratic_is_exact(sign, bounds):
    rule = Restarts(LearnedAxes(), escort=QuadraticModel())
    problem = Problem(lambda x: sign * valley(x + Vector([0, 0, 0, 3])), bounds, maximize=sign < 0)
    optimizer = Optimizer(problem, rule=rule, particles=20, seed=0)
    first = abs(optimizer.run(0).fun)
    assert abs(optimizer.run(3).fun) < 1e-13 * first


@pytest.mark.parametrize("objective", [valley, rough])
@pytest.mark.parametrize("noisy", [False, True])
def test_a_longer_run_begins_as_a_shorter_one_does(objective, noisy):
    def points(evaluations):
        seen = []
        call = lambda x: seen.append(tuple(x)) or objective(x)  # noqa: E731
        minimize(call, BOX, evaluations=evaluations, seed=0, noisy=noisy)
        return seen

    assert points(700)[:333] == points(333)


@pytest.mark.parametrize("preset", ["recommended", "textbook", "clpso"])
def test_the_reported_cost_is_honest_under_noise(preset):
    settings = {"evaluations": 2000, "noisy": True, "preset": preset}
    runs = [minimize(with_noise(functions.sphere, s), BOX, seed=s, **settings) for s in range(5)]
    assert fmean(abs(run.fun - functions.sphere(run.x)) for run in runs) < 0.3
    assert median(functions.sphere(run.x) for run in runs) < 0.5
    assert all(run.nfev == 2000 and "mean of" in run.message for run in runs)


def test_noise_with_integers_gaps_a_constraint_and_maximizing():
    rng = Random(0)

    def gain(a, b):
        return nan if rng.random() < 0.1 else a + 2 * b + rng.gauss(0, 1)

    bounds, limit = {"a": Integer(0, 5), "b": Integer(0, 5)}, lambda a, b: a + b - 7
    result = maximize(gain, bounds, constraints=limit, evaluations=1500, noisy=True, seed=0)
    assert result.x == {"a": 2, "b": 5} and result.fun == pytest.approx(12, abs=0.5)


def test_a_lucky_sample_neither_meets_a_target_nor_comes_back_from_a_journal(tmp_path):
    settings = {"evaluations": 1500, "noisy": True, "target": -1.5, "journal": tmp_path / "j"}
    first = minimize(with_noise(functions.sphere, 0), BOX, seed=0, **settings)
    assert first.stop_reason == "evaluations"
    assert minimize(with_noise(functions.sphere, 1), BOX, **settings) == first


def test_patience_and_a_target_end_a_noisy_run():
    def run(**stopping):
        return minimize(with_noise(functions.sphere, 0), BOX, noisy=True, seed=0, **stopping)

    assert run(patience=20).stop_reason == "stall"
    assert run(target=1).stop_reason == "target" and run(target=1).fun <= 1


def test_too_few_samples_are_owned_up_to():
    result = minimize(with_noise(valley, 0), BOX, evaluations=10, noisy=True)
    assert "single samples" in result.message
    with pytest.raises(ValueError, match="no cache"):
        presets.recommended(Problem(valley, BOX), noisy=True, cache=True)
