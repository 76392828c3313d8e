"""`find_optima` lists each optimum once, and nothing else."""

from math import cos, floor, pi

import pytest

import swarmlab as s
from swarmlab import functions

BOX = [(-5, 5)] * 2


def two_wells(x):
    return (x[0] ** 2 - 4) ** 2 + x[0] + x[1] ** 2


def sharp_ridge(x):
    u = 0.8 * x[0] + 0.6 * x[1]
    v = 0.8 * x[1] - 0.6 * x[0]
    return 10 * abs(v) + abs(abs(u) - 2)


def disk(x):
    return x @ x - 1


@pytest.mark.parametrize(
    ("objective", "bounds", "settings", "expected"),
    [
        (functions.himmelblau, BOX, {}, [(-3.8, -3.3), (-2.8, 3.1), (3, 2), (3.6, -1.8)]),
        (functions.rosenbrock, BOX, {}, [(1, 1)]),
        (sharp_ridge, BOX, {}, [(-1.6, -1.2), (1.6, 1.2)]),
        (lambda x: x[0] ** 2 + x[1], BOX, {"maximize": True}, [(-5, 5), (5, 5)]),
        (lambda x: -(x[0] ** 2), BOX, {"constraints": disk}, [(-1, 0), (1, 0)]),
        (lambda x: -(x[0] ** 2), BOX, {"equalities": disk}, [(-1, 0), (1, 0)]),
        (lambda x: abs(abs(x[0]) - 7) + abs(x[1]), [s.Integer(-9, 9)] * 2, {}, [(-7, 0), (7, 0)]),
    ],
)
def test_it_finds_each_optimum_once(objective, bounds, settings, expected):
    optima = s.find_optima(objective, bounds, evaluations=5000, seed=1, **settings)
    assert sorted(tuple(round(x, 1) for x in point) for point in optima.positions) == expected
    assert optima.costs == sorted(optima.costs, reverse="maximize" in settings)
    assert optima.success and optima.evaluations == 5000


def test_a_flat_region_is_one_optimum_and_a_step_is_none():
    optima = s.find_optima(lambda x: floor(abs(abs(x[0]) - 2)), [(-5, 5)], evaluations=2000, seed=0)
    assert optima.costs == [0, 0] and not optima.notes


def test_it_says_when_the_budget_was_too_small():
    def waves(x):
        return cos(2 * pi * x[0]) + cos(2 * pi * x[1])

    assert "still finding new" in s.find_optima(waves, BOX, evaluations=3000, seed=0).message
    early = s.find_optima(two_wells, BOX, evaluations=60, seed=0)
    assert not early.success and "before any optimum" in early.message
    assert "is not listed" in early.message


def test_it_can_be_recorded_and_resumed(tmp_path):
    def objective(x):
        return s.Evaluation(two_wells(x), double=2 * x[0])

    history = s.History()
    settings = {"evaluations": 2000, "seed": 0, "journal": tmp_path / "run.jsonl"}
    optima = s.find_optima(objective, BOX, observers=[history], **settings)
    assert optima.outputs == [{"double": 2 * optimum.position[0]} for optimum in optima]
    assert len(optima) == 2 and len(history.evaluated()) == 2000
    assert s.find_optima(lambda x: 1 / 0, BOX, **settings) == optima


def test_an_error_keeps_the_optima_so_far():
    def stop(optimizer):
        if optimizer.evaluations > 1500:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt) as caught:
        s.find_optima(two_wells, BOX, observers=[stop], seed=0)
    assert len(caught.value.result) == 2


@pytest.mark.parametrize(
    ("bounds", "settings", "advice"),
    [
        ([s.Choice(["a", "b"])], {}, "once for each choice"),
        (BOX, {"noisy": True}, "cannot tell noise"),
    ],
)
def test_what_cannot_work_says_why(bounds, settings, advice):
    with pytest.raises(ValueError, match=advice):
        s.find_optima(two_wells, bounds, **settings)
