"""Each variant on a step worked by hand (see `scene`), and on what it is known for."""

from math import dist, exp, floor
from random import Random

import pytest
from helpers import Scripted, bowl, record, scene

import swarmlab as s
from swarmlab import functions, presets


def usually_reaches(cost, preset, problem, evaluations, **overrides):
    """Whether the median of five runs is as low as `cost`. Three runs that agree decide that."""
    outcomes = []
    while max(outcomes.count(True), outcomes.count(False)) < 3:
        optimizer = preset(problem, seed=len(outcomes), **overrides)
        outcomes.append(optimizer.run(evaluations=evaluations, target=cost).best_cost <= cost)
    return outcomes.count(True) == 3


def test_only_the_leader_searches():
    particle, context = scene(Scripted([0.25, 1.0]))
    rule, context.swarm.leader = s.GuaranteedConvergence(w=0.5, rho=2), particle
    assert rule.forces(particle, context) == {
        "inertia": (0.5, -0.5),
        "return": (2, -2),
        "search": (1, -2),
    }
    assert list(rule.forces(context.swarm[1], context)) == ["inertia", "cognitive", "social"]


def test_rho_doubles_after_15_successes_and_halves_after_5_failures():
    rule, swarm, rhos = s.GuaranteedConvergence(), scene()[1].swarm, []
    for swarm.stalled in [0] * 18 + [1, 2, 3, 4, 5, 6, 7, 0]:
        rule.prepare(swarm)
        rhos.append(swarm.memory(rule)["rho"])
    assert rhos == [1] * 16 + [2, 4] + [4] * 5 + [2, 1, 1]


def test_guaranteed_convergence_does_not_stall_with_two_particles():
    problem = functions.sphere.shifted().problem(10)
    assert usually_reaches(1e-8, presets.guaranteed_convergence, problem, 6000, particles=2)
    assert not usually_reaches(1, presets.textbook, problem, 6000, particles=2)


def test_the_loser_follows_the_winner_who_rests():
    particle, context = scene()
    swarm, rule = context.swarm, s.Competitive(phi=0.6)
    del swarm.particles[2]
    particle.cost, swarm[1].cost, particle.best_cost = 9, 8, 0  # it goes by the cost now
    rule.prepare(swarm)
    assert rule.forces(swarm[1], context) == {}
    assert rule.forces(particle, context) == {
        "inertia": (0.5, -0.5),
        "winner": (2, 1),
        "cohesion": (0.6, 0.3),
    }


def test_a_competitive_swarm_solves_a_wide_sphere_with_half_the_evaluations():
    assert presets.competitive(bowl(), particles=7).run(10).evaluations == 7 + 10 * 3
    problem = functions.sphere.shifted().problem(20)
    assert usually_reaches(1e-5, presets.competitive, problem, 8000)


def test_groups_of_three_are_dealt_every_five_iterations_and_merge_at_the_end():
    history = record(iterations=31, preset=presets.multi_swarm, particles=10)
    groups = [{frozenset(p.informants) for p in frame.particles} for frame in history]
    assert sorted(map(len, groups[1])) == [3, 3, 4]
    assert all(i in p.informants for i, p in enumerate(history[1].particles))
    assert [t for t in range(2, 32) if groups[t] != groups[t - 1]] == [6, 11, 16, 21, 26, 28]
    assert groups[28] == {frozenset(range(10))}


def test_a_multi_swarm_escapes_traps_that_hold_a_star():
    problem, walls = functions.ackley.shifted().problem(20), s.Reflect()
    assert usually_reaches(1e-3, presets.multi_swarm, problem, 12_000, particles=12, walls=walls)
    assert not usually_reaches(1, presets.textbook, problem, 12_000, particles=12, walls=walls)


def test_each_best_joins_the_first_seed_within_the_radius():
    optimizer = presets.species(bowl(1), radius=2.5, particles=6, x0=[3, 0, -9, 2, 5, 4])
    optimizer.step()
    swarm, species = optimizer.swarm, optimizer.topology
    assert [species.neighbours(i, swarm) for i in range(3)] == [(0, 5, 4), (1, 3), (2,)]
    assert species.optima(swarm) == [s.Trial((0,), 0), s.Trial((3,), 9)]


@pytest.mark.parametrize("radius", [2.5, None])
@pytest.mark.parametrize("seed", range(3))
def test_species_find_all_four_optima_of_himmelblau(seed, radius):
    optimizer = presets.species(functions.himmelblau.problem(), radius=radius, seed=seed)
    optimizer.run(150)
    found = optimizer.topology.optima(optimizer.swarm)
    assert len(found) == 4
    for optimum in [(3, 2), (-2.805118, 3.131312), (-3.77931, -3.283186), (3.584428, -1.848126)]:
        assert min(dist(optimum, seed.position) for seed in found) < 1e-3


def test_adaptive_coefficients():
    # The distances add up to 6 + sqrt(20), sqrt(20) + sqrt(32) and 6 + sqrt(32).
    particle, context = scene()
    context.swarm.leader = particle
    f = (6 - 32**0.5) / (6 - 20**0.5)  # 0.225, converging: both grow, and are scaled back to 2
    w = 1 / (1 + 1.5 * exp(-2.6 * f))
    expected = {"inertia": pytest.approx((w, -w)), "cognitive": (2, -2), "social": (4, 2)}
    assert s.Adaptive().forces(particle, context) == expected
    context.swarm.leader = context.swarm[2]  # f = 1, jumping out, by a step of 0.075
    forces = s.Adaptive().forces(particle, context)
    assert [*forces["cognitive"], *forces["social"]] == pytest.approx([1.925, -1.925, 4.15, 2.075])


@pytest.mark.parametrize(("cost", "taker"), [(0.5, 1), (99, 2)])
def test_the_elitist_trial_goes_to_the_leader_or_else_to_the_worst(cost, taker):
    swarm = scene(Scripted(normal=[0.1]))[1].swarm
    swarm.leader = swarm[1]
    swarm._progress, steps = 0.5, s.Adaptive().trials(swarm)
    (point,) = next(steps)
    assert sorted(s.Vector(point) - (5, 4)) == pytest.approx([0, 20 * 0.55 * 0.1])
    with pytest.raises(StopIteration):
        steps.send([s.Trial(s.Vector(point), cost)])
    assert (swarm[taker].best_position, swarm[taker].best_cost) == (point, cost)


def test_adaptive_jumps_out_of_schwefels_traps():
    problem = functions.schwefel.problem(5)
    assert usually_reaches(1e-3, presets.adaptive, problem, 15_000)
    assert not usually_reaches(100, presets.textbook, problem, 15_000, particles=20)


def test_a_latin_hypercube_by_hand():
    class InOrder(Scripted):
        def sample(self, population, k):
            return list(population)

    points = s.LatinHypercube().positions(2, bowl(), InOrder([0.5, 0.1]))
    assert points == [(-5, -9), (5, 1)]


def test_a_latin_hypercube_has_one_particle_in_every_cell():
    points = s.LatinHypercube().positions(20, bowl(3), Random(0))
    cells = [[floor(x) for x in column] for column in zip(*points)]
    assert all(sorted(column) == list(range(-10, 10)) for column in cells) and cells[0] != cells[1]
