"""Lesson 2. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson02
"""

from swarmlab import Inertia, Optimizer


def build(problem):
    """Return an Optimizer with 12 particles, w=0.6, c1=1.5, c2=1.7 and seed 4. Do not run it."""
    raise NotImplementedError


def iterations_for(evaluations, particles):
    """Return the largest T for which run(iterations=T) makes at most `evaluations` evaluations."""
    raise NotImplementedError
