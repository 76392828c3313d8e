"""Several objectives: a swarm that keeps an archive of trade-offs, and takes its guides from it.

The loop is the usual one. Only what "best" means has changed, and that is the swarm's business.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from attrs import define, field, setters

from swarmlab.checks import as_count, check_instance, fixed_once_made, subclass, whole
from swarmlab.core import Optimizer, Particle, Swarm
from swarmlab.fronts.archive import Archive, CarefulArchive, cells
from swarmlab.fronts.front import Front, balanced, front_of
from swarmlab.fronts.problem import ParetoProblem, dominates
from swarmlab.fronts.test_problems import known_front
from swarmlab.problem import Rank, Trial
from swarmlab.problem.stopping import Stopping
from swarmlab.vector import Vector

_MOST_CELLS = 50_000  # that are remembered, to bound the memory of a long run


@define(eq=False, on_setattr=setters.NO_OP)
class ParetoSwarm(Swarm):
    """Its record is the `archive`. It has no `best_cost`, and `best_position` is a compromise."""

    if TYPE_CHECKING:
        problem: ParetoProblem = field(init=False)

    archive: Archive = field(init=False, repr=False)
    _reached: set[int] = field(factory=set, init=False, repr=False)  # cells, for `patience`
    _reached_count: int = field(default=0, init=False, repr=False)

    def update_bests(self, particle: Particle) -> None:
        """p <- x, unless p dominates x. If no member of the archive dominates x, x joins it."""
        if self._may_replace(particle, particle):
            particle.remember()
        self.update_record(particle)

    def update_record(self, point: Particle | Trial) -> None:
        trial = Trial(point.position, point.cost, point.violation)
        self._improved = self.archive.add(trial) or self._improved

    def guide(self, particle: Particle, neighbours: Sequence[int]) -> Vector:
        """A member of the archive, where it is sparse. The neighbours have no say."""
        return self.archive.pick(self.rng).position

    def offer(self, particle: Particle, trial: Trial) -> bool:
        if taken := self._may_replace(trial, particle):
            particle.best_position = trial.position
            particle.best_cost, particle.best_violation = trial.cost, trial.violation
        return taken

    def _may_replace(self, point: Particle | Trial, particle: Particle) -> bool:
        best = self.problem.standing(particle.best_cost, particle.best_violation)
        return not dominates(best, self.problem.standing(point.cost, point.violation))

    # The rest is for the loop.

    def _choose_leader(self) -> None:
        """No particle is the best, because the costs cannot be put in one order."""

    def _end_iteration(self) -> bool:
        self.archive.thin()
        members = self.archive.members
        points = [self.problem.standing(trial.cost)[1] or (0.0,) for trial in members]
        middle = members[balanced(points, [1.0] * len(points[0]))]
        self.best_position, self.best_violation = middle.position, middle.violation
        improved, self._improved = self._improved, False
        occupied = set(map(hash, cells(points, self.archive.size, middle.violation)))
        self._reached_count += len(occupied - self._reached)
        if len(self._reached) > _MOST_CELLS:
            self._reached.clear()
        self._reached |= occupied
        self.stalled = 0 if improved else self.stalled + 1
        return improved

    def _standings(self) -> list[Rank]:
        return [(0.0, self._reached_count)]


@define(eq=False, kw_only=True, slots=False, on_setattr=fixed_once_made)
class ParetoOptimizer(Optimizer):
    """Flies a `ParetoSwarm` over a `ParetoProblem`. Its result is a `Front`.

    front_size: the most members of the archive.
    careful: use our own archive, not that of the papers. It never admits a point that is worse
        than one it has shed, and it spreads three or more objectives more evenly.
    """

    swarm_type: type[ParetoSwarm] = field(
        default=ParetoSwarm, validator=subclass(ParetoSwarm), repr=False
    )
    front_size: int = field(default=100, converter=as_count, validator=whole(1))
    careful: bool = False

    if TYPE_CHECKING:
        swarm: ParetoSwarm = field(init=False)

    def __attrs_post_init__(self) -> None:
        check_instance("problem", self.problem, ParetoProblem)
        super().__attrs_post_init__()
        kind = CarefulArchive if self.careful else Archive
        self.swarm.archive = kind(self.swarm.problem, self.front_size)
        self._is_guide_from_neighbours = type(self.swarm).guide is not ParetoSwarm.guide
        if self.ties != "keep":
            self._notes.append(
                "ties had no effect. With several objectives, a new position replaces the personal "
                "best unless the personal best dominates it."
            )

    def run(self, *budget: Any, **stopping: Any) -> Front:  # type: ignore[override]
        """As `Optimizer.run`. `patience` counts iterations in which the front does not move."""
        for given in (self.stopping, Stopping(*budget, **stopping)):
            if given.target is not None or given.gain is not None:
                raise ValueError(
                    "target and gain need a single cost. With several, end the run by evaluations, "
                    "iterations, seconds or patience."
                )
        super().run(*budget, **stopping)
        return self.result

    @property
    def result(self) -> Front:  # type: ignore[override]
        """The front so far. It can be read at any time."""
        return front_of(
            self.swarm.problem,
            self.swarm.archive.with_also(self._spare_trials()),
            iterations=self.iteration,
            evaluations=self._evaluator.reported_count,
            stop_reason=self._stop_reason or "running",
            seed=self.seed,
            notes=(*self._notes_on_settings(), *self._evaluator.notes()),
            true_front=known_front(self.problem),
        )
