from math import inf, isclose

from swarmlab import History, Optimizer, Ring, check_rule, functions


def test_social_only(work):
    """Compare the equation with that of Flocking. Which terms remain, and with which numbers?"""
    history = History()
    rule = work.SocialOnly()
    problem = functions.sphere.problem()
    Optimizer(problem, rule=rule, topology=Ring(), observers=[history], seed=0).run(10)
    check_rule(rule)
    draws = []  # The values of r, worked out from the forces.
    for move in (history.move(index, t) for index in range(40) for t in range(1, 11)):
        assert set(move.forces) - {"wall"} == {"inertia", "social"}, (
            'Return a dict with exactly two forces, named "inertia" and "social".'
        )
        pairs = zip(move.forces["inertia"], 0.7 * move.velocity)
        assert all(isclose(*pair) for pair in pairs), "The inertia is 0.7 * particle.velocity."
        for pull, way in zip(move.forces["social"], move.guide - move.origin):
            if way or pull:
                draws.append(pull / (1.5 * way) if way else inf)
    assert all(0 <= r <= 1 for r in draws), (
        "The social force is 1.5 r (g - x). Use context.guide as g, because on a ring the guide is "
        "not the swarm's best position."
    )
    assert min(draws) < 0.03 and max(draws) > 0.97, "Multiply g - x by 1.5, and by a random r."
