"""Solutions for lesson 8."""

from swarmlab import VelocityRule


class SocialOnly(VelocityRule):
    """The rule v <- 0.7 v + 1.5 r (g - x). Its two forces are named "inertia" and "social".

    `context.random_vectors(1)[0]` gives one random vector.
    """

    def forces(self, particle, context):
        r = context.random_vectors(1)[0]
        return {
            "inertia": 0.7 * particle.velocity,
            "social": 1.5 * r * (context.guide - particle.position),
        }
