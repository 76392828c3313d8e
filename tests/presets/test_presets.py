from math import floor
from random import Random

import pytest
import transcriptions
from helpers import bowl, sphere

import swarmlab as s
from swarmlab import functions, presets


@pytest.mark.parametrize(
    ("objective", "start", "bounds", "size", "iterations", "seed", "cost", "position"),
    [
        (
            sphere,
            (5, 5),
            [(-10, 10)] * 2,
            15,
            29,
            0,
            1.669719105706268e-05,
            (0.003925879298398476, 0.0011334296588094775),
        ),
        (
            sphere,
            (5, 5),
            [(-10, 10)] * 2,
            15,
            29,
            1,
            7.957251470268285e-07,
            (1.3912984670524627e-05, 0.0008919257681468712),
        ),
        (
            functions.rosenbrock,
            (-1, 2),
            [(-2, 2), (-1, 3)],
            10,
            19,
            2,
            2.8903251398828247,
            (-0.6628283770185837, 0.40393991384629907),
        ),
        (
            sphere,
            (4, 4, 4),
            [(1, 5), (-5, 5), (-5, 5)],
            8,
            11,
            3,
            11.955508650049605,
            (1.1387546042837313, 0.46661768273454396, 3.2312558765024555),
        ),
    ],
)
def test_tutorial_gives_the_published_programs_numbers(
    objective, start, bounds, size, iterations, seed, cost, position
):
    problem = s.Problem(objective, bounds)
    result = presets.tutorial(problem, start=start, particles=size, seed=seed).run(iterations)
    assert [result.best_cost, *result.best_position] == pytest.approx(
        [cost, *position], rel=1e-9, abs=0
    )


def terraces(x):
    return floor(sphere(x) / 4)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("name", "objective", "settings"),
    [
        *(
            (name, functions.rastrigin, {})
            for name in ("tutorial", "classic", "asynchronous", "craziness", "informants")
        ),
        *((name, terraces, {}) for name in ("tutorial", "classic")),
        ("craziness", functions.rastrigin, {"redraw": True}),
        ("informants", functions.rastrigin, {"delta": 0.5, "epsilon": 0.7}),
    ],
)
def test_a_preset_follows_its_equations(name, objective, settings, seed):
    positions, best = getattr(transcriptions, name)(
        Random(seed), objective, -10, 10, 3, 8, 20, **settings
    )
    optimizer = presets.get(name)(bowl(3, objective), particles=8, seed=seed, **settings)
    assert optimizer.run(20).best_cost == pytest.approx(best, rel=1e-7)
    for particle, position in zip(optimizer.swarm, positions, strict=True):
        assert particle.position == pytest.approx(position, abs=1e-7)


@pytest.mark.parametrize("name", [name for name in presets.ALL if name != "binary"])
def test_every_preset_descends_and_takes_constraints_and_integers(name):
    problem = s.Problem(
        lambda n, y: (n - 2.6) ** 2 + y**2,
        {"n": s.Integer(-9, 9), "y": (-9, 9)},
        constraints=lambda n, y: 1 - y,
    )
    result = presets.get(name)(problem, seed=0).run(evaluations=4000)
    assert result.feasible and type(result.x["n"]) is int and result.best_cost < 1.7


def test_overrides_reach_their_owners():
    optimizer = presets.classic(
        bowl(), c1=1.5, vmax=[1, 2], topology=s.Ring(), iterations=4, particles=5
    )
    assert (optimizer.rule, optimizer.topology) == (s.Inertia(1, 1.5, 2), s.Ring())
    assert (optimizer.modifiers, optimizer.run().evaluations) == ([s.SpeedLimit([1, 2])], 25)
    assert presets.recommended(bowl(), w=0.5).rule.rule.w == 0.5
    assert presets.informants(bowl(3)).stopping.evaluations == 60_000
    assert [presets.spso2007(bowl(d)).particles for d in (1, 2, 30)] == [12, 12, 20]


def test_time_varying_coefficients_cross_over():
    rule = presets.time_varying(bowl()).rule
    assert (rule.c1, rule.c2) == (s.Linear(2.5, 0.5), s.Linear(0.5, 2.5))


def test_binary_finds_a_bit_pattern():
    wanted = [1, 0, 0, 1, 1, 0, 1, 0, 1, 1, 0, 0]
    problem = s.Problem(lambda x: sum(abs(x - wanted)), [s.Integer(0, 1)] * 12)
    optimizer = presets.binary(problem, seed=0)
    assert optimizer.run(40).best_position == wanted
    assert {a for particle in optimizer.swarm for a in particle.position} == {0, 1}
    with pytest.raises(ValueError, match=r"Integer\(0, 1\)"):
        presets.binary(bowl())


@pytest.mark.parametrize("function", [functions.rastrigin, functions.schwefel])
def test_comprehensive_learning_beats_inertia_as_in_liang_2006(function):
    def total(preset, target=None, **overrides):
        runs = (
            preset(function.problem(10), particles=10, seed=seed, **overrides) for seed in range(3)
        )
        return sum(run.run(evaluations=12_000, target=target).best_cost for run in runs)

    falling = total(
        presets.asynchronous, rule=s.Inertia(s.Linear(0.9, 0.4), 2, 2), vmax=function.high
    )
    limit = min(falling, total(presets.constriction)) / 2
    assert total(presets.clpso, target=limit / 3) < limit  # Each of the three runs has its share.
