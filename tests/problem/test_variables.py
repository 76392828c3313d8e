from concurrent.futures import ThreadPoolExecutor
from itertools import permutations
from math import cos, dist, log10, pi, sin
from statistics import median

import pandas as pd
import pytest
from helpers import Counted, record

import swarmlab as s
from swarmlab import Choice, History, Integer, Log, Optimizer, Permutation, Problem, minimize, plot

MIXED = {
    "rate": Log(1e-6, 1),
    "order": Permutation(["a", "b", "c"]),
    "n": Integer(1, 4),
    "x": (0, 1),
}
BEST = {"rate": 1e-3, "order": ("c", "a", "b"), "n": 2, "x": 0.5}


def mixed(rate, order, n, x):
    return (log10(rate) + 3) ** 2 + (order != BEST["order"]) + abs(n - 2) + (x - 0.5) ** 2


def test_a_log_gives_each_decade_equal_room():
    def cost(rate, c):
        return (log10(rate) + 5) ** 2 + (log10(c) - 1) ** 2

    bounds = {"rate": Log(1e-8, 1), "c": Log(1e-3, 1e4)}
    assert median(minimize(cost, bounds, evaluations=100, seed=k).fun for k in range(11)) < 0.1
    problem = Problem(None, [Log(3e-7, 7)])
    assert (problem.decode(problem.low), problem.decode(problem.high)) == ([3e-7], [7])


@pytest.mark.parametrize(
    ("make", "mend"),
    [
        (lambda: Log(0, 1), "above 0"),
        (lambda: Log(-8, -1), "exponents"),
        (lambda: Log(2, 1), r"Log\(1, 2\)"),
        (lambda: Permutation(5), "takes a list"),
        (lambda: Permutation([]), "empty"),
        (lambda: Problem(None, Permutation([1, 2])), r"write \[Permutation"),
        (lambda: Optimizer(Problem(None, [Permutation([1, 2])]), x0=[(1, 1)]), "repeated"),
    ],
)
def test_bad_variables(make, mend):
    with pytest.raises((TypeError, ValueError), match=mend):
        make()


@pytest.mark.parametrize("seed", range(3))
def test_a_tour_of_a_circle(seed):
    cities = [(cos(2 * pi * (7 * i) / 20), sin(2 * pi * (7 * i) / 20)) for i in range(20)]

    def length(x):
        (tour,) = x
        return sum(map(dist, tour, tour[1:] + tour[:1]))

    shortest = 40 * sin(pi / 20)
    result = minimize(
        length, [Permutation(cities)], evaluations=5000, target=shortest + 1e-9, seed=seed
    )
    assert result.stop_reason == "target"


@pytest.mark.parametrize("name", [name for name in s.presets.ALL if name != "binary"])
def test_every_preset_takes_every_kind(name):
    result = minimize(mixed, MIXED, preset=name, x0=BEST, evaluations=200, seed=0)
    assert result.x == {**BEST, "rate": pytest.approx(1e-3)}


def test_minimize_solves_a_mixture_and_resumes_it(tmp_path):
    result = minimize(mixed, MIXED, evaluations=1500, seed=0, journal=tmp_path / "j")
    assert result.fun < 1e-12
    assert minimize(None, MIXED, evaluations=1500, journal=tmp_path / "j") == result


def test_a_mixture_is_saved_tabled_and_drawn(tmp_path):
    history = record(Problem(mixed, MIXED), 5)
    history.save(tmp_path / "h.json", landscape=True)
    loaded = History.load(tmp_path / "h.json")
    assert loaded.problem.variables == history.problem.variables
    loaded.to_csv(tmp_path / "h.csv")
    row = pd.read_csv(tmp_path / "h.csv").iloc[-1]
    values = history.problem.decode(history[-1].particles[-1].position)
    assert (row["rate"], row["order"]) == (pytest.approx(values["rate"]), " ".join(values["order"]))
    assert "velocity_order[b]" in row
    for draw in (plot.forces, plot.snapshots, plot.surface, plot.parallel_coordinates):
        draw(loaded).figure.draw_without_rendering()
    ax = plot.trajectories(loaded)
    ax.figure.draw_without_rendering()
    assert ax.get_ylabel() == "order[a]" and "10^{-" in ax.get_xticklabels()[1].get_text()
    assert plot.replay(loaded).html


def test_a_vectorized_objective_gets_orderings_whole():
    def cost(rows):
        return [row[0].index(2) + row[1] for row in rows]

    bounds = [Permutation([1, 2, 3]), Integer(0, 2)]
    assert minimize(cost, bounds, vectorized=True, seed=0).fun == 0


@pytest.mark.parametrize(
    ("bounds", "size"),
    [
        ([Integer(1, 8), Choice(["a", "b", "c"])], 24),
        ([Permutation(range(5)), (2, 2)], 120),
        ([Integer(0, 1)] * 10, 1024),
        ([Integer(3, 3)], 1),
    ],
)
def test_minimize_pays_once_for_each_point_and_says_when_it_has_tried_all(bounds, size):
    calls = Counted(lambda x: len(str(x)) % 7)
    result = minimize(calls, bounds, seed=0)
    assert len(set(calls.points)) == size
    assert len(calls.points) == result.nfev == size + 3  # Three repeats show that it is not noisy.
    calls.points.clear()
    assert minimize(calls, bounds, seed=0, cache=True).nfev == len(calls.points) == size
    assert (result.stop_reason, result.success) == ("exhausted", True)
    assert "every point" in result.message


@pytest.mark.filterwarnings("error")
def test_a_cache_is_the_same_in_every_way_of_running(tmp_path):
    def solve(evaluations, **settings):
        cost = lambda x: sum((a - 3) ** 2 + 5 * (a % 2) for a in x)  # noqa: E731
        return minimize(cost, [Integer(0, 9)] * 4, evaluations=evaluations, seed=0, **settings)

    with ThreadPoolExecutor(2) as pool:
        for budget in (30, 171, 400):
            result = solve(budget, executor=pool, journal=tmp_path / "j")
            assert result == solve(budget) and result.nfev == budget
    assert len((tmp_path / "j").read_text().splitlines()) == 401


def test_nth_lists_each_ordering_once():
    problem = Problem(None, [Permutation(range(4))])
    found = {problem.decode(problem.nth(n))[0] for n in range(problem.size)}
    assert found == set(permutations(range(4)))
