"""Solutions for lesson 8."""

from swarmlab import Inertia, Topology, VelocityRule


class SocialOnly(VelocityRule):
    """v <- 0.7 v + 1.5 r (g - x), as the forces "inertia" and "social"."""

    def forces(self, particle, context):
        (r,) = context.random_vectors(1)
        return {
            "inertia": 0.7 * particle.velocity,
            "social": 1.5 * r * (context.guide - particle.position),
        }


class Pairs(Topology):
    """0 and 1 hear each other and themselves, then 2 and 3, and so on. One may be left alone."""

    def neighbours(self, index, swarm):
        first = index - index % 2
        return [i for i in (first, first + 1) if i < len(swarm)]


class Halfway(Inertia):
    """After the moves, try the point half way from each personal best to the leader's."""

    def trials(self, swarm):
        aim = swarm.leader.best_position
        scored = yield [(particle.best_position + aim) / 2 for particle in swarm]
        for particle, trial in zip(swarm, scored):
            swarm.offer(particle, trial)
