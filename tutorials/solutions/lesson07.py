"""Solutions for lesson 7."""

from swarmlab import Observer


class WallCounter(Observer):
    """Counts in `self.hits` how many moves of this run have hit a bound."""

    def on_start(self, optimizer):
        self.hits = 0

    def on_iteration(self, optimizer):
        for particle in optimizer.swarm:
            if "wall" in particle.forces:
                self.hits += 1


def stop_when_agreed(optimizer):
    """Stop the run when every particle's best_cost is within 0.01 of the swarm's best_cost."""
    swarm = optimizer.swarm
    if all(particle.best_cost - swarm.best_cost <= 0.01 for particle in swarm):
        optimizer.stop("the personal bests agree")
