"""Fronts with many objectives, and with constraints that leave little room."""

from math import cos, exp, hypot, pi, prod, sin
from statistics import median

import numpy as np
import pytest
from scipy.optimize import linprog

from swarmlab import Evaluation, History, pareto


def test_eight_objectives_converge():
    def dtlz2(x):
        radius = 1 + sum((a - 0.5) ** 2 for a in x[7:])
        angles = [a * pi / 2 for a in x[:7]]
        ends = [*map(sin, angles), 1]
        return [radius * prod(map(cos, angles[:i])) * ends[i] for i in range(8)]

    front = pareto(dtlz2, [(0, 1)] * 17, evaluations=5000, front_size=50, seed=0)
    assert median(hypot(*costs) for costs in front.costs) < 1.1  # Random points give 1.83.


@pytest.mark.parametrize("sign", [1, -1])
def test_a_thin_linear_region_is_followed_to_the_ends_of_the_front(sign):
    rng = np.random.default_rng(0)
    prices = rng.normal(size=(2, 12))
    sums = rng.uniform(size=(5, 12))
    wanted = sums @ rng.uniform(0.2, 0.8, 12)
    rows = np.vstack([sums, -sums])
    limits = np.concatenate([1.03 * wanted, -0.97 * wanted])
    ends = np.array([prices @ linprog(price, rows, limits, bounds=(0, 1)).x for price in prices])

    history = History()
    front = pareto(
        lambda x: Evaluation(sign * prices @ x, constraints=rows @ x - limits),
        [(0, 1)] * 12,
        maximize=sign < 0,
        evaluations=2500,
        observers=[history],
        seed=0,
    )
    lowest = np.min([sign * np.array(list(costs)) for costs in front.costs], axis=0)
    assert front.feasible
    assert (lowest - ends.min(axis=0) < 0.05 * np.ptp(ends, axis=0)).all()
    assert "gradient step" in {row["proposed_by"] for row in history.evaluated()}


@pytest.mark.parametrize("seed", range(3))
def test_a_feasible_point_is_found_among_local_minima_of_the_violation(seed):
    def mw2(x):
        z = [1 - exp(-10 * (x[i] - i / 15) ** 2) for i in range(1, 15)]
        g = 1 + sum(1.5 + 0.1 / 15 * a * a - 1.5 * cos(2 * pi * a) for a in z)
        f1 = x[0]
        f2 = g - f1
        waves = 0.5 * sin(3 * pi * 2**0.5 * (f2 - f1)) ** 8
        return Evaluation((f1, f2), constraints=f1 + f2 - 1 - waves)

    assert pareto(mw2, [(0, 1)] * 15, evaluations=4000, seed=seed).feasible
