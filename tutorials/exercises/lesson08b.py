"""Lesson 8b. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson08b
"""

from swarmlab import Inertia


class Halfway(Inertia):
    """Makes one trial for each particle, including the leader, and offers it to that particle.

    The trial is the point halfway between the particle's personal best and the global best.
    """

    def trials(self, swarm):
        raise NotImplementedError
