from swarmlab import History, Optimizer, functions


def test_wall_counter(work):
    """Several particles can hit a bound in the same iteration. Where can you see which did?"""
    counter = work.WallCounter()
    history = History()
    Optimizer(functions.schwefel.problem(), observers=[counter, history], seed=0).run(9)
    hits = sum("wall" in state.forces for frame in history for state in frame.particles)
    assert counter.hits == hits, (
        f"You count {counter.hits} moves, but there were {hits}. Add 1 to self.hits for each "
        'particle in optimizer.swarm that has "wall" in its forces.'
    )


def test_stop_when_agreed(work):
    """Which particle decides whether all of them are close enough? And how does a run end?"""
    history = History()
    observers = [history, work.stop_when_agreed]
    result = Optimizer(functions.sphere.problem(), observers=observers, seed=0).run(200)
    agreed = []
    for frame in history:
        worst = max(particle.best_cost for particle in frame.particles)
        agreed.append(worst - frame.best_cost <= 0.01)
    assert result.iterations < 200, (
        "The run did not stop. It is not enough to return True: call optimizer.stop()."
    )
    assert agreed[-1], "The run stopped too early. Every particle must be within 0.01."
    assert not agreed[-2], "The run stopped too late. Compare best_cost, and not the current cost."
