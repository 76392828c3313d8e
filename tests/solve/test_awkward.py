"""Walls, and models that are undefined, fragile, slow or bound by equalities."""

import time
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from math import hypot, inf, log, log10, nan, sqrt

import pytest
from helpers import Counted, bowl, record, sphere

from swarmlab import History, Integer, Optimizer, Reflect, Vector, maximize, minimize, plot

BOX = [(-5, 5)] * 2


def near(x):
    return (x[0] - 1) ** 2 + (x[1] - 2) ** 2


def valley(x):
    return log(1 + abs(10 * (x[1] - x[0] ** 2))) ** 2 + (1 - x[0]) ** 2


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("objective", "bounds", "settings", "best"),
    [
        (near, [(0, 1e6)] * 2, {}, 0),
        (near, [(0, 1e100)] * 2, {}, 0),
        (near, [(0, 1e30), (-1e9, 10)], {}, 0),
        (valley, [(0, 1e30)] * 2, {}, 0),
        (near, [Integer(0, 10**9)] * 2, {}, 0),
        (near, [Integer(0, 10**6), (0, 1e6)], {"constraints": lambda x: sum(x) - 2}, 1),
        (near, [(0, 1e12)] * 2, {"constraints": lambda x: sum(x) - 2}, 0.5),
        (lambda x: (log10(x[0]) + 12) ** 2 + x[1] ** 2, [(0, 1), (-1, 2)], {}, 0),
        (lambda x: x[0] + 1 / x[0], [(0, 10)], {}, 2),
        (lambda x: x[0] + (x[1] - 3) ** 2 + sqrt(x[2]) - x[3], [(0, 10)] * 4, {}, -10),
    ],
)
def test_an_optimum_near_a_wall_or_on_one(objective, bounds, settings, best, seed):
    calls = Counted(objective)
    result = minimize(calls, bounds, target=best + 1e-8, seed=seed, **settings)
    assert (result.stop_reason, result.notes) == ("target", ())
    reals = [d for d, pair in enumerate(bounds) if type(pair) is tuple]
    assert all(bounds[d][0] < x[d] < bounds[d][1] for x in calls.points for d in reals)


def test_the_textbook_says_when_it_ends_on_a_wall():
    problem, history = bowl(10, lambda x: sum((x - 7) ** 2)), History()
    result = Optimizer(problem, seed=0, observers=[history]).run(200)
    (note,) = result.notes
    stuck = [f"x{d + 1}" for d, x in enumerate(result.x) if x == 10]
    assert stuck and f"in {', '.join(stuck)}." in note and "walls=Reflect()" in note
    assert note in repr(result) and note in result.message and note in history.diagnose()
    assert Optimizer(problem, seed=0, walls=Reflect()).run(200).notes == ()


def falls(x):
    return x[:-1] - x[1:]


def rising(x):
    return sum((a - i / 8) ** 2 for i, a in enumerate(x)) if max(falls(x)) <= 0 else nan


@pytest.mark.parametrize("preset", ["recommended", "textbook"])
@pytest.mark.parametrize("skip", [False, True])
def test_the_violation_guides_where_the_cost_is_nan(preset, skip):
    calls, settings = Counted(rising), {"constraints": falls, "skip_infeasible": skip}
    for seed in range(3):
        result = minimize(
            calls, [(0, 1)] * 8, preset=preset, evaluations=1500, seed=seed, **settings
        )
        assert result.success
    assert len(calls.points) == 4500
    assert all(max(falls(x)) <= 0 for x in calls.points) == skip


def test_skip_infeasible_holds_in_every_way_of_running():
    def cost(x):
        assert x[0] >= 1
        return sphere(x)

    def make(objective=cost, vectorized=False, **settings):
        limits = {"constraints": lambda x: 1 - x[0], "skip_infeasible": True}
        return Optimizer(bowl(2, objective, vectorized=vectorized, **limits), seed=0, **settings)

    expected = make().run(9)
    assert make(lambda xs: list(map(cost, xs)), vectorized=True).run(9) == expected
    with ThreadPoolExecutor(2) as pool:
        assert make(executor=pool).run(9) == expected
    told = make(None)
    while told.iteration < 9:
        told.tell(list(map(cost, told.ask())))
    assert told.run(0) == expected


def test_a_plot_skips_what_the_run_skips():
    calls = Counted()
    plot.trajectories(record(bowl(2, calls, constraints=lambda x: 1 - x[0], skip_infeasible=True)))
    assert len(calls.points) > 5000 and min(x[0] for x in calls.points) >= 1


def test_when_all_is_skipped_the_run_ends_and_says_so():
    result = minimize(None, BOX, constraints=lambda x: 9 - x[0], skip_infeasible=True, particles=3)
    assert (result.nfev, result.success) == (0, False) and "No feasible point" in result.message


def fragile(x):
    return sqrt(x[0]) + near(x)


@pytest.mark.parametrize("way", ["serial", "threads", "vectorized", "journal"])
def test_errors_are_skipped_counted_and_quoted(way, tmp_path):
    def solve(objective=fragile, **settings):
        return minimize(objective, BOX, errors="skip", evaluations=400, seed=0, **settings)

    calls = Counted(lambda x: fragile(x) if x[0] >= 0 else nan)
    expected, failures = solve(calls), sum(x[0] < 0 for x in calls.points)
    with ThreadPoolExecutor(2) as pool:
        result = {
            "serial": solve,
            "threads": lambda: solve(executor=pool),
            "vectorized": lambda: solve(lambda xs: [*map(fragile, xs)], vectorized=True),
            "journal": lambda: (
                solve(journal=tmp_path / "j") and solve(None, journal=tmp_path / "j")
            ),
        }[way]()
    (note,) = result.notes
    assert result.x == expected.x and f"{failures} of the points" in note and "ValueError" in note


def test_skip_lets_ctrl_c_and_a_wrong_answer_through():
    with pytest.raises(KeyboardInterrupt):
        minimize(Counted(fail_at=5), BOX, errors="skip")
    with pytest.raises(TypeError, match="one real number"):
        minimize(lambda x: None, BOX, errors="skip")
    with pytest.raises(ValueError, match="'raise' or 'skip'"):
        minimize(sphere, BOX, errors="ignore")


def test_the_best_of_infinities_gets_a_note():
    assert (
        "-inf" in minimize(lambda x: -inf if x[0] > 4 else 1, BOX, evaluations=99, seed=0).message
    )
    assert maximize(lambda x: inf, BOX, evaluations=9).notes
    assert not minimize(lambda x: inf, BOX, evaluations=9).notes


def test_small_gains_do_not_count_until_they_add_up():
    def iterations(gain):
        ticks = count()
        return (
            Optimizer(bowl(2, lambda x: -next(ticks)), particles=1)
            .run(99, patience=5, gain=gain)
            .nit
        )

    assert (iterations(5), iterations(5.5)) == (99, 5)
    with pytest.raises(ValueError, match="add patience"):
        minimize(sphere, BOX, gain=1)


@pytest.mark.parametrize("preset", ["recommended", "textbook"])
@pytest.mark.parametrize("seed", range(3))
def test_patience_waits_for_the_band(preset, seed):
    whole = {"equalities": lambda x: sum(x) - 1, "patience": 20, "iterations": 2000}
    result = minimize(sphere, [(0, 1)] * 5, preset=preset, seed=seed, **whole)
    assert (result.stop_reason, result.feasible) == ("stall", True) and result.iterations > 20


@pytest.mark.parametrize("preset", ["recommended", "textbook", "spso2011"])
def test_no_call_begins_after_the_time_limit(preset, monkeypatch):
    calls, history = Counted(), History()
    for module in ("evaluation.budget", "evaluation.evaluator"):
        monkeypatch.setattr(f"swarmlab.{module}.monotonic", lambda: len(calls.points) / 5)
    result = minimize(calls, BOX, preset=preset, seconds=0.5, observers=[history])
    assert (len(calls.points), result.nfev, result.stop_reason) == (3, 3, "time")
    assert result.fun == history[-1].best_cost == min(map(sphere, calls.points))


def test_a_time_limit_does_not_wait_for_a_whole_group():
    calls = Counted(lambda x: time.sleep(0.05) or sphere(x))
    with ThreadPoolExecutor(2) as pool:
        result = minimize(calls, BOX, seconds=0.1, particles=1000, executor=pool)
    assert result.stop_reason == "time" and 0 < result.nfev <= len(calls.points) < 1000


@pytest.mark.parametrize("size", [10, 20])
@pytest.mark.parametrize("kind", ["simplex", "entropy", "corner", "sphere", "chain"])
def test_equalities_end_feasible_and_at_the_optimum(kind, size):
    w, whole = Vector(range(1, size + 1)), lambda x: sum(x) - 1
    objective, pair, equality, best = {
        "simplex": (lambda x: w @ x**2, (0, 1), whole, 1 / sum(1 / w)),
        "entropy": (lambda x: sum(a * log(a) for a in x), (0, 1), whole, -log(size)),
        "corner": (lambda x: w @ x, (0, 1), whole, 1),
        "sphere": (lambda x: w @ x, (-5, 5), lambda x: x @ x - 1, -hypot(*w)),
        "chain": (sphere, (-50, 50), lambda x: falls(x) - 1, sphere(w - sum(w) / size)),
    }[kind]
    result = minimize(objective, [pair] * size, equalities=equality, evaluations=3000, seed=0)
    assert result.feasible and result.fun == pytest.approx(best, rel=1e-3)


@pytest.mark.parametrize(
    ("word", "ours"),
    [
        ("tol", "gain="),
        ("maxiter", "'iterations'"),
        ("swarmsize", "'particles'"),
        ("n_jobs", "'workers'"),
    ],
)
def test_other_libraries_words_get_ours(word, ours):
    for solve in (lambda **k: minimize(sphere, BOX, **k), lambda **k: Optimizer(bowl(), **k)):
        with pytest.raises(TypeError, match=ours) as caught:
            solve(**{word: 5})
        assert "LearnedAxes" not in str(caught.value)


def test_tolerance_without_equalities_draws_a_warning():
    with pytest.warns(UserWarning, match="gain="):
        minimize(sphere, BOX, tolerance=1e-4, evaluations=5)


def test_a_constraint_that_wants_args_is_told_the_truth():
    with pytest.raises(TypeError) as caught:
        minimize(lambda x, a: a, BOX, args=1, constraints=lambda x, a: a)
    assert "never gets args" in caught.value.__notes__[1]
