"""Solutions for lesson 2."""

from swarmlab import Inertia, Optimizer


def build(problem):
    """Return an Optimizer with 12 particles, w=0.6, c1=1.5, c2=1.7 and seed 4. Do not run it."""
    return Optimizer(problem, particles=12, rule=Inertia(w=0.6, c1=1.5, c2=1.7), seed=4)


def iterations_for(evaluations, particles):
    """Return the largest T for which run(iterations=T) makes at most `evaluations` evaluations."""
    return evaluations // particles - 1
