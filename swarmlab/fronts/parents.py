"""This file chooses the parents from which `Breeding` makes new points.

A point is feasible if it satisfies all constraints. One point dominates another if it is no worse
in every objective, and better in at least one.

Without constraints, every parent is a member of the archive. With constraints, that is too narrow.
While no point is feasible, the archive has a single member. And later it cannot cross an infeasible
region, behind which there may be better points. So two more groups of parents are kept.
"""

from __future__ import annotations

from collections.abc import Callable
from operator import le

from swarmlab.core import Swarm
from swarmlab.fronts.archive import crowding_distances
from swarmlab.fronts.problem import Standing
from swarmlab.fronts.swarm import ParetoSwarm
from swarmlab.problem import Trial
from swarmlab.vector import Vector

_GROUP_SIZE = 60
_SHARE_WITHOUT_CONSTRAINTS = 0.4  # Of the parents.


class Parents:
    """Holds the points besides the archive's members that may become parents.

    Attributes:
        runners_up: The best points so far, whether or not they are dominated. They fill the places
            that the archive leaves empty.
        without_constraints: The points that would be the best if there were no constraints.
    """

    def __init__(self) -> None:
        self.runners_up: list[Trial] = []
        self.without_constraints: list[Trial] = []

    @property
    def has_met_a_constraint(self) -> bool:
        """Whether any point has violated a constraint. Until then, both groups stay empty."""
        return bool(self.runners_up)

    def add(self, trials: list[Trial], swarm: Swarm) -> None:
        """Put the trials into each group for which they are good enough."""
        if not isinstance(swarm, ParetoSwarm):
            return
        if not self.has_met_a_constraint and not any(trial.violation for trial in trials):
            return
        standing = swarm.problem.standing
        defined = [trial for trial in trials if isinstance(trial.cost, Vector)]
        self.runners_up = _best(
            self.runners_up + defined, lambda trial: standing(trial.cost, trial.violation)
        )
        self.without_constraints = _best(
            self.without_constraints + defined, lambda trial: standing(trial.cost)
        )

    def select(self, swarm: Swarm) -> Vector:
        """Return the position of a random parent.

        A swarm with only one objective has no archive. Then return the better of two random
        personal bests.
        """
        rng = swarm.rng
        if not isinstance(swarm, ParetoSwarm):
            tournament = rng.choices(swarm, k=2)
            return min(tournament, key=swarm.rank).best_position
        if self.has_met_a_constraint:
            if rng.random() < _SHARE_WITHOUT_CONSTRAINTS:
                return rng.choice(self.without_constraints).position
            if rng.random() > len(swarm.archive.members) / _GROUP_SIZE:
                return rng.choice(self.runners_up).position
        return swarm.archive.pick(rng).position


def _best(trials: list[Trial], standing_of: Callable[[Trial], Standing]) -> list[Trial]:
    """Return the best trials, by the non-dominated sorting of NSGA-II (Deb et al. 2002).

    It takes the non-dominated points, then those that are non-dominated among the rest, and so on.
    If only some points of such a layer fit, it takes the least crowded ones.
    """
    by_standing = {standing_of(trial): trial for trial in trials}
    remaining = sorted(by_standing)
    chosen: list[Standing] = []
    while remaining and len(chosen) < _GROUP_SIZE:
        layer, remaining = _split_off_non_dominated(remaining)
        distances = crowding_distances([costs for _, costs in layer])
        least_crowded_first = sorted(zip(distances, layer), reverse=True)
        chosen += [standing for _, standing in least_crowded_first]
    return [by_standing[standing] for standing in chosen[:_GROUP_SIZE]]


def _split_off_non_dominated(standings: list[Standing]) -> tuple[list[Standing], list[Standing]]:
    """Return the non-dominated standings, and the others.

    The list must be sorted, so that a standing can only be dominated by an earlier one.
    """
    least_infeasibility, _ = standings[0]
    layer: list[Standing] = []
    others: list[Standing] = []
    for standing in standings:
        infeasibility, costs = standing
        is_dominated = infeasibility > least_infeasibility or any(
            all(map(le, earlier, costs)) for _, earlier in reversed(layer)
        )
        if is_dominated:
            others.append(standing)
        else:
            layer.append(standing)
    return layer, others
