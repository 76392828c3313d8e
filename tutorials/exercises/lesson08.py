"""Lesson 8. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson08
"""

from swarmlab import Inertia, VelocityRule


class SocialOnly(VelocityRule):
    """v <- 0.7 v + 1.5 r (g - x), as the forces "inertia" and "social"."""

    def forces(self, particle, context):
        raise NotImplementedError


class Halfway(Inertia):
    """For every particle, the leader too, try the point half way from its best to the leader's."""

    def trials(self, swarm):
        raise NotImplementedError
