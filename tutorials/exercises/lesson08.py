"""Lesson 8. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson08
"""

from swarmlab import Inertia, Topology, VelocityRule


class SocialOnly(VelocityRule):
    """v <- 0.7 v + 1.5 r (g - x), as the forces "inertia" and "social"."""

    def forces(self, particle, context):
        raise NotImplementedError


class Pairs(Topology):
    """0 and 1 hear each other and themselves, then 2 and 3, and so on. One may be left alone."""

    def neighbours(self, index, swarm):
        raise NotImplementedError


class Halfway(Inertia):
    """After the moves, try the point half way from each personal best to the leader's."""

    def trials(self, swarm):
        raise NotImplementedError
