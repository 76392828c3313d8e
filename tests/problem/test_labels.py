"""Values with labels are matched by label, and never read in the wrong order."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import swarmlab as s

NAMED = s.Problem(None, {"t": (0, 9), "u": (0, 90)})


def asked(problem=NAMED, kind=s.Optimizer):
    optimizer = kind(problem, particles=6, seed=0)
    return optimizer, pd.DataFrame(optimizer.ask())


@given(st.permutations(range(6)), st.sampled_from([0, 1, 40]))
def test_told_costs_follow_their_row_numbers(order, first_row):
    optimizer, sheet = asked()
    sheet = sheet.set_axis(range(first_row, first_row + 6)).iloc[list(order)]
    optimizer.tell((sheet.t - 3) ** 2)
    assert [p.cost for p in optimizer.swarm] == [(p.position[0] - 3) ** 2 for p in optimizer.swarm]


@pytest.mark.parametrize("columns", ["t", ["t", "u"]])
def test_told_costs_follow_the_values_of_the_variables(columns):
    optimizer, sheet = asked()
    optimizer.tell(sheet.assign(cost=sheet.u).set_index(columns).sort_index()[["cost"]])
    assert [p.cost for p in optimizer.swarm] == [p.position[1] for p in optimizer.swarm]


@pytest.mark.parametrize(
    "table",
    [
        lambda sheet: sheet,
        lambda sheet: (sheet.t, sheet.u.sort_values()),
        lambda sheet: sheet[["u", "t"]],
    ],
)
def test_several_told_costs_follow_their_labels(table):
    problem = s.ParetoProblem(None, NAMED.bounds, objectives=["t", "u"])
    optimizer, sheet = asked(problem, s.ParetoOptimizer)
    optimizer.tell(table(sheet.sort_values("t", ascending=False)))
    assert all(p.cost == p.position for p in optimizer.swarm)


def test_labels_that_say_nothing_draw_a_warning_and_ambiguous_ones_are_refused():
    optimizer, sheet = asked()
    with pytest.warns(UserWarning, match="from top to bottom"):
        optimizer.tell(sheet.set_axis(list("fbadce")).t)
    optimizer = s.Optimizer(s.Problem(None, [s.Integer(0, 2)]), particles=3, x0=[[2], [0], [1]])
    optimizer.ask()
    with pytest.raises(ValueError, match="pass them as a list"):
        optimizer.tell(pd.Series([5.0, 6.0, 7.0], index=[2, 0, 1]))
    optimizer.tell([5.0, 6.0, 7.0])


@pytest.mark.filterwarnings("error")
def test_a_vectorized_objective_may_sort_its_rows_or_look_them_up():
    def sorting(t, u):
        return pd.DataFrame({"t": t}).sort_values("t").t

    optimizer = s.Optimizer(s.Problem(sorting, NAMED.bounds, vectorized=True), seed=0)
    optimizer.step()
    assert all(p.cost == p.position[0] for p in optimizer.swarm)
    prices = pd.Series([7.0, 3.0, 9.0, 5.0])
    found = s.minimize(lambda n: prices.loc[n], {"n": s.Integer(0, 3)}, vectorized=True, seed=0)
    assert (found.x, found.fun) == ({"n": 1}, 3)


def test_a_guess_follows_its_row_numbers():
    guess = pd.Series([3.0, 1.0, 2.0]).sort_values()
    assert s.Optimizer(s.Problem(None, [(0, 9)] * 3), x0=guess).swarm[0].position == (3, 1, 2)


@pytest.mark.parametrize("wrap", [dict, pd.Series])
def test_settings_with_names_follow_them(wrap):
    start = s.RandomStart({"u": (80, 90), "t": (0, 1)}, speed=wrap({"u": 50, "t": 0}))
    problem = s.Problem(lambda t, u: t + u, NAMED.bounds)
    limit = s.SpeedLimit(wrap({"u": 5, "t": 0}))
    optimizer = s.Optimizer(problem, start=start, modifiers=limit, seed=0)
    assert all(p.position[1] >= 80 and p.velocity[0] == 0 for p in optimizer.swarm)
    optimizer.run(2)
    assert np.abs([p.velocity for p in optimizer.swarm]).max(axis=0).tolist() == [0, 5]
    flags = wrap({"u": True, "t": False})
    assert s.ParetoProblem(None, [(0, 1)], objectives=["t", "u"], maximize=flags).maximize[1]
    with pytest.raises(ValueError, match=r"needs \['t', 'u'\]"):
        s.Optimizer(problem, start=s.RandomStart(speed=wrap({"u": 1, "v": 2})))


def test_grouped_costs_follow_the_names_of_their_index():
    optimizer, sheet = asked()
    optimizer.tell(sheet.assign(cost=sheet.t).groupby(["u", "t"]).cost.mean())
    assert [p.cost for p in optimizer.swarm] == [p.position[0] for p in optimizer.swarm]


@pytest.mark.parametrize("label", [lambda t: f"run{t}", lambda t: round(t, 3)])
def test_labels_that_groupby_has_sorted_draw_a_warning(label):
    optimizer, sheet = asked()
    with pytest.warns(UserWarning, match="from top to bottom"):
        optimizer.tell(sheet.groupby(sheet.t.map(label)).u.mean())


def test_costs_whose_labels_change_order_are_refused():
    def costs(x):
        return pd.Series({"mass": x[0] ** 2, "price": (x[0] - 2) ** 2}).sort_values()

    with pytest.raises(TypeError, match=r"changed order.*Give objectives="):
        s.pareto(costs, [(-5, 5)], evaluations=200, seed=0)
