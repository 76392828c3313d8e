from swarmlab import *

trial_count = 5
function = functions.rastrigin.shifted()


def trial_point(particle, swarm):
    point = list(particle.best_position)
    d = swarm.rng.randrange(len(point))
    first, second = swarm.rng.sample(swarm, 2)
    point[d] += first.best_position[d] - second.best_position[d]
    return point


class Hybrid(Inertia):
    def prepare(self, swarm):
        best_first = sorted(swarm, key=swarm.rank)
        swarm.memory(self)["chosen"] = best_first[:trial_count]

    def trials(self, swarm):
        chosen = swarm.memory(self)["chosen"]
        points = [trial_point(particle, swarm) for particle in chosen]
        trials = yield points
        for particle, trial in zip(chosen, trials):
            swarm.offer(particle, trial)


def experiment(seed, dimensions=5, evaluations=2000):
    history = History()
    Optimizer(
        function.problem(dimensions),
        particles=20,
        rule=Hybrid(),
        walls=Reflect(),
        observers=[history],
        seed=seed,
    ).run(evaluations=evaluations)
    return history


history = experiment(seed=0, dimensions=2, evaluations=800)
