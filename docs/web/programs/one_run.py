from swarmlab import *

one_seed = 0
topology = Star()
function = functions.rastrigin.shifted()


def experiment(seed):
    history = History()
    Optimizer(
        function.problem(dimensions=5),
        particles=20,
        topology=topology,
        walls=Reflect(),
        observers=[history],
        seed=seed,
    ).run(evaluations=1000)
    return history


best_cost = experiment(one_seed)[-1].best_cost
print(f"The run with seed {one_seed} ends with the cost {best_cost:.3g}.")
