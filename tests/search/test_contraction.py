"""The slow contraction of the swarm."""

from statistics import fmean, pstdev

import numpy as np
import pytest

from swarmlab import Contraction, History, Inertia, Optimizer, Problem, Restarts, minimize


def rotated_rastrigin(dimensions):
    rng = np.random.default_rng(0)
    rotation, _ = np.linalg.qr(rng.normal(size=(dimensions, dimensions)))
    optimum = rng.uniform(-3, 3, dimensions)

    def cost(x):
        z = rotation @ (np.array(list(x)) - optimum)
        return float(np.sum(z * z + 10 - 10 * np.cos(2 * np.pi * z)))

    return cost


@pytest.mark.parametrize("maximize, better_half", [(False, (1, 3)), (True, (6, 10))])
def test_the_centre_moves_towards_the_mean_of_the_better_half(maximize, better_half):
    problem = Problem(lambda x: x[0], [(0, 10)], maximize=maximize)
    optimizer = Optimizer(
        problem, particles=4, rule=Contraction(), x0=[[1], [3], [6], [10]], seed=0
    )
    optimizer.run(1)
    assert optimizer.swarm[0].forces["drift"][0] == pytest.approx(5 - 1)

    for particle, x in zip(optimizer.swarm, (1, 3, 6, 10)):
        particle.position = particle.position.replaced({0: x})
        particle.cost = x
    optimizer.step()
    centre = 5 + 0.6 * (fmean(better_half) - 5)
    assert optimizer.swarm[0].forces["drift"][0] == pytest.approx(centre - 1)


def test_the_spread_shrinks_in_proportion_to_each_range():
    problem = Problem(lambda x: 0.0, [(0, 1), (0, 1000)])
    optimizer = Optimizer(problem, particles=400, rule=Contraction(600), seed=0)
    optimizer.run(3)
    spreads = [pstdev(values) for values in zip(*(each.position for each in optimizer.swarm))]
    assert spreads == pytest.approx([0.005, 5], rel=0.15)


def test_every_second_cycle_begins_with_a_contraction():
    history = History()
    rule = Restarts(Inertia(), contraction=Contraction(10), patience=1)
    problem = Problem(lambda x: 0.0, [(0, 1)])
    Optimizer(problem, particles=5, rule=rule, observers=[history], seed=0).run(16)
    # These are the first letters of "drift", "inertia" and "restart".
    letters = "".join(next(iter(frame.particles[0].forces), "-")[0] for frame in history)
    assert letters.strip("-").startswith("ddirirddir")


def test_minimize_gets_through_rotated_ripples():
    cost = rotated_rastrigin(12)
    assert minimize(cost, [(-5, 5)] * 12, evaluations=18_000, seed=0).fun < 7
