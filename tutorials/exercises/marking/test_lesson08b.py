from swarmlab import History, Optimizer, functions


def test_halfway(work):
    """Look at the method `trials` of Hybrid. What happens before its `yield`, and what after it?"""
    history = History()
    problem = functions.rastrigin.shifted().problem()
    Optimizer(problem, particles=8, rule=work.Halfway(), observers=[history], seed=0).run(1)
    trials = history[1].trials
    states = history[1].particles
    assert len(trials) == 8, "Yield one list that has a point for each particle."
    pairs = zip(history[0].particles, states)
    bests = [min(old.position, new.position, key=problem.cost) for old, new in pairs]
    for best, trial, state in zip(bests, trials, states):
        middle = (best + min(bests, key=problem.cost)) / 2
        assert (trial.position - middle).norm() < 1e-9, (
            "Each point is the mean of particle.best_position and swarm.leader.best_position."
        )
        assert state.best_cost == min(problem.cost(best), trial.cost), (
            "Offer each trial to its own particle, with swarm.offer(particle, trial)."
        )
