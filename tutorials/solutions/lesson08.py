"""Solutions for lesson 8."""

from swarmlab import VelocityRule


class SocialOnly(VelocityRule):
    """v <- 0.7 v + 1.5 r (g - x), as the forces "inertia" and "social".

    `(r,) = context.random_vectors(1)` unpacks a single random vector.
    """

    def forces(self, particle, context):
        (r,) = context.random_vectors(1)
        return {
            "inertia": 0.7 * particle.velocity,
            "social": 1.5 * r * (context.guide - particle.position),
        }
