"""Simulated annealing, and `minimize` on bits and orderings."""

from math import cos, dist, nan, pi, sin
from random import Random

import pytest

from swarmlab import Choice, Integer, Permutation, Problem, maximize, minimize
from swarmlab.search.edits import edits_for

BIT = Integer(0, 1)


@pytest.mark.parametrize("seed", range(3))
def test_one_max_takes_few_evaluations(seed):
    assert maximize(sum, [BIT] * 50, target=50, seed=seed).evaluations < 600


def test_the_walk_crosses_plateaus():
    def borders(bits):
        return sum(bits[i] != bits[i - 1] for i in range(len(bits)))

    assert minimize(borders, [BIT] * 24, target=0, evaluations=2000, seed=0).fun == 0


@pytest.mark.parametrize("batch", [1, 4])
def test_a_tour_of_towns_on_a_circle_follows_the_circle(batch):
    towns = [(cos(2 * pi * i / 25), sin(2 * pi * i / 25)) for i in range(25)]

    def length(tour):
        return sum(dist(tour[i - 1], tour[i]) for i in range(len(tour)))

    shortest = length(towns) + 1e-9
    bounds = {"tour": Permutation(towns)}
    result = minimize(length, bounds, target=shortest, evaluations=4000, batch=batch, seed=0)
    assert result.fun <= shortest


def test_cooling_leaves_a_local_minimum():
    def blocks(bits):
        """In each block of three, 000 is a local minimum and 111 is the global one."""
        return sum((1, 2, 3, 0)[int(sum(bits[i : i + 3]))] for i in range(0, 21, 3))

    assert minimize(blocks, [BIT] * 21, target=0, evaluations=6000, seed=0).fun <= 1


def test_constraints_and_undefined_costs():
    def cost(bits):
        return nan if bits[0] else sum(i * bit for i, bit in enumerate(bits))

    result = minimize(cost, [BIT] * 20, equalities=lambda x: sum(x) - 4, target=10, seed=0)
    assert result.feasible and result.fun == 1 + 2 + 3 + 4


def test_every_edit_gives_a_valid_point_and_keeps_the_real_variables():
    bounds = [(0, 1), Integer(-7, -3), Integer(2, 2), Choice(list("abc")), Permutation(range(5))]
    problem = Problem(None, [*bounds, Permutation([0])])
    rng = Random(0)
    edits = edits_for(problem)
    assert len(edits) == 7
    x = problem.random_position(rng)
    seen = set()
    for edit in edits * 100:
        new = edit.apply(x, rng)
        edit.learn(x, new)
        assert new[0] == x[0] and problem.clip(new) == new
        x = new
        seen.add(bounds[1].decode(x[1]))
    assert seen == set(range(-7, -2))
