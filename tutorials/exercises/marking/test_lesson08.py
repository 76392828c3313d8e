from math import inf, isclose

from swarmlab import History, Optimizer, Ring, check_rule, functions


def test_social_only(work):
    """Draw r with `(r,) = context.random_vectors(1)`, and return a dict of two forces."""
    history, rule = History(), work.SocialOnly()
    parts = {"rule": rule, "topology": Ring(), "observers": [history]}
    Optimizer(functions.sphere.problem(), seed=0, **parts).run(10)
    check_rule(rule)
    draws = []  # as the forces show them, so it may be one r or one for each coordinate
    for move in (history.move(index, t) for index in range(40) for t in range(1, 11)):
        assert set(move.forces) - {"wall"} == {"inertia", "social"}, "Name them inertia and social."
        kept = zip(move.forces["inertia"], 0.7 * move.velocity)
        assert all(isclose(*pair) for pair in kept), "Inertia is 0.7 * particle.velocity."
        ways = zip(move.forces["social"], move.guide - move.origin)
        draws += [pull / (1.5 * way) if way else inf for pull, way in ways if way or pull]
    assert all(0 <= r <= 1 for r in draws), (
        "The pull is 1.5 r (g - x). g is context.guide, which on a ring is not the swarm's best."
    )
    assert min(draws) < 0.03 and max(draws) > 0.97, "Multiply the pull by 1.5, and by a random r."
