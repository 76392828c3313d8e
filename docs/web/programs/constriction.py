from math import sqrt

from swarmlab import *

c = 2.05
function = functions.sphere.shifted()

chi = 2 / (2 * c - 2 + sqrt(4 * c * c - 8 * c))
region = stability.classify(chi, chi * c, chi * c).region
print(f"chi = {chi:.4f} and chi * c = {chi * c:.5f}. This is {region}.")


def experiment(seed, dimensions=5, iterations=100):
    history = History()
    Optimizer(
        function.problem(dimensions),
        particles=20,
        rule=Inertia(w=chi, c1=chi * c, c2=chi * c),
        walls=Reflect(),
        observers=[history],
        seed=seed,
    ).run(iterations)
    return history


history = experiment(seed=0, dimensions=2, iterations=40)
