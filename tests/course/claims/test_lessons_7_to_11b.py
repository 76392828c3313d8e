"""The general claims of lessons 7 to 11b, with other seeds than the lessons use."""

import ast
import re
from functools import cache, partial
from math import pi
from statistics import median
from types import SimpleNamespace

import pytest
from helpers import ROOT

import swarmlab as s
from swarmlab import functions, presets

SEEDS = range(100, 109)
FEW_SEEDS = SEEDS[:5]  # These are enough where the effect is very large.


@cache
def lesson(number):
    """Return the functions and classes that a lesson defines, without running its experiments."""
    (page,) = (ROOT / "tutorials").glob(f"{number}-*.md")
    code = "\n".join(re.findall(r"```python\n(.*?)```", page.read_text("utf-8"), re.DOTALL))
    definitions = []
    for node in ast.parse(code).body:
        if isinstance(node, ast.ImportFrom):
            if node.module in ("math", "random", "swarmlab"):
                definitions.append(node)
        elif isinstance(node, ast.FunctionDef | ast.ClassDef):
            definitions.append(node)
    names = {"__name__": "lesson"}
    exec(compile(ast.Module(definitions, []), page, "exec"), names)
    return SimpleNamespace(**names)


def problem_of(name, dimensions):
    return functions.ALL[name].shifted(seed=7).problem(dimensions)


def costs(problem, seeds=SEEDS, **settings):
    settings = {"particles": 20, "walls": s.Reflect(), **settings}
    return [presets.textbook(problem, seed=seed, **settings).run().best_cost for seed in seeds]


def typical(problem, **settings):
    return median(costs(problem, **settings))


# Lesson 7


@pytest.mark.parametrize("name", ["himmelblau", "rastrigin"])
def test_the_leader_changes_and_an_observer_does_not_change_the_run(name):
    for seed in FEW_SEEDS:
        run = partial(s.Optimizer, functions.ALL[name].problem(), particles=10, seed=seed)
        observer = lesson("07").Leaders()
        assert run(observers=[observer]).run(100) == run().run(100)
        assert len(set(observer.leaders)) > 2


@pytest.mark.parametrize(
    ("name", "too_short", "enough"), [("sphere", 5, 10), ("rastrigin", 10, 30)]
)
def test_a_short_patience_stops_a_run_too_early(name, too_short, enough):
    def with_patience(patience):
        return typical(problem_of(name, 5), iterations=100, patience=patience)

    assert with_patience(too_short) > 2 * with_patience(enough)


# Lesson 8


@pytest.mark.parametrize(
    ("name", "dimensions", "low", "high"),
    [("sphere", 10, 0, 0.5), ("rastrigin", 10, 0.5, 2), ("sphere", 2, 2, 1e9)],
)
def test_cohesion_helps_on_some_problems_and_does_harm_on_others(name, dimensions, low, high):
    def with_cohesion(c3):
        rule = lesson("08").Flocking(c3)
        return typical(problem_of(name, dimensions), rule=rule, topology=s.Ring(2), iterations=60)

    assert low < with_cohesion(0.8) / with_cohesion(0) < high


# Lesson 8b


@pytest.mark.parametrize(
    ("name", "helps"), [("rastrigin", True), ("sphere", False), ("ackley", False)]
)
def test_trials_along_one_coordinate_help_only_on_rastrigin(name, helps):
    # On Rastrigin's function the costs are near whole numbers, so a median needs more runs.
    seeds = range(100, 115) if name == "rastrigin" else FEW_SEEDS

    def with_trials(count):
        rule = lesson("08b").Hybrid(count)
        return typical(problem_of(name, 5), seeds=seeds, rule=rule, evaluations=2000)

    ratio = with_trials(5) / with_trials(0)
    assert ratio < 0.7 if helps else ratio > 1


# Lesson 9


def in_a_short_run(problem, rule):
    return typical(problem, seeds=FEW_SEEDS, rule=rule, particles=15, iterations=60)


@pytest.mark.parametrize(
    ("name", "dimensions", "fails"),
    [("sphere", 10, True), ("ackley", 10, True), ("sphere", 2, False)],
)
def test_a_single_random_number_fails_with_many_variables(name, dimensions, fails):
    problem = problem_of(name, dimensions)
    single = in_a_short_run(problem, s.Inertia(0.6, 1.2, 2, per_coordinate=False))
    assert (single > 2 * in_a_short_run(problem, s.Inertia(0.6, 1.2, 2))) == fails


def cigar(x):
    return x[0] ** 2 + 1e4 * sum(a * a for a in x[1:])


def valleys():
    for formula in (lesson("09").valley, cigar):
        yield functions.Function(formula.__name__, formula, -5, 5).shifted(seed=7)


@pytest.mark.parametrize("valley", list(valleys()), ids=["valley", "cigar"])
def test_a_rotation_harms_the_standard_rule_much_more_than_learned_axes(valley):
    def harm(rule):
        rotated = in_a_short_run(valley.rotated(seed=7).problem(3), rule)
        return rotated / in_a_short_run(valley.problem(3), rule)

    assert harm(s.Inertia(0.6, 1.2, 2)) > 1000
    assert harm(s.LearnedAxes(0.6, 1.2, 2)) < 30


def test_a_local_search_solves_a_smooth_valley_but_not_rastrigin():
    short = {"seeds": FEW_SEEDS, "particles": 15, "evaluations": 300}
    with_search = s.Restarts(s.LearnedAxes(), opening=[s.QuasiNewton()])
    for valley in valleys():
        problem = valley.rotated(seed=7).problem(3)
        assert max(costs(problem, rule=with_search, **short)) < 1e-6
        assert min(costs(problem, rule=s.LearnedAxes(), **short)) > 1e-6
    assert typical(problem_of("rastrigin", 3), rule=with_search, **short) > 0.9


# Lesson 10


@pytest.mark.parametrize("seed", FEW_SEEDS)
def test_a_fit_matches_noisy_data_better_than_the_true_parameters_do(seed):
    tea = lesson("10")
    data = tea.measure(seed)

    def cost(x):
        return sum((tea.model(t, *x) - temperature) ** 2 for t, temperature in data)

    fit = s.minimize(cost, [(0, 40), (0, 100), (1, 10000)], evaluations=2000, seed=seed)
    assert fit.best_cost < cost([21, 68, 900])


def open_tank(radius, height):
    return pi * radius**2 + 2 * pi * radius * height


@pytest.mark.parametrize("area", [lesson("10").area, open_tank])
def test_a_small_penalty_fails_and_the_feasibility_rules_end_on_the_edge(area):
    missing_volume = lesson("10").missing_volume
    bounds = lesson("10").tank_bounds()

    def violations(problem):
        for seed in FEW_SEEDS:
            optimizer = s.Optimizer(problem, particles=20, walls=s.Reflect(), seed=seed)
            yield missing_volume(**optimizer.run(evaluations=1000).best_position)

    def penalized(weight):
        return s.Problem(lambda **x: area(**x) + weight * max(0, missing_volume(**x)), bounds)

    assert min(violations(penalized(1))) > 0.9
    assert max(violations(penalized(10))) < 0.01
    constrained = s.Problem(area, bounds, constraints=[missing_volume])
    assert all(-0.01 < violation <= 0 for violation in violations(constrained))


# Lesson 11


@pytest.mark.parametrize(("name", "significant"), [("sphere", True), ("rastrigin", False)])
def test_shuffling_and_the_rank_sum_test_agree_about_the_star_and_the_ring(name, significant):
    star = partial(presets.textbook, particles=20, walls=s.Reflect())
    recipes = {"star": star, "ring": partial(star, topology=s.Ring())}
    problems = {name: problem_of(name, 5)}
    comparison = s.compare(recipes, problems, runs=15, evaluations=1000, seed=100)
    summary = comparison.summary("ring", name)
    ring_costs = comparison.costs("ring", name)
    star_costs = comparison.costs("star", name)
    assert (summary.p_value < 0.05) == significant
    assert lesson("11").a12(ring_costs, star_costs) == pytest.approx(summary.effect_size)
    assert lesson("11").p_value(ring_costs, star_costs) == pytest.approx(summary.p_value, abs=0.05)


# Lesson 11b


@cache
def final_costs(method, name, dimensions):
    pso = partial(presets.textbook, particles=20, walls=s.Reflect())
    recipes = {
        "PSO": pso,
        "PSO with w = 0.5": partial(pso, w=0.5),
        "DE": s.Solver(lesson("11b").differential_evolution),
        "random": "random_search",
    }
    problems = {name: problem_of(name, dimensions)}
    comparison = s.compare({method: recipes[method]}, problems, runs=9, evaluations=600, seed=100)
    return comparison.costs(method, name)


def chance_to_win(method, rival, name, dimensions=3):
    own = final_costs(method, name, dimensions)
    return lesson("11").a12(own, final_costs(rival, name, dimensions))


@pytest.mark.parametrize("name", ["sphere", "rosenbrock", "rastrigin", "ackley"])
def test_both_methods_beat_random_search_and_de_leads_clearly_on_two_functions(name):
    assert chance_to_win("PSO", "random", name) > 0.7
    assert chance_to_win("DE", "random", name) > 0.7
    assert (chance_to_win("DE", "PSO", name) > 0.8) == (name in ("sphere", "ackley"))


def test_the_lead_of_de_depends_on_the_settings_and_on_the_number_of_variables():
    assert chance_to_win("DE", "PSO with w = 0.5", "sphere") < 0.5
    chances = [chance_to_win("DE", "PSO", name, dimensions=10) for name in ("sphere", "ackley")]
    assert sum(chances) / len(chances) < 0.5
