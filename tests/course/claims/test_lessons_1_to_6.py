"""The general claims of lessons 1 to 6, with other seeds than the lessons use."""

from functools import cache
from statistics import median

import pytest

import swarmlab as s
from swarmlab import functions, presets
from swarmlab.record.measures import diversity

SEEDS = range(100, 111)
ALL = ["sphere", "rastrigin"]


def results(name, dimensions=5, iterations=100, preset=presets.textbook, seeds=SEEDS, **settings):
    problem = functions.ALL[name].shifted(seed=7).problem(dimensions)
    settings = {"particles": 20, "walls": s.Reflect(), **settings}
    return [preset(problem, seed=seed, **settings).run(iterations) for seed in seeds]


def typical(name, **settings):
    return median(result.best_cost for result in results(name, **settings))


@cache
def with_coefficients(name, w=0.7, c1=1.5, c2=1.5):
    return typical(name, w=w, c1=c1, c2=c2)


def final_diversity(name, **settings):
    spreads = []
    for seed in SEEDS[:5]:
        history = s.History(every=1000)
        results(name, seeds=[seed], observers=[history], **settings)
        spreads.append(diversity(history[-1], s.Vector([1] * 5)))
    return median(spreads)


@pytest.mark.parametrize("name", ALL)
def test_pso_beats_random_search_where_nearby_points_have_similar_costs(name):
    problem = functions.ALL[name].shifted().problem(2)
    recipes = {"guessing": "random_search", "PSO": "tutorial"}
    comparison = s.compare(recipes, problem, runs=15, evaluations=465, seed=100)
    assert comparison.summaries()[1].effect_size > 0.8


@pytest.mark.parametrize("name", ALL)
def test_a_swarm_does_badly_without_inertia_and_worst_without_the_social_force(name):
    usual = with_coefficients(name)
    assert 2 * usual < with_coefficients(name, w=0) < with_coefficients(name, c2=0)
    assert with_coefficients(name, c1=0) < with_coefficients(name, c2=0)


def test_the_cognitive_force_helps_on_rastrigin_but_not_on_the_sphere():
    assert with_coefficients("rastrigin", c1=0) > 1.5 * with_coefficients("rastrigin")
    assert with_coefficients("sphere", c1=0) < 10 * with_coefficients("sphere")


@pytest.mark.parametrize("name", ALL)
def test_both_too_little_and_too_much_inertia_fail(name):
    best = min(with_coefficients(name, w=0.4), with_coefficients(name))
    assert with_coefficients(name, w=0.1) > 2 * best < with_coefficients(name, w=1.0)


def test_rastrigin_needs_more_inertia_than_the_sphere():
    assert with_coefficients("sphere", w=0.4) < with_coefficients("sphere")
    assert with_coefficients("rastrigin", w=0.4) > with_coefficients("rastrigin")


@pytest.mark.parametrize("name", ["sphere", "rastrigin"])
def test_clamping_prevents_an_explosion_but_a_schedule_or_constriction_does_better(name):
    width = functions.ALL[name].high - functions.ALL[name].low
    free = {"preset": presets.classic, "walls": s.LetFly()}
    assert width / 100 < final_diversity(name, **free) < width
    assert final_diversity(name, modifiers=[], **free) > 100 * width
    clamped = typical(name, preset=presets.classic)
    assert typical(name, preset=presets.classic, w=s.Linear(0.9, 0.4)) < clamped
    assert typical(name, preset=presets.constriction) < clamped


@pytest.mark.parametrize("name", ["sphere", "ackley"])
def test_a_ring_keeps_its_diversity_for_longer(name):
    of_star = final_diversity(name, iterations=200, topology=s.Star())
    assert final_diversity(name, iterations=200, topology=s.Ring()) > 3 * of_star


@cache
def with_a_small_swarm(name, topology=s.Star, update=s.Synchronous):
    size = {"dimensions": 10, "particles": 10, "iterations": 200}
    return typical(name, w=0.7, c1=1.5, c2=1.5, topology=topology(), update=update(), **size)


def test_the_better_topology_depends_on_the_function():
    def gain_of_the_ring(name):
        return with_a_small_swarm(name) / with_a_small_swarm(name, topology=s.Ring)

    assert gain_of_the_ring("sphere") < 0.1
    assert gain_of_the_ring("ackley") > 2
    assert 0.6 < gain_of_the_ring("rastrigin") < 1.6


@pytest.mark.parametrize(("name", "factor"), [("sphere", 30), ("rastrigin", 1.6)])
def test_an_asynchronous_update_changes_the_result_only_a_little(name, factor):
    ratio = with_a_small_swarm(name, update=s.Asynchronous) / with_a_small_swarm(name)
    assert 1 / factor < ratio < factor


@pytest.mark.parametrize("power", [1, 2])
def test_clamping_sticks_to_a_bound_near_the_minimum_and_reflecting_does_not(power):
    problem = s.Problem(lambda x: sum(abs(a - 9) ** power for a in x), [(-10, 10)] * 10)

    def stuck_runs(walls):
        swarms = [s.Optimizer(problem, particles=15, walls=walls, seed=seed) for seed in SEEDS]
        return sum(10 in swarm.run(50).best_position for swarm in swarms)

    assert stuck_runs(s.Clamp()) > 0.7 * len(SEEDS)
    assert stuck_runs(s.Reflect()) == 0


@pytest.mark.parametrize("name", ["rastrigin", "ackley"])
def test_a_stagnated_swarm_gains_from_mutation_but_not_from_more_iterations(name):
    slow = {"w": 0.3, "c1": 1, "c2": 1}
    stagnated = typical(name, **slow)
    assert typical(name, iterations=200, **slow) > 0.95 * stagnated
    mutated = typical(name, modifiers=[s.Craziness(probability=0.2, vmax=5)], **slow)
    assert mutated < 0.8 * stagnated
    assert with_coefficients(name) < 2 * mutated
