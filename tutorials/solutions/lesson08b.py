"""Solutions for lesson 8b."""

from swarmlab import Inertia


class Halfway(Inertia):
    """For every particle, the leader too, try the point half way from its best to the leader's."""

    def trials(self, swarm):
        aim = swarm.leader.best_position
        scored = yield [(particle.best_position + aim) / 2 for particle in swarm]
        for particle, trial in zip(swarm, scored):
            swarm.offer(particle, trial)
