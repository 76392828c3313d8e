"""Holds the state of one small swarm, and decides when it has reached the bottom of its valley.

All distances are in units of the width of the bounds.
"""

from __future__ import annotations

from collections.abc import Sequence

from attrs import define

from swarmlab.core import Particle, Swarm
from swarmlab.niching.starts import CHECKING_RADIUS, Start
from swarmlab.niching.valleys import distance, is_clearly_worse
from swarmlab.problem import Problem, Trial
from swarmlab.search.local_search import LocalSearch, Steps, run_step
from swarmlab.vector import Vector

_SHRINKAGE = 0.03  # A swarm has converged when it is this much smaller than at its start.
_PATIENCE = 10  # Or when it has not improved for this many iterations, plus one for each variable.
_LARGEST_DRIFT = _SHRINKAGE * CHECKING_RADIUS
_MOST_LOCAL_STEPS = 200


@define
class Niche:
    """A small swarm that is searching one valley."""

    particles: list[Particle]
    start: Start
    best: Trial
    age: int = 0  # The number of iterations since the start.
    stalled: int = 0

    def point_near_start(self, swarm: Swarm) -> Vector:
        problem = swarm.problem
        steps = []
        for kind, width in zip(problem.kinds, problem.high - problem.low):
            shortest_reach = 1.5 if kind.discrete else 0  # It must reach the next integer.
            reach = max(self.start.radius * width, shortest_reach)
            steps.append(swarm.rng.uniform(-reach, reach))
        return problem.interior(self.start.trial.position + steps)

    def update_best(self, problem: Problem) -> None:
        points = [Trial(each.position, each.cost, each.violation) for each in self.particles]
        best = problem.best_of([self.best, *points])
        self.stalled = 0 if is_clearly_worse(self.best, best, problem) else self.stalled + 1
        self.best = best

    def has_converged(self, problem: Problem) -> bool:
        centre = self.best.position
        distances = sorted(distance(each.best_position, centre, problem) for each in self.particles)
        is_small = distances[len(distances) // 2] < _SHRINKAGE * self.start.radius
        has_stalled = self.stalled >= _PATIENCE + problem.dimensions
        return self.age > 2 and (is_small or has_stalled)

    def has_confirmed_its_start(self, problem: Problem) -> bool:
        """Return whether the swarm was started to check a point, and has found nothing better."""
        if self.start.radius > CHECKING_RADIUS:
            return False
        first = self.start.trial
        has_stayed = distance(self.best.position, first.position, problem) <= _LARGEST_DRIFT
        return has_stayed or not is_clearly_worse(first, self.best, problem)

    def polish(self, searches: Sequence[LocalSearch], swarm: Swarm) -> Steps[None]:
        """Try to improve the best point of this small swarm by local searches."""
        first = self.best
        if self.has_confirmed_its_start(swarm.problem):
            # Exactly on a sharp ridge, a search can be stuck. From beside it, it follows the ridge.
            (first,) = yield [self.point_near_start(swarm)]
        for search in searches:
            # A local search works on the leader of a swarm, so it gets a swarm of its own.
            leader = Particle(first.position, 0 * first.position)
            alone = Swarm([leader], swarm.problem, swarm.rng)
            alone.offer(leader, first)
            for _ in range(_MOST_LOCAL_STEPS):
                if not (yield from self._keeping_the_best(run_step(search, alone), swarm.problem)):
                    break

    def _keeping_the_best(self, steps: Steps[bool], problem: Problem) -> Steps[bool]:
        """Run a generator, and compare each point that it has had evaluated with `self.best`."""
        try:
            points = next(steps)
            while True:
                scored = yield points
                self.best = problem.best_of([self.best, *scored])
                points = steps.send(scored)
        except StopIteration as end:
            return bool(end.value)
