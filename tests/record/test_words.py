"""`explain` and `diagnose`."""

from math import nan

import pytest
from helpers import bowl, record

import swarmlab as s
from swarmlab import functions, presets


def test_explain_shows_the_actual_numbers():
    history = record()
    move, text = history.move(12, 15), history.explain(12, 15)
    r1, r2 = move.draws
    assert f"w v = 0.5 * {move.velocity:.4g}" in text
    assert f"c1 r1 (p - x) = 1 * {r1:.4g} * {move.personal_best - move.origin:.4g}" in text
    assert f"c2 r2 (g - x) = 2 * {r2:.4g} * {move.guide - move.origin:.4g}" in text
    assert all(f"{vector:.4g}" in text for vector in move.forces.values())
    printed = text.rpartition("x + move = ")[2].strip("()").split(",")
    assert list(map(float, printed)) == pytest.approx(move.position, rel=1e-3)


@pytest.mark.parametrize(("dimensions", "per_coordinate"), [(1, True), (2, False)])
def test_explain_finds_the_right_draw_when_several_would_fit(dimensions, per_coordinate):
    history = record(bowl(dimensions), per_coordinate=per_coordinate)
    lines = [
        line for i in range(15) for t in range(1, 9) for line in history.explain(i, t).splitlines()
    ]
    assert all(
        "c2 r2 (g - x) = 2 *" in line or "is 0" in line
        for line in lines
        if line.startswith("social")
    )


def test_explain_claims_no_equation_that_the_rule_did_not_follow():
    class Odd(s.VelocityRule):
        def forces(self, particle, context):
            (r,) = context.random_vectors(1)
            return {
                "inertia": particle.velocity + 1,
                "tug": 0.25 * r * (context.guide - particle.position),
            }

    text = record(rule=Odd()).explain(0, 1)
    assert "= w v" not in text and "c r1 (g - x) = 0.25 *" in text
    with pytest.raises(ValueError, match="iteration 0"):
        record().explain(0, 0)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("kind", "knob", "problem", "iterations", "overrides"),
    [
        (
            "collapsed",
            "raise w",
            functions.rastrigin.problem(10),
            200,
            {"w": 0.2, "c1": 0.5, "c2": 1},
        ),
        ("improving", "more iterations", bowl(30), 25, {}),
        ("exploding", "Lower w", bowl(), 60, {"w": 1.3}),
        ("exploding", "Lower w", bowl(), 60, {"w": 0.9, "c1": 4, "c2": 4, "walls": s.LetFly()}),
        ("wall", "widen the bounds", bowl(objective=sum), 40, {}),
        ("speed limit", "Raise vmax", bowl(), 40, {"modifiers": [s.SpeedLimit(0.01)]}),
        ("dominated", "Lower c2", bowl(), 30, {"w": 0.02, "c1": 0.02}),
        ("dominated", "Lower w", bowl(), 30, {"w": 0.9, "c1": 0.002, "c2": 0.002}),
        ("infeasible", "constraints", bowl(constraints=lambda x: 1), 5, {}),
        ("undefined", "Check the objective", bowl(objective=lambda x: nan), 5, {}),
    ],
)
def test_each_verdict_on_a_run_made_to_show_it(kind, knob, problem, iterations, overrides, seed):
    history = record(problem, iterations, presets.textbook, seed=seed, particles=20, **overrides)
    (finding,) = (finding for finding in history.diagnose() if finding.kind == kind)
    assert knob in finding and any(letter.isdigit() for letter in finding)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    ("preset", "problem", "iterations"),
    [
        (presets.tutorial, bowl(), 30),
        (presets.textbook, bowl(), 60),
        (presets.textbook, bowl(5), 200),
        (presets.tutorial, bowl(objective=lambda x: (x - 1) @ (x - 1)), 400),
        (presets.textbook, functions.rastrigin.problem(), 400),
        (presets.recommended, functions.rosenbrock.problem(), 200),
    ],
)
def test_a_healthy_run_gets_no_verdict(preset, problem, iterations, seed):
    assert record(problem, iterations, preset, seed=seed).diagnose() == []


@pytest.mark.parametrize("problem", [bowl(30), bowl(constraints=lambda x: 1)])
def test_the_advice_names_the_limit_that_ended_the_run(problem):
    history = s.History()
    presets.textbook(problem, particles=20, observers=[history], seed=0).run(evaluations=500)
    advice = " ".join(history.diagnose())
    assert "more evaluations" in advice and "iteration" not in advice
