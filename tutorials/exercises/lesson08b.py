"""Lesson 8b. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson08b
"""

from swarmlab import Inertia


class Halfway(Inertia):
    """For every particle, the leader too, try the point half way from its best to the leader's."""

    def trials(self, swarm):
        raise NotImplementedError
