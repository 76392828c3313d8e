"""Makes one run on a problem with several objectives, and keeps its front at each checkpoint.

A front is a set of points in which no point is at least as good as another in every objective. A
checkpoint is a number of evaluations at which the progress of the run is stored. A trial is an
evaluated point: a position, its costs, and by how much it violates the constraints.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable
from random import Random

from attrs import Factory, field, frozen

from ...core import Optimizer
from ...core.optimizer import bookkeeper_of
from ...evaluation.factory import make_evaluator
from ...fronts import Archive, Front, ParetoOptimizer, ParetoProblem
from ...fronts.archive import members_after_adding
from ...fronts.front import make_front
from ...fronts.test_problems import known_front
from ...problem import Trial
from ...vector import Vector
from ..outcome import Run

# A whole front is stored at each checkpoint, so there are fewer than with one objective.
FRONT_CHECKPOINTS = 20
_RANDOM_SEARCH_FRONT_SIZE = 100  # The presets keep as many points.
_MOST_GUESSES_PER_EVALUATION = 100


@frozen(kw_only=True)
class FrontRun(Run):
    """Holds a run with several objectives. Its `curve` is that of one indicator, such as IGD.

    The curves are empty at first. They can be computed only when all the runs have finished.
    """

    result: Front
    curve: list[float] = Factory(list)
    members: list[Trial] = field(eq=False)  # The final front, with positions before decoding.
    snapshots: list[list[Vector]] = Factory(list)  # The feasible front's costs at each checkpoint.
    curves: dict[str, list[float]] = Factory(dict)  # The curve of each indicator, by its name.


def run_optimizer(optimizer: ParetoOptimizer, checkpoints: list[int]) -> FrontRun:
    """Run an optimizer until the last checkpoint, and return its final and earlier fronts."""
    recorder = _Recorder(checkpoints)

    def after_iteration(_: Optimizer) -> None:
        recorder.add(optimizer.swarm.archive.members, optimizer.evaluations)

    optimizer.observers.append(after_iteration)
    front = optimizer.run(evaluations=checkpoints[-1])
    unused_trials = bookkeeper_of(optimizer).unused_trials()
    members = members_after_adding(optimizer.swarm.archive, unused_trials)
    recorder.add(members, checkpoints[-1])
    return FrontRun(result=front, members=members, snapshots=recorder.snapshots())


def run_random_search(problem: ParetoProblem, seed: int, checkpoints: list[int]) -> FrontRun:
    """Try random points until the last checkpoint, and keep the non-dominated ones."""
    budget = checkpoints[-1]
    rng = Random(seed)
    evaluator, _ = make_evaluator(problem, seed=seed)
    archive = Archive(problem, _RANDOM_SEARCH_FRONT_SIZE)
    recorder = _Recorder(checkpoints)
    # A point that `skip_infeasible` skips is not an evaluation, so the guesses are limited too.
    with evaluator:
        for _ in range(_MOST_GUESSES_PER_EVALUATION * budget):
            guess = Vector([rng.uniform(low, high) for low, high in zip(problem.low, problem.high)])
            if archive.add(evaluator.score(guess)):
                recorder.add(archive.members, evaluator.count)
            if evaluator.count >= budget:
                break
    recorder.add(archive.members, budget)
    front = make_front(
        problem,
        archive.members,
        iterations=0,
        evaluations=evaluator.count,
        stop_reason="evaluations" if evaluator.count >= budget else "the solver ended early",
        seed=seed,
        notes=tuple(evaluator.notes()),
        true_front=known_front(problem),
    )
    return FrontRun(result=front, members=archive.members, snapshots=recorder.snapshots())


class _Recorder:
    """Stores, for each checkpoint, the last front that the run had before or at that checkpoint."""

    def __init__(self, checkpoints: list[int]) -> None:
        self._checkpoints = checkpoints
        self._members: dict[int, list[Trial]] = {}  # By the number of the checkpoint.

    def add(self, members: list[Trial], evaluations: int) -> None:
        self._members[bisect_left(self._checkpoints, evaluations)] = members

    def snapshots(self) -> list[list[Vector]]:
        members: list[Trial] = []
        snapshots = []
        for number in range(len(self._checkpoints)):
            members = self._members.get(number, members)
            snapshots.append(_feasible_costs(members))
        return snapshots


def _feasible_costs(trials: Iterable[Trial]) -> list[Vector]:
    """Return the costs of the trials that satisfy the constraints and have defined costs."""
    costs = []
    for trial in trials:
        cost: object = trial.cost
        if trial.violation == 0 and isinstance(cost, Vector):
            costs.append(cost)
    return costs
