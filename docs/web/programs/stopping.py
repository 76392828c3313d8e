from swarmlab import *

patience = 5
function = functions.sphere.shifted()


def experiment(seed, dimensions=5):
    history = History()
    problem = function.problem(dimensions)
    optimizer = Optimizer(problem, particles=20, walls=Reflect(), observers=[history], seed=seed)
    optimizer.run(iterations=100, patience=patience)
    return history


history = experiment(seed=0, dimensions=2)
print("The run in the picture stops after", history[-1].iteration, "iterations.")
