"""This local search is simulated annealing, for bits, integers, choices and permutations.

It walks through the search space by small random edits. It always accepts an edit that is no worse.
It accepts one that raises the cost by d with the probability exp(-d / T), where T is called the
temperature. So it can leave a local minimum.

The search is a series of rounds. In a round, T falls step by step, which is called cooling. Then T
is 0, and the walk only goes downhill, until it is stuck. The first round has no cooling, because
that is the quickest way to solve an easy problem.
"""

from __future__ import annotations

from collections import deque
from math import exp, inf, isclose, sqrt
from random import Random

from attrs import Factory, define, field

from swarmlab.checks import whole
from swarmlab.core import Swarm
from swarmlab.problem import Problem, Rank, Trial
from swarmlab.search.edits import Edit, edits_for
from swarmlab.search.local_search import LocalSearch, Steps, try_points

# The share of the worse points that are accepted, at the start of a cooling and at its end.
_FIRST_SHARE = 0.03
_LAST_SHARE = 0.004
_REMEMBERED_RISES = 200  # The temperature is calculated from this many rises of the cost.

# One step tries as many edits as the problem has dimensions, but at least ten.
_FEWEST_EDITS_IN_A_STEP = 10
_STEPS_OF_FIRST_COOLING = 150
_GROWTH_OF_COOLING = 1.3
# The walk is stuck after this many steps without a new point, or without a lower cost.
_MOST_STEPS_IN_PLACE = 8
_MOST_STEPS_ON_A_PLATEAU = 150

_FORGETTING = 0.998  # Old successes of an edit count less, because the best kind of edit changes.
_SMALLEST_WEIGHT = 0.1  # Of a kind of edit, as a fraction of the largest weight.


@define
class Annealing(LocalSearch):
    """Improve the discrete variables of the best point by simulated annealing.

    The method is that of Kirkpatrick, Gelatt and Vecchi 1983, with a schedule of our own. It first
    only goes downhill. Then it cools down again and again, each time more slowly. It learns the
    temperatures from the costs, and it learns which kinds of edit suit the problem.

    Args:
        patience: The search ends after this many coolings in a row without a better point. With 0,
            it only goes downhill. Default: 3.
        batch: The number of points that can be evaluated at the same time. Default: 1.
    """

    patience: int = field(default=3, validator=whole(0))
    batch: int = field(default=1, validator=whole(1), kw_only=True)

    def step(self, swarm: Swarm) -> Steps[bool]:
        memory = swarm.memory(self)
        if "round" not in memory:
            edits = edits_for(swarm.problem)
            if not edits:
                return False
            memory["experience"] = _Experience([_Record(edit) for edit in edits])
            memory["round"] = _Round.starting_at_leader(swarm, cooling_steps=0, failures=0)

        this_round: _Round = memory["round"]
        yield from self._walk(this_round, memory["experience"], swarm)
        if not this_round.is_over:
            return True

        has_improved = swarm.rank(swarm.leader) < this_round.first_rank
        if this_round.cooling_steps == 0:
            cooling_steps = _STEPS_OF_FIRST_COOLING
            failures = 0
        else:
            cooling_steps = round(_GROWTH_OF_COOLING * this_round.cooling_steps)
            failures = 0 if has_improved else this_round.failures + 1
        memory["round"] = _Round.starting_at_leader(swarm, cooling_steps, failures)
        return failures < self.patience

    def _walk(self, this_round: _Round, experience: _Experience, swarm: Swarm) -> Steps[None]:
        """Try the edits of one step, all at the same temperature."""
        rng = swarm.rng
        problem = swarm.problem
        temperature = experience.temperature(this_round.share_to_accept)
        for _ in range(0, max(problem.dimensions, _FEWEST_EDITS_IN_A_STEP), self.batch):
            current = this_round.current
            records = experience.choose_edits(self.batch, rng)
            points = [record.edit.apply(current.position, rng) for record in records]
            scored = yield from try_points(swarm, points)

            accepted = []
            for record, trial in zip(records, scored):
                rise = _rise(current, trial, problem)
                is_accepted = rise <= 0 or rise < temperature * rng.expovariate(1)
                record.count(is_success=is_accepted and rise != 0)
                if 0 < rise < inf:
                    experience.rises.append(rise)
                if is_accepted:
                    accepted.append(trial)
            if accepted:
                new = problem.best_of(accepted)
                for record in experience.records:
                    record.edit.learn(current.position, new.position)
                this_round.move_to(new, problem)
        this_round.steps += 1


@define
class _Round:
    """Holds the current point of the walk, and decides when the round is over."""

    current: Trial
    first_rank: Rank
    cooling_steps: int
    failures: int  # The number of coolings in a row before this one that found no better point.
    steps: int = 0
    step_of_last_change: int = 0  # Of the cost.
    step_of_last_new_point: int = 0
    plateau: set[int] = Factory(set)  # The hashes of the points since the cost last changed.

    @classmethod
    def starting_at_leader(cls, swarm: Swarm, cooling_steps: int, failures: int) -> _Round:
        leader = swarm.leader
        start = Trial(leader.best_position, leader.best_cost, leader.best_violation)
        return cls(start, swarm.rank(leader), cooling_steps, failures)

    @property
    def share_to_accept(self) -> float:
        if self.steps >= self.cooling_steps:
            return 0.0
        progress = self.steps / self.cooling_steps
        return float(_FIRST_SHARE * (_LAST_SHARE / _FIRST_SHARE) ** progress)

    @property
    def is_over(self) -> bool:
        is_in_place = self.steps - self.step_of_last_new_point > _MOST_STEPS_IN_PLACE
        is_on_a_plateau = self.steps - self.step_of_last_change > _MOST_STEPS_ON_A_PLATEAU
        return self.steps >= self.cooling_steps and (is_in_place or is_on_a_plateau)

    def move_to(self, new: Trial, problem: Problem) -> None:
        if _rise(self.current, new, problem) != 0:
            self.step_of_last_change = self.steps
            self.plateau.clear()
        code = hash(tuple(new.position))
        if code not in self.plateau:
            self.plateau.add(code)
            self.step_of_last_new_point = self.steps
        self.current = new


@define
class _Record:
    """Counts how often one kind of edit was tried, and how often it changed the current cost."""

    edit: Edit
    tries: float = 2.0
    successes: float = 1.0

    def count(self, is_success: bool) -> None:
        self.tries = _FORGETTING * self.tries + 1
        self.successes = _FORGETTING * self.successes + is_success


@define
class _Experience:
    """Holds what the search has learned about the problem."""

    records: list[_Record]
    rises: deque[float] = Factory(lambda: deque(maxlen=_REMEMBERED_RISES))

    def choose_edits(self, count: int, rng: Random) -> list[_Record]:
        """Choose kinds of edit at random. A kind that has often succeeded is more likely."""
        rates = [record.successes / record.tries for record in self.records]
        best_rate = max(rates) or 1.0
        weights = [(rate / best_rate) ** 2 + _SMALLEST_WEIGHT for rate in rates]
        return rng.choices(self.records, weights, k=count)

    def temperature(self, share: float) -> float:
        """Find by bisection the T at which this share of the recent rises would be accepted."""
        if share == 0 or not self.rises:
            return 0.0
        low = min(self.rises) / 20
        high = max(self.rises)
        while high > 1.05 * low > 0:
            middle = sqrt(low) * sqrt(high)
            accepted = sum([exp(-rise / middle) for rise in self.rises])
            if accepted < share * len(self.rises):
                low = middle
            else:
                high = middle
        return low


def _rise(old: Trial, new: Trial, problem: Problem) -> float:
    """Return by how much `new` is worse. A change in the violation counts as infinitely large."""
    old_violation, old_cost = problem.rank(old.cost, old.violation)
    new_violation, new_cost = problem.rank(new.cost, new.violation)
    if not isclose(new_violation, old_violation, rel_tol=1e-14):
        return inf if new_violation > old_violation else -inf
    if isclose(new_cost, old_cost, rel_tol=1e-14):  # A sum depends a little on its order.
        return 0.0
    return new_cost - old_cost
