"""`batch=` keeps parallel workers busy, and integers with many values have slopes."""

from concurrent.futures import ThreadPoolExecutor
from math import ceil

import pytest

import swarmlab as s
from swarmlab import functions

BOX = [(-5, 5)] * 4
ROSENBROCK = functions.rosenbrock


@pytest.mark.parametrize("batch", [3, 8, 32])
@pytest.mark.parametrize(
    ("solve", "objective", "settings"),
    [
        (s.minimize, ROSENBROCK, {}),
        (s.minimize, lambda x: round(ROSENBROCK(x)), {}),
        (s.minimize, ROSENBROCK, {"constraints": lambda x: x[0]}),
        (s.minimize, ROSENBROCK, {"noisy": True}),
        (s.pareto, lambda x: (x[0] ** 2, (x[1] - x[0]) ** 2 - x[0]), {}),
    ],
)
def test_every_batch_is_full(solve, objective, settings, batch):
    sizes = []

    def vectorized(points):
        sizes.append(len(points))
        return [objective(s.Vector(x)) for x in points]

    solve(vectorized, BOX, vectorized=True, batch=batch, evaluations=960, seed=0, **settings)
    assert sum(ceil(size / batch) for size in sizes) == 960 / batch


def test_the_result_does_not_depend_on_the_workers():
    def solve(**settings):
        return s.minimize(ROSENBROCK, BOX, evaluations=640, seed=0, **settings)

    with ThreadPoolExecutor(3) as few, ThreadPoolExecutor(8) as many:
        assert solve(batch=8) == solve(batch=8, executor=few) == solve(batch=8, executor=many)
        assert "pass batch=8" in solve(executor=many).message
    assert solve(batch=1) == solve() != solve(batch=8)


def test_a_batch_needs_fewer_rounds_and_says_who_proposed_each_point():
    history = s.History()
    result = s.minimize(ROSENBROCK, BOX, batch=16, target=1e-8, observers=[history], seed=0)
    assert result.stop_reason == "target" and result.evaluations / 16 < 130
    proposers = [row["proposed_by"] for row in history.evaluated()]
    assert proposers[16:32] == ["test of smoothness"] * 4 + ["differential evolution"] * 12
    assert proposers[32:48] == ["quasi-Newton search"] * 4 + ["differential evolution"] * 12


def test_a_bad_batch_is_refused():
    with pytest.raises(ValueError, match="batch"):
        s.minimize(ROSENBROCK, BOX, batch=0)
    with pytest.raises(TypeError, match="Only the preset 'recommended'"):
        s.minimize(ROSENBROCK, BOX, batch=8, preset="textbook")


@pytest.mark.parametrize("integers", [[4], [0], [1, 3], [0, 1, 2, 3, 4]])
def test_an_integer_with_many_values_is_searched_like_a_real(integers):
    def cost(values):
        x = [value / 100 if i in integers else value for i, value in enumerate(values)]
        return sum((i + 1) * (x[i] - 0.73) ** 2 for i in range(5)) + 20 * (x[0] - x[1]) ** 2

    bounds = [s.Integer(0, 500) if i in integers else (0, 5) for i in range(5)]
    costs = sorted(s.minimize(cost, bounds, evaluations=100, seed=seed).fun for seed in range(5))
    assert costs[2] < 0.01 and costs[-1] < 0.03
