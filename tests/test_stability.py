from statistics import pstdev

import pytest

import swarmlab as s
from swarmlab import stability


@pytest.mark.parametrize(
    ("setting", "region", "words"),
    [
        ((0.7298, 1.49618, 1.49618), "stable", "with oscillation"),
        ((0.1, 0.1, 0.1), "stable", "without overshoot"),
        ((-0.3, 0.5, 0.5), "stable", "zigzag"),
        ((0.9, 2, 2), "erratic", "variance grows"),
        ((1, 2, 2), "unstable", "nothing damps"),
        ((0.5, 0, 0), "unstable", "nothing pulls"),
        ((0.5, 3.5, 3.5), "unstable", "below 6"),
    ],
)
def test_verdicts(setting, region, words):
    assert stability.classify(*setting).region == region
    assert words in stability.explain(*setting)


@pytest.mark.parametrize("w", [-0.6, -0.2, 0.2, 0.5, 0.8])
def test_real_swarms_settle_inside_polis_border_and_explode_outside_treleas(w):
    poli, trelea = 12 * (1 - w**2) / (7 - 5 * w), 2 * (1 + w)
    assert stability.variance_converges(w, 0.99 * poli, 0.99 * poli)
    assert not stability.variance_converges(w, 1.01 * poli, 1.01 * poli)
    assert stability.measured_growth(w, 0.85 * poli, 0.85 * poli) < 1
    assert stability.measured_growth(w, 1.15 * trelea, 1.15 * trelea) > 1


def test_the_stationary_scatter_matches_the_real_rule():
    assert stability.stationary_sd(0.7298, 1.49618) == pytest.approx(1.0428, abs=1e-4)
    # On a flat objective nothing improves, so particle 1 keeps p = 1 and g = 0.
    size = 1000
    problem = s.Problem(lambda x: 0, [(-1e9, 1e9)] * size)
    optimizer = s.Optimizer(
        problem, particles=2, x0=[[0] * size, [1] * size], start=s.RandomStart(speed=0), seed=0
    )
    optimizer.run(60)
    samples = []
    for _ in range(300):
        optimizer.step()
        samples.extend(optimizer.swarm[1].position)
    assert pstdev(samples) == pytest.approx(1.0428, rel=0.05)
