"""Lesson 8. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson08.py
"""

from swarmlab import VelocityRule


class SocialOnly(VelocityRule):
    """v <- 0.7 v + 1.5 r (g - x), as the forces "inertia" and "social".

    `(r,) = context.random_vectors(1)` unpacks a single random vector.
    """

    def forces(self, particle, context):
        raise NotImplementedError
