from math import exp, nan, pi
from statistics import median

import numpy as np
import pytest
from helpers import Counted, bowl, sphere

from swarmlab import History, Integer, Optimizer, functions, maximize, minimize

BOX = [(-10, 10)] * 2


def test_defaults_and_maximize():
    result = maximize(lambda x, top: 5 - (x[0] - top) ** 2, [(-10, 10)], args=(2,), seed=0)
    assert (result.evaluations, result.success) == (10_000, True)
    assert [result.fun, *result.x] == pytest.approx([5, 2])


def test_target_first_guess_and_other_presets():
    assert minimize(sphere, BOX, x0=[0, 0], target=0).nit == 0
    assert minimize(sphere, BOX, preset="textbook", iterations=3, seed=1) == Optimizer(
        bowl(), seed=1
    ).run(3)
    with pytest.raises(TypeError, match="Did you mean 'constraints'"):
        minimize(sphere, BOX, constraint=[])


def test_progress_goes_to_standard_error(capsys):
    minimize(sphere, BOX, evaluations=200, progress=True)
    printed = capsys.readouterr()
    assert "200/200" in printed.err and not printed.out


@pytest.mark.parametrize("error", [KeyboardInterrupt, ZeroDivisionError])
def test_the_best_so_far_rides_on_the_exception(error):
    calls, history = Counted(fail_at=17, error=error), History()
    with pytest.raises(error) as caught:
        minimize(calls, BOX, observers=[history])
    assert caught.value.result.best_cost == min(map(sphere, calls.points))
    assert "best so far" in caught.value.__notes__[-1] and len(history) == 1


def test_an_inequality():
    result = minimize(
        lambda x: (x[0] - 2) ** 2 + (x[1] - 1) ** 2,
        BOX,
        constraints=[lambda x: x[0] - x[1]],
        seed=0,
    )
    assert [result.fun, *result.x] == pytest.approx([0.5, 1.5, 1.5], abs=1e-5)


@pytest.mark.parametrize("preset", ["recommended", "textbook", "informants", "fully_informed"])
@pytest.mark.parametrize("seed", range(3))
def test_an_equality(preset, seed):
    result = minimize(sphere, BOX, equalities=[lambda x: sum(x) - 2], preset=preset, seed=seed)
    assert result.feasible and abs(sum(result.x) - 2) <= 1e-4
    assert result.x == pytest.approx([1, 1], abs=0.02)


def test_an_impossible_constraint_gives_the_least_violation():
    result = minimize(sphere, BOX, constraints=[lambda x: 11 - x[0]], evaluations=1000, seed=0)
    assert (result.feasible, result.success, result.x[0]) == (
        False,
        False,
        pytest.approx(10, abs=1e-12),
    )
    assert "least violation" in result.message


def test_the_pressure_vessel():
    def cost(x):
        s, h, r, length = 0.0625 * x[0], 0.0625 * x[1], x[2], x[3]
        return 0.6224 * s * r * length + 1.7781 * h * r**2 + s**2 * (3.1661 * length + 19.84 * r)

    def limits(x):
        volume = pi * x[2] ** 2 * (x[3] + 4 / 3 * x[2])
        return 0.0193 * x[2] - 0.0625 * x[0], 0.00954 * x[2] - 0.0625 * x[1], 1_296_000 - volume

    bounds = [Integer(1, 99)] * 2 + [(10, 200)] * 2
    runs = [
        minimize(cost, bounds, constraints=limits, evaluations=30_000, target=6180, seed=s)
        for s in range(5)
    ]
    assert all(run.feasible for run in runs) and median(run.fun for run in runs) < 1.02 * 6059.714


def test_parameters_of_very_different_scales():
    def misfit(x):
        return sum(
            (x[0] * exp(-x[1] * t) - 2e6 * exp(-3e-5 * t)) ** 2 for t in range(0, 10**5, 10**4)
        )

    result = minimize(misfit, [(0, 1e8), (0, 1e-2)], evaluations=3000, seed=0)
    assert result.x == pytest.approx([2e6, 3e-5], rel=1e-6)


@pytest.mark.parametrize(
    "function",
    [functions.rosenbrock.rotated(), functions.rastrigin.shifted()],
    ids=["slanted", "separable"],
)
def test_it_solves_what_the_textbook_cannot(function):
    def cost(preset):
        settings = {"evaluations": 3000, "target": 1e-8, "preset": preset}
        runs = [minimize(function, function.bounds(6), seed=s, **settings) for s in range(3)]
        return median(run.fun for run in runs)

    assert cost("recommended") < 1e-8 and cost("textbook") > 0.1


@pytest.mark.parametrize(
    ("objective", "best"),
    [
        (lambda x: nan if x[0] < 1 else sphere(x), 1),
        (lambda x: x[0] + x[1], -20),
        (lambda x: 7, 7),
        (lambda x: 1e300 * (1 + sphere(x)), 1e300),
        (lambda x: 1e-300 * (1 + sphere(x)), 1e-300),
        (lambda x: abs(x[0] - 1) + round(abs(x[1])) + 1, 1),
    ],
)
def test_awkward_landscapes(objective, best):
    assert minimize(objective, BOX, evaluations=4000, seed=0).fun == pytest.approx(
        best, rel=1e-3, abs=0
    )


def test_vectorized_gets_the_whole_swarm_and_the_same_result():
    arrays = Counted(lambda xs: xs[:, 0] ** 2 + xs[:, 1] ** 2)
    result = Optimizer(bowl(objective=arrays, vectorized=True), seed=0).run(5)
    assert [xs.shape for xs in arrays.points] == [(40, 2)] * 6
    assert result == Optimizer(bowl(), seed=0).run(5)
    named = minimize(
        lambda a, n: a**2 + np.abs(n - 2),
        {"a": (-1, 1), "n": Integer(0, 5)},
        vectorized=True,
        iterations=20,
        seed=0,
    )
    assert named.x["n"] == 2
    with pytest.raises(ValueError, match="axis=1"):
        minimize(lambda xs: np.sum(xs**2), BOX, vectorized=True)


@pytest.mark.parametrize("seed", range(4))
def test_a_cost_that_falls_steeply_outside_the_constraints_does_not_lead_the_search_away(seed):
    def energy(radius, width, rpm):  # Of a flywheel, in kJ.
        return 7.8 * pi / 4 * radius**4 * width * (rpm * pi / 30) ** 2

    def limits(radius, width, rpm):
        mass = 7800 * pi * radius**2 * width
        stress = 3.3 / 8 * 7800 * (rpm * pi / 30 * radius) ** 2 / 1e6
        return [mass - 70, stress - 250]

    bounds = {"radius": (0.1, 0.5), "width": (0.02, 0.15), "rpm": (1000, 12000)}
    result = maximize(energy, bounds, constraints=limits, evaluations=600, seed=seed)
    assert result.best_cost == pytest.approx(1359.75, abs=0.01)
