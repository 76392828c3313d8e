"""Solutions for lesson 8b."""

from swarmlab import Inertia


class Halfway(Inertia):
    """Makes one trial for each particle, including the leader, and offers it to that particle.

    The trial is the point halfway between the particle's personal best and the global best.
    """

    def trials(self, swarm):
        global_best = swarm.leader.best_position
        points = [(particle.best_position + global_best) / 2 for particle in swarm]
        trials = yield points
        for particle, trial in zip(swarm, trials):
            swarm.offer(particle, trial)
