from swarmlab import *

w = 0.7
c1 = 1.5
c2 = 1.5
function = functions.rastrigin.shifted()


def experiment(seed, dimensions=5, iterations=100):
    history = History()
    Optimizer(
        function.problem(dimensions),
        particles=20,
        rule=Inertia(w, c1, c2),
        walls=Reflect(),
        observers=[history],
        seed=seed,
    ).run(iterations)
    return history


history = experiment(seed=0, dimensions=2, iterations=40)
