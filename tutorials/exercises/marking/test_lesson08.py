from math import inf

from swarmlab import History, Optimizer, Ring, check_rule, functions


def test_social_only(work):
    """Draw r with `(r,) = context.random_vectors(1)`, and return a dict of two forces."""
    history, rule = History(), work.SocialOnly()
    parts = {"rule": rule, "topology": Ring(), "observers": [history]}
    Optimizer(functions.sphere.problem(), seed=0, **parts).run(1)
    check_rule(rule)
    draws = []  # as the forces show them, so it may be one r or one for each coordinate
    for move in (history.move(index, 1) for index in range(40)):
        assert set(move.forces) - {"wall"} == {"inertia", "social"}, "Name them inertia and social."
        assert move.forces["inertia"] == 0.7 * move.velocity, "Inertia is 0.7 * particle.velocity."
        ways = zip(move.forces["social"], move.guide - move.origin)
        draws += [pull / (1.5 * way) if way else inf for pull, way in ways if way or pull]
    assert all(0 <= r <= 1 for r in draws), (
        "The pull is 1.5 r (g - x). g is context.guide, which on a ring is not the swarm's best."
    )
    assert min(draws) < 0.2 and max(draws) > 0.8, "Multiply the pull by 1.5, and by a random r."


def test_halfway(work):
    """`scored = yield points`, and then swarm.offer(particle, trial) for each pair."""
    history, problem = History(), functions.rastrigin.shifted().problem()
    Optimizer(problem, particles=8, rule=work.Halfway(), observers=[history], seed=0).run(1)
    trials, states = history[1].trials, history[1].particles
    assert len(trials) == 8, "Yield a list with one point for each particle."
    pairs = zip(history[0].particles, states)
    bests = [min(old.position, new.position, key=problem.cost) for old, new in pairs]
    for best, trial, state in zip(bests, trials, states):
        middle = (best + min(bests, key=problem.cost)) / 2
        assert (trial.position - middle).norm() < 1e-9, (
            "Each point is the mean of particle.best_position and swarm.leader.best_position."
        )
        assert state.best_cost == min(problem.cost(best), trial.cost), (
            "Offer each trial to its own particle, or the swarm learns nothing from it."
        )
