"""Lesson 7. Replace each `raise NotImplementedError`, then mark your work:

pytest tutorials/exercises -k lesson07
"""

from swarmlab import Observer


class WallCounter(Observer):
    """Counts in `self.hits` how many moves of this run have hit a bound."""

    def on_start(self, optimizer):
        self.hits = 0

    def on_iteration(self, optimizer):
        raise NotImplementedError


def stop_when_agreed(optimizer):
    """Stop the run when every particle's best_cost is within 0.01 of the swarm's best_cost."""
    raise NotImplementedError
