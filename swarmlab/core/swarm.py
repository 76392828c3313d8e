"""The particles together, and the best that they have found."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from math import inf, nan
from random import Random
from typing import Any, Literal, overload

from attrs import define, field, setters, validators

from .. import checks
from ..hooks import find_hook
from ..problem import Problem, Rank, Trial
from ..problem.equality_slack import Band
from ..vector import Vector, as_vector
from .memory import Memories
from .particle import Particle


@define(eq=False, on_setattr=setters.NO_OP, getstate_setstate=False)
class Swarm(Sequence[Particle]):
    """A sequence of particles, and all else that changes during one run.

    `leader` is the particle with the best personal best. `best_position` and `best_cost` are the
    run's record: the leader's best, unless a trial beat it or `forget` dropped it.
    """

    particles: list[Particle] = field(validator=validators.min_len(1), repr=False)
    problem: Problem = field(repr=False)
    rng: Random = field(factory=Random, repr=False)
    ties: Literal["keep", "replace"] = field(
        default="keep", validator=checks.one_of("keep", "replace"), repr=False
    )
    iteration: int = field(default=-1, init=False)
    best_position: Vector = field(init=False)
    best_cost: float = field(init=False)
    best_violation: float = field(init=False, repr=False)
    indices: range = field(init=False, repr=False)
    leader: Particle = field(init=False, repr=False)
    stalled: int = field(default=0, init=False, repr=False)  # whole iterations with no new best
    trials: list[Trial] = field(factory=list, init=False, repr=False)  # of this iteration
    inherited: list[Trial] = field(factory=list, init=False, repr=False)  # from an old journal
    _improved: bool = field(default=False, init=False, repr=False)
    _progress: float | None = field(default=None, init=False, repr=False)
    _band: Band = field(init=False, repr=False)
    _memories: Memories = field(factory=Memories, init=False, repr=False)

    def __attrs_post_init__(self) -> None:
        self.indices, self.leader = range(len(self.particles)), self.particles[0]
        self.best_position, self._band = self.leader.position, Band(self.problem)
        self._clear_record()

    def update_bests(self, particle: Particle) -> None:
        """If the cost at x is lower than at p, then p <- x. If it is lower than at g, g <- x."""
        found = self.rank_now(particle)
        if self._beats(found, self.rank(particle)):  # f(x) < f(p)
            if self._beats(found, self.rank(self.leader)):  # f(x) < f(g)
                self.leader = particle
            particle.remember()
        elif not self._band.slack:  # no personal best, and so no record
            return
        self.update_record(particle)

    def guide(self, particle: Particle, neighbours: Sequence[int]) -> Vector:
        """Where a particle is drawn to: the best personal best of those at these indices."""
        return self.best_among(neighbours).best_position

    def best_among(self, indices: Sequence[int]) -> Particle:
        """Of the particles at `indices`, the one with the best personal best."""
        if indices is self.indices or (type(indices) is range and indices == self.indices):
            return self.leader  # no need to search the whole swarm for each particle
        try:
            return min(map(self.particles.__getitem__, indices), key=self.rank)
        except (IndexError, TypeError, ValueError):
            self._check_particles()
            raise ValueError(
                f"The topology gave the neighbours {indices!r}. Return one or more indices from 0 "
                f"to {len(self) - 1}, and try check_topology on it."
            ) from None

    def rank(self, particle: Particle) -> Rank:
        """A sort key for personal bests: `sorted(swarm, key=swarm.rank)` puts the best first.

        In effect it is the cost, but it also knows of maximizing, NaN and constraints.
        """
        return self.problem.rank(particle.best_cost, particle.best_violation, self._band.slack)

    def rank_now(self, point: Particle | Trial) -> Rank:
        """Like `rank`, for where a particle is now, or for a trial."""
        return self.problem.rank(point.cost, point.violation, self._band.slack)

    def _beats(self, new: Rank, old: Rank) -> bool:
        return new <= old if self.ties == "replace" else new < old

    def update_record(self, point: Particle | Trial) -> None:
        """Make a particle's position, or a trial, the run's best if it is."""
        new = self.problem.rank(point.cost, point.violation)
        old = self.problem.rank(self.best_cost, self.best_violation)
        if self._beats(new, old):
            self.best_position, self._improved = point.position, self._improved or new < old
            self.best_cost, self.best_violation = point.cost, point.violation

    def offer(self, particle: Particle, trial: Trial) -> bool:
        """Make a trial the particle's personal best if it is better. Returns whether it was."""
        if not self._beats(self.rank_now(trial), self.rank(particle)):
            return False
        if self._beats(self.rank_now(trial), self.rank(self.leader)):
            self.leader = particle
        particle.best_position = trial.position
        particle.best_cost, particle.best_violation = trial.cost, trial.violation
        return True

    def forget(self, particles: Iterable[Particle] | None = None, record: bool = False) -> None:
        """Drop the personal bests of some particles, or of all. The next point is each one's best.

        The run's record stays, unless `record` says that it no longer holds.
        """
        if particles is None:
            particles, self._band = self, Band(self.problem)
        for particle in checks.each(particles, Particle, "forget"):
            particle.best_cost, particle.best_violation = nan, 0.0
        if record:
            self._clear_record()
        self._choose_leader()

    def _choose_leader(self) -> None:
        """Search for the best personal best. The leader wins a tie, unless it was replaced."""
        candidates = [self.particles[self.leader.index], *self.particles]
        self.leader = min(candidates, key=self.rank)

    def _check_particles(self) -> None:
        if [particle.index for particle in self.particles] != list(self.indices):
            raise ValueError(
                "Particles were added to the swarm, removed from it or put in another order. That "
                "is not possible during a run, because a particle's index is its place in the "
                "swarm. To shrink a swarm, let particles rest: return {} from the rule's forces. "
                "To sort them, make a new list with sorted(swarm, key=swarm.rank)."
            )

    def _clear_record(self) -> None:
        constrained = self.problem.constraints or self.problem.equalities
        self.best_cost, self.best_violation = nan, inf if constrained else 0.0

    def memory(self, part: object) -> dict[Any, Any]:
        """A dict in which a rule or any other part keeps what it learns. Each run has its own."""
        return self._memories.open(part, self.iteration)

    def prepared(self, part: Any) -> dict[Any, Any]:
        """`memory(part)`, with `part.prepare` called first if a wrapper has not passed that on."""
        if not self._memories.was_opened(part, self.iteration):
            find_hook(part, "prepare")(self)
        return self.memory(part)

    @property
    def progress(self) -> float:
        """How much of the budget is used: 0 at the first move and 1 at the last."""
        if self._progress is None:
            raise ValueError(
                "A schedule needs a budget, and this run has none. Call run(iterations=...) or "
                "run(evaluations=...), or give the Optimizer stopping=Stopping(iterations=...)."
            )
        return self._progress

    def _keep_trial(self, trial: Trial) -> None:
        self.trials.append(trial)
        self.update_record(trial)

    def _best_known(self) -> Trial:
        """The record, or the leader's best if a subclass has written a better one into it."""
        record = Trial(self.best_position, self.best_cost, self.best_violation)
        x, cost = as_vector(self.leader.best_position), self.leader.best_cost
        if self.problem.rank(cost, self.leader.best_violation) >= self.problem.rank(
            self.best_cost, self.best_violation
        ):
            return record
        return self.problem.best_of([record, Trial(x, cost, self.problem.violation(x))])

    def _outcome(self, spare: list[Trial]) -> tuple[Trial, tuple[str, ...]]:
        """The point to report, counting `spare` scores that it never saw, and any notes on it."""
        return self.problem.best_of([self._best_known(), *spare]), ()

    def _standings(self) -> list[Rank]:
        """The record. While equalities are eased, the band and the leader show progress too."""
        record, slack = self.problem.rank(self.best_cost, self.best_violation), self._band.slack
        return [record, (slack, 0.0), self.rank(self.leader)] if slack else [record]

    def _end_iteration(self) -> bool:
        """End an iteration, and say whether it set a new record."""
        if self._band.slack:
            self._band.narrow(particle.violation for particle in self)
        self._choose_leader()
        self.update_record(self._best_known())
        improved, self._improved = self._improved, False
        self.stalled = 0 if improved or self.iteration == 0 else self.stalled + 1
        return improved

    def __len__(self) -> int:
        return len(self.particles)

    def __iter__(self) -> Iterator[Particle]:
        return iter(self.particles)

    @overload
    def __getitem__(self, index: int) -> Particle: ...
    @overload
    def __getitem__(self, index: slice) -> list[Particle]: ...
    def __getitem__(self, index: int | slice) -> Particle | list[Particle]:
        return self.particles[index]
