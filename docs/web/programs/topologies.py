from swarmlab import *

topology = Ring()
function = functions.ackley.shifted()


def experiment(seed, dimensions=10, iterations=200):
    history = History()
    Optimizer(
        function.problem(dimensions),
        particles=10,
        rule=Inertia(w=0.7, c1=1.5, c2=1.5),
        topology=topology,
        walls=Reflect(),
        observers=[history],
        seed=seed,
    ).run(iterations)
    return history


history = experiment(seed=0, dimensions=2, iterations=50)
