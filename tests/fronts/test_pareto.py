import csv
import pickle
from collections import namedtuple
from concurrent.futures import ThreadPoolExecutor
from itertools import permutations, product
from math import hypot, inf, nan, sqrt
from operator import le
from random import Random

import numpy as np
import pandas as pd
import pytest
from helpers import NASTY, ROOT, Counted, Scripted, scene
from hypothesis import given, settings
from hypothesis import strategies as st

import swarmlab as s
from swarmlab import functions, pareto, presets
from swarmlab.fronts.archive import crowding_distances
from swarmlab.fronts.breeding import repeat_past_step
from swarmlab.fronts.seen_costs import SeenCosts
from swarmlab.fronts.smpso import polynomial_mutation

BOX = [(-3, 4)] * 2


def two_bowls(x):
    return x[0] ** 2 + x[1] ** 2, (x[0] - 2) ** 2 + x[1] ** 2


def undominated(rows, maximize):
    signed = [[-f if up else f for f, up in zip(row, maximize)] for row in rows]
    return not any(all(a <= b for a, b in zip(*pair)) for pair in permutations(signed, 2))


@st.composite
def cases(draw):
    kinds = [(-2, 3), (1, 1), s.Integer(-3, 3), s.Log(1e-3, 10), s.Choice([0.5, 2, -1])]
    bounds = draw(st.lists(st.sampled_from(kinds), min_size=1, max_size=3))
    centres = draw(st.lists(st.floats(-3, 3), min_size=2, max_size=4))
    hole, limit = draw(st.floats(0, 5)), draw(st.floats(-4, 4))

    def objective(x):
        return [nan if x[0] > hole else abs(x[i % len(x)] - c) for i, c in enumerate(centres)]

    options = {
        "maximize": [draw(st.booleans()) for _ in centres],
        "constraints": draw(st.sampled_from([[], [lambda x: sum(x) - limit]])),
        "preset": draw(st.sampled_from(list(presets.PARETO))),
        "particles": draw(st.integers(1, 8)),
        "front_size": draw(st.integers(1, 12)),
        "evaluations": draw(st.integers(1, 250)),
        "seed": draw(st.integers(0, 99)),
    }
    return objective, bounds, options


@given(cases())
def test_a_front_is_undominated_true_and_feasible_if_it_can_be(case):
    objective, bounds, options = case
    front = pareto(counted := Counted(objective), bounds, **options)
    assert len(counted.points) == front.evaluations <= options["evaluations"]
    assert len(front) <= options["front_size"] and undominated(front.costs, options["maximize"])
    assert all(list(costs) == objective(position) for position, costs in front)

    def allowed(x):
        return all(g(x) <= 0 for g in options["constraints"])

    defined = [x for x in counted.points if objective(x)[0] == objective(x)[0]]
    assert bool(front) == bool(defined)
    if any(map(allowed, defined)):
        assert front.feasible and all(map(allowed, front.positions))
    elif defined:
        assert not front.feasible and "No feasible point" in front.message


@pytest.mark.parametrize("test", [functions.zdt3, functions.dtlz2], ids=["curve", "surface"])
def test_no_point_of_the_run_dominates_a_member_of_a_full_front(test):
    counted = Counted(test)
    front = pareto(counted, test.bounds(4), evaluations=3000, front_size=10, seed=0)
    seen = np.array([test(x) for x in counted.points])
    assert len(front) == 10
    for costs in front.costs:
        assert not ((seen <= costs).all(axis=1) & (seen < costs).any(axis=1)).any()


@given(st.lists(st.tuples(st.integers(0, 9), st.integers(0, 9)), min_size=60), st.randoms())
def test_the_past_agrees_with_looking_at_every_point(pairs, rng):
    past, points = SeenCosts(), [(a, b, 18 - a - b + rng.randint(0, 2)) for a, b in pairs]
    for i, point in enumerate(points):
        beaten = any(p != point and all(map(le, p, point)) for p in points[:i])
        assert past.admit(((False, 0.0), point), []) != beaten


@settings(max_examples=25)
@given(cases(), st.integers(1, 200))
def test_serial_parallel_and_resumed_runs_agree(tmp_path_factory, case, cut):
    objective, bounds, options = case
    serial = pareto(objective, bounds, **options)
    with ThreadPoolExecutor(3) as pool:
        assert pareto(objective, bounds, executor=pool, **options) == serial
    counted, journal = Counted(objective, cut), tmp_path_factory.mktemp("run") / "journal"
    try:
        pareto(counted, bounds, journal=journal, **options)
    except KeyboardInterrupt as error:
        assert error.result.stop_reason == "interrupted" and error.result.evaluations == cut - 1
    assert pareto(counted, bounds, journal=journal, **options) == serial
    assert len(counted.points) == serial.evaluations


def test_workers_vectorized_and_told_runs_agree(capsys):
    options = {"evaluations": 300, "seed": 1}
    serial = pareto(two_bowls, BOX, progress=True, **options)
    assert "front of" in capsys.readouterr().err
    assert pareto(functions.zdt1, [(0, 1)] * 3, workers=2, **options).costs == (
        pareto(functions.zdt1, [(0, 1)] * 3, **options).costs
    )
    for many in (
        lambda xs: np.column_stack(two_bowls(xs.T)),
        lambda xs: two_bowls(xs.T),
        lambda xs: pd.DataFrame(dict(zip(["f2", "f1"], two_bowls(xs.T)[::-1]))),
    ):
        front = pareto(many, BOX, vectorized=True, objectives=["f1", "f2"], **options)
        assert np.allclose(front.costs, serial.costs)
    told = presets.recommended(s.ParetoProblem(None, BOX), seed=1)
    while told.iteration < 3:
        told.tell([two_bowls(x) for x in told.ask()])
    assert told.result.costs == pareto(two_bowls, BOX, iterations=3, seed=1).costs
    assert pickle.loads(pickle.dumps(serial)) == serial


@pytest.mark.parametrize(
    "wrap",
    [
        list,
        np.array,
        lambda f: np.array([f]),
        lambda f: {"b": f[1], "a": f[0], "unused": None},
        lambda f: pd.Series(f[::-1], ["b", "a"]),
        lambda f: namedtuple("Costs", "a b")(*f),
    ],
)
def test_costs_as_people_return_them(wrap):
    options = {"objectives": ["a", "b"], "evaluations": 100, "seed": 0}
    assert pareto(lambda x: wrap(two_bowls(x)), BOX, **options) == pareto(two_bowls, BOX, **options)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: s.minimize(two_bowls, BOX), "use swarmlab.pareto"),
        (lambda: pareto(sum, BOX), "one cost.*minimize"),
        (lambda: pareto(lambda x: {"a": 1, "b": 2}, BOX), r"objectives=\['a', 'b'\]"),
        (lambda: pareto(lambda x: (1, "2"), BOX), "real numbers"),
        (lambda: pareto(lambda x: [1] * (2 + (x[0] > 0)), BOX, seed=0), "same number everywhere"),
        (lambda: pareto(two_bowls, BOX, maximize=[True] * 3), "one entry for each"),
        (lambda: pareto(two_bowls, BOX, maximize="max"), "True or False"),
        (lambda: pareto(two_bowls, BOX, objectives="ab"), "different names"),
        (lambda: pareto(two_bowls, BOX, target=0), "single cost"),
        (lambda: pareto(two_bowls, BOX, noisy=True), "single cost"),
        (lambda: pareto(two_bowls, BOX, preset="textbook"), "smpso or recommended"),
        (lambda: s.minimize(sum, BOX, preset="smpso"), "use pareto"),
        (lambda: s.Optimizer(functions.zdt1.problem()).run(1), "ParetoOptimizer"),
        (lambda: s.compare({"a": "textbook"}, functions.zdt1), "'a' takes one objective"),
        (lambda: pareto(two_bowls, BOX, evaluations=9).best_cost, "compromise"),
        (lambda: pareto(two_bowls, BOX, evaluations=9).compromise([1]), "for each of"),
        (lambda: pareto(two_bowls, BOX, evaluations=9).igd(), "not known"),
        (lambda: pareto(lambda x: (inf, 1), BOX, evaluations=9).compromise(), "No finite cost"),
    ],
)
def test_mistakes_are_named(call, message):
    with pytest.raises((TypeError, ValueError, AttributeError), match=message):
        call()


def test_a_step_of_smpso_by_hand():
    # r1, r2 = 0.5, 0.25, and c1 = c2 = 2.25, so that phi = 4.5 and chi = 2 / (-2.5 - 1.5).
    forces = s.SpeedConstrained().forces(*scene(Scripted([0.5, 0.25, 0.75, 0.75])))
    assert forces == {
        "inertia": (-0.05, 0.05),
        "cognitive": (-1.125, 1.125),
        "social": (-1.125, -0.5625),
    }
    assert s.SpeedConstrained().forces(*scene())["inertia"] == (0.1, -0.1)  # phi = 4
    x = polynomial_mutation(
        s.Vector([0, 0]), s.Problem(None, [(-10, 10)] * 2), Scripted([0.1, 0.25, 0.9])
    )
    assert list(x) == pytest.approx([20 * ((0.5 + 0.5**22) ** (1 / 21) - 1), 0])
    assert crowding_distances([(0, 8), (1, 4), (3, 2), (4, 0)]) == [inf, 1.5, 1.25, inf]


@pytest.mark.parametrize("name", presets.PARETO)
def test_every_move_is_the_sum_of_its_forces_and_every_guide_a_member(name):
    history = s.History()
    pareto(two_bowls, BOX, preset=name, particles=12, iterations=6, observers=[history], seed=0)
    for t, i in product(range(1, 7), range(12)):
        move = history.move(i, t)
        assert (sum(move.forces.values(), move.origin) - move.position).norm() < 1e-12
        assert move.guide in history.front(t - 1).positions
        assert name == "recommended" or "mutation" not in move.forces or i % 6 == 0


@pytest.mark.parametrize(
    ("preset", "test", "evaluations", "most"),
    [
        ("smpso", functions.zdt4, 10_000, 0.005),
        ("recommended", functions.zdt4.shifted(), 20_000, 0.008),
        ("recommended", functions.tnk, 8000, 0.012),
    ],
)
def test_it_finds_the_true_front(preset, test, evaluations, most):
    assert pareto(test, test.bounds(), preset=preset, evaluations=evaluations, seed=1).igd() < most


@pytest.mark.parametrize("plain", functions.TRADEOFFS.values(), ids=functions.TRADEOFFS)
def test_each_problem_knows_its_front(plain):
    import moocore

    for test in (plain, plain.shifted()):
        assert undominated(test.front(40), [False] * 3) and 30 < len(test.front(40)) <= 40
        if not test.constraints:
            along = product(
                np.linspace(0, 1, 3000 if test.objectives == 2 else 60), repeat=test.objectives - 1
            )
            rest = [0.5 * (test.objectives == 3)] * (test.dimensions - test.objectives + 1)
            assert all(low <= rest[0] <= high for low, high in test.bounds()[2:])
            reached = moocore.filter_dominated(np.array([test([*x, *rest]) for x in along]))
            assert moocore.igd(reached, np.array(test.front())) < 0.012


def test_indicators_and_the_compromise_by_hand():
    table = {"a": (0, 1), "b": (1, 4), "c": (4, 5), "poor": (2, 3)}
    front = pareto(lambda k: table[k], {"k": s.Choice(list(table))}, maximize=[False, True])
    assert front.stop_reason == "exhausted" and front.costs == [(0, 1), (1, 4), (4, 5)]
    assert front.hypervolume([5, 0]) == 1 * 1 + 3 * 4 + 1 * 5
    assert front.igd([(0, 2), (4, 5)]) == 0.5
    assert front.compromise() == ({"k": "b"}, (1, 4))
    assert [front.compromise(w).position["k"] for w in ([1, 0], [1, 9])] == ["a", "c"]


def test_equalities_wide_boxes_orderings_and_first_guesses():
    ball = pareto(
        lambda x: x[:2], [(-2, 2)] * 3, equalities=lambda x: x @ x - 1, evaluations=5000, seed=0
    )
    assert ball.feasible and ball.hypervolume([0, 0]) > 0.76  # of pi / 4
    wide = pareto(two_bowls, [(-1e6, 2e6)] * 2, evaluations=5000, seed=0)
    assert max(sqrt(a) + sqrt(b) for a, b in wide.costs) < 2.1

    def lateness(order):
        return [sum(abs(i - job) for i, job in enumerate(way)) for way in (order, order[::-1])]

    jobs = pareto(lateness, {"order": s.Permutation(range(8))}, evaluations=3000, seed=0)
    assert jobs.positions[0] == {"order": tuple(range(8))} and jobs.costs[-1][1] == 0
    assert (0, 0) in pareto(two_bowls, BOX, x0=[0, 0], evaluations=50).positions


def test_patience_skipping_and_reading_the_result_meanwhile():
    assert pareto(lambda x: (1, 1), BOX, patience=3).stop_reason == "stall"
    front = pareto(
        lambda x: (sqrt(x[0]), hypot(*x - 1)), BOX, errors="skip", evaluations=300, seed=0
    )
    assert "math domain error" in front.message or "nonnegative" in front.message
    options = {"evaluations": 700, "seed": 0, "front_size": 9}
    watched = pareto(two_bowls, BOX, observers=[lambda o: o.result], **options)
    assert watched == pareto(two_bowls, BOX, **options)


def test_patience_ends_a_continuous_front_once_it_has_settled():
    front = pareto(two_bowls, BOX, patience=5, evaluations=20_000, seed=0)
    assert front.stop_reason == "stall" and "the front stopped" in front.message
    assert max(abs(sqrt(a) + sqrt(b) - 2) for a, b in front.costs) < 0.1


def test_a_journal_never_mixes_objectives(tmp_path):
    def costs(x):
        return {"mass": x[0], "price": -x[0], "waste": x[1]}

    for first, other in (
        ((costs, ["mass", "price"]), (costs, ["price", "mass"])),
        ((two_bowls, ()), (lambda x: (*two_bowls(x), x[0]), ())),
    ):
        journal = tmp_path / f"{len(first[1])}.jsonl"
        pareto(first[0], BOX, objectives=first[1], evaluations=50, journal=journal)
        before = journal.read_text()
        with pytest.raises(ValueError, match=r"new (file|journal)"):
            pareto(other[0], BOX, objectives=other[1], evaluations=100, journal=journal)
        assert journal.read_text() == before


def test_a_variable_may_be_called_positions():
    guess, box = pd.Series({"b": 2.0, "positions": 1.0}), {"positions": (0, 5), "b": (0, 5)}
    result = s.minimize(
        lambda positions, b: abs(positions - 1) + abs(b - 2), box, x0=guess, evaluations=20
    )
    assert result.best_cost == 0


def test_labels_are_matched_by_name():
    options = {"evaluations": 300, "seed": 0}
    front = pareto(two_bowls, BOX, objectives=["a", "b"], **options)
    swapped = pareto(lambda x: two_bowls(x)[::-1], BOX, objectives=["b", "a"], x0=front, **options)
    assert front.compromise(pd.Series({"b": 1, "a": 0})) == front[-1]
    assert front.hypervolume({"b": 9, "a": 5}) == front.hypervolume([5, 9])
    assert front.igd(swapped) == front.igd([costs[::-1] for costs in swapped.costs])
    with pytest.raises(ValueError, match=r"needs \['a', 'b'\]"):
        front.compromise({"a": 1, "c": 2})
    with pytest.raises(ValueError, match="different objectives"):
        s.plot.pareto({"one": front, "other": swapped})


@pytest.mark.parametrize("seed", [0, 5])
def test_a_front_along_an_equality_reaches_its_ends(seed):
    gains, risks = [0.03, 0.06, 0.1, 0.14], [0.02, 0.1, 0.2, 0.35]
    options = {"maximize": [True, False], "equalities": lambda w: sum(w) - 1, "seed": seed}
    front = pareto(lambda w: (w @ gains, (w * risks).norm()), [(0, 1)] * 4, **options)
    assert front.costs[0][0] == pytest.approx(0.14, abs=1e-3)


def test_the_front_as_csv(tmp_path):
    bounds = {"mass": (0, 1), "wood": s.Choice([NASTY, "frêne"])}
    front = pareto(
        lambda mass, wood: (mass, len(wood) - mass),
        bounds,
        objectives=["mass", NASTY],
        iterations=2,
    )
    front.to_csv(tmp_path / "front.csv")
    header, *rows = csv.reader((tmp_path / "front.csv").read_text("utf-8-sig").splitlines())
    assert header == ["mass", "wood", "mass_", f"'{NASTY}"]
    assert [(row[1], float(row[3])) for row in rows] == [("frêne", c[1]) for c in front.costs]


def test_a_history_keeps_the_front(tmp_path):
    history, problem = s.History(), functions.tnk.problem(objectives=["a", "b"])
    front = presets.recommended(problem, observers=[history], seed=0).run(4)
    history.save(tmp_path / "run.json")
    loaded = s.History.load(tmp_path / "run.json")
    assert loaded.front() == front and loaded.front().igd() == front.igd()
    assert loaded[2].trials == history[2].trials and loaded[2].particles == history[2].particles
    loaded.to_csv(tmp_path / "run.csv")
    table = pd.read_csv(tmp_path / "run.csv")
    assert list(table.columns[:7]) == [
        "iteration",
        "particle",
        "a",
        "b",
        "violation",
        "best_a",
        "best_b",
    ]
    assert np.allclose(table.a, table.x)


def test_the_files_of_this_release_open(tmp_path):
    stored = s.History.load(ROOT / "tests/data/history-v3.json").front()
    journal = tmp_path / "run.jsonl"
    journal.write_bytes((ROOT / "tests/data/journal-v2.jsonl").read_bytes())
    options = {"preset": "smpso", "particles": 3, "iterations": 2, "journal": journal}
    counted = Counted(two_bowls)
    assert pareto(counted, BOX, **options) == stored and not counted.points
    with pytest.raises(ValueError, match="several objectives"):
        s.minimize(sum, BOX, journal=journal)


def test_a_retraced_step_is_the_same_share_of_any_range():
    problem, rng = s.Problem(sum, [(0, 1), (0, 1000)]), Random(0)
    x, ancestor = s.Vector([0.5, 500]), s.Vector([0.25, 500])
    children = {tuple(repeat_past_step(x, ancestor, problem, rng)) for _ in range(200)}
    assert children == {(0.5, 500), (0.25, 500), (0.75, 500), (0.5, 250), (0.5, 750)}


@pytest.mark.parametrize("seed", range(1, 4))
def test_the_default_leaves_the_local_fronts_of_dtlz1(seed):
    front = pareto(functions.dtlz1, functions.dtlz1.bounds(), evaluations=25_000, seed=seed)
    assert min(map(sum, front.costs)) < 0.55  # 0.5 on the true front, and 1 on the next
