"""Solutions for lesson 8."""

from swarmlab import Inertia, VelocityRule


class SocialOnly(VelocityRule):
    """v <- 0.7 v + 1.5 r (g - x), as the forces "inertia" and "social"."""

    def forces(self, particle, context):
        (r,) = context.random_vectors(1)
        return {
            "inertia": 0.7 * particle.velocity,
            "social": 1.5 * r * (context.guide - particle.position),
        }


class Halfway(Inertia):
    """For every particle, the leader too, try the point half way from its best to the leader's."""

    def trials(self, swarm):
        aim = swarm.leader.best_position
        scored = yield [(particle.best_position + aim) / 2 for particle in swarm]
        for particle, trial in zip(swarm, scored):
            swarm.offer(particle, trial)
