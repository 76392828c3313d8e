"""Lesson 8. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson08.py
"""

from swarmlab import VelocityRule


class SocialOnly(VelocityRule):
    """The rule v <- 0.7 v + 1.5 r (g - x). Its two forces are named "inertia" and "social".

    `context.random_vectors(1)[0]` gives one random vector.
    """

    def forces(self, particle, context):
        raise NotImplementedError
