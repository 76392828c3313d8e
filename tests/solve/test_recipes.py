"""`minimize` and `compare` take the same recipes, and a wrong call names its fix."""

from functools import partial
from math import inf

import pytest
from helpers import bowl, sphere

import swarmlab as s
from swarmlab import functions, presets

BOX = [(-10, 10)] * 2
RECIPES = {
    "name": "classic",
    "preset": presets.classic,
    "partial": partial(presets.textbook, w=0.5),
    "class": s.Optimizer,
    "lambda": lambda problem, **overrides: s.Optimizer(problem, topology=s.Ring(), **overrides),
    "only a seed": lambda problem, seed: s.Optimizer(problem, seed=seed),
    "needs a budget": lambda problem, evaluations, seed: presets.textbook(
        problem, particles=evaluations // 10, evaluations=evaluations, seed=seed
    ),
    "solver": s.random_search,
    "name of a solver": "random_search",
}


@pytest.mark.parametrize("recipe", RECIPES.values(), ids=RECIPES)
def test_a_recipe_gives_the_same_run_in_minimize_and_in_compare(recipe):
    compared = s.compare({"a": recipe}, bowl(), runs=2, evaluations=200).results("a", "sphere")
    assert s.minimize(sphere, BOX, preset=recipe, evaluations=200, seed=1) == compared[1]


def test_a_plain_recipe_gets_every_limit_and_noisy(capsys):
    settings = {"iterations": 30, "target": 0.5, "noisy": True, "seed": 0, "particles": 9}
    result = s.minimize(sphere, BOX, preset=RECIPES["lambda"], progress=True, **settings)
    assert result == s.minimize(sphere, BOX, preset="textbook", topology=s.Ring(), **settings)
    assert capsys.readouterr().err.count(" 0/30") == 1
    front = s.pareto(tuple, BOX, preset=s.ParetoOptimizer, evaluations=90)
    assert front.evaluations == 90


def messages(error):
    return " ".join([str(error.value), *getattr(error.value, "__notes__", [])])


@pytest.mark.parametrize(
    ("call", "fix"),
    [
        (lambda: s.minimize(sphere, BOX, preset=s.Inertia()), "rule=Inertia()"),
        (lambda: s.minimize(sphere, BOX, preset=s.Ring), "topology=Ring()"),
        (lambda: s.compare({"a": s.Quantum()}, bowl()), "presets.textbook, rule=Quantum()"),
        (lambda: s.minimize(sphere, BOX, preset=s.Optimizer(bowl())), "lambda problem"),
        (lambda: s.minimize(sphere, BOX, preset=lambda: None), "lambda problem"),
        (lambda: s.minimize(sphere, BOX, preset="random_search", w=1), "only evaluations and seed"),
        (lambda: s.minimize(sphere, 2, [-5, -5], [5, 5]), "list(zip(lows, highs))"),
        (lambda: s.maximize(sphere, [-5, -5], [5, 5]), "list(zip(lows, highs))"),
        (lambda: s.pareto(tuple, BOX, archive=s.Archive(bowl(), 9)), "the class itself"),
    ],
)
def test_a_wrong_call_names_its_fix(call, fix):
    with pytest.raises(TypeError) as error:
        call()
    assert fix in messages(error)


@pytest.mark.parametrize(
    "objective",
    [lambda x: [3, 1][x[0]], lambda x: x[x[0]], lambda x: x[x[:1]], lambda x: len(range(x[0]))],
)
def test_an_integer_as_an_index_under_numpy_names_its_fix(objective):
    with pytest.raises((TypeError, IndexError)) as error:
        s.minimize(objective, [s.Integer(0, 1)] * 2, numpy=True)
    assert "int(x[i])" in messages(error)


def test_costs_so_large_that_a_line_search_overflows():
    def cost(x):
        return inf if x[0] > 0 else 1e305 * (x[1] ** 2 - x[0])

    assert s.minimize(cost, [(-5, 5)] * 2, evaluations=2000, seed=0).fun < 1e300


def test_a_constrained_test_problem_with_more_variables_has_no_known_front():
    front = s.pareto(functions.tnk, [(0, 3)] * 3, evaluations=40)
    with pytest.raises(ValueError, match="not known"):
        front.igd()


class Oldest(s.Archive):
    def most_crowded(self):
        return 0

    def pick(self, rng):
        self.picks = getattr(self, "picks", 0) + 1
        return self.members[-1]


@pytest.mark.parametrize("preset", presets.PARETO.values())
def test_an_archive_of_your_own_chooses_the_guides_and_what_to_remove(preset):
    problem = s.ParetoProblem(lambda x: (x[0], -x[0]), [(0, 1)])
    optimizer = preset(problem, archive=Oldest, particles=6, front_size=3, seed=0)
    front = optimizer.run(0)
    assert set(front.positions) == {particle.position for particle in optimizer.swarm[3:]}
    assert sorted(optimizer.swarm.archive.scaled_costs())[::2] == [(0, 1), (1, 0)]
    assert optimizer.run(1).notes == () and optimizer.swarm.archive.picks >= 6


def test_the_budget_and_seed_of_a_partial_count_unless_they_are_replaced():
    recipe = partial(presets.textbook, evaluations=200, seed=3)
    result = s.minimize(sphere, BOX, preset=recipe)
    assert (result.evaluations, result.seed) == (200, 3)
    result = s.minimize(sphere, BOX, preset=recipe, iterations=9, seed=4)
    assert (result.iterations, result.seed) == (9, 4)


def test_a_recipe_that_swallows_its_overrides_draws_a_warning(tmp_path):
    def recipe(problem, seed=None, **_):
        return s.Optimizer(problem, seed=seed, particles=2)

    with pytest.warns(UserWarning, match="ignored evaluations, journal"):
        s.minimize(sphere, BOX, preset=recipe, evaluations=50, journal=tmp_path / "run.jsonl")
