"""The particles together, and the best position that they have found."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from math import inf, nan
from random import Random
from typing import Any, Literal, overload

from attrs import define, field, setters, validators

from .. import checks
from ..hooks import find_hook
from ..problem import Problem, Rank, Trial
from ..problem.equality_slack import EqualitySlack
from ..problem.notes import Note
from ..vector import Vector, as_vector
from .memory import Memories
from .particle import Particle


@define(eq=False, on_setattr=setters.NO_OP, getstate_setstate=False)
class Swarm(Sequence[Particle]):
    """The particles of one run, and everything else that changes during it.

    A swarm is a sequence, so `for particle in swarm` and `swarm[0]` work. The optimizer makes it.

    Args:
        particles: The particles, in the order of their indices.
        problem: The problem that is being solved.
        rng: The random generator of the run. Default: a new one.
        ties: Whether to "keep" a best position, or to "replace" it, when a new one is equally
            good. Default: "keep".

    Attributes:
        leader: The particle with the best personal best.
        best_position, best_cost, best_violation: The record, which is the best point of the whole
            run. It is the leader's personal best, unless a trial was better or `forget` was called.
        iteration: The number of the current iteration.
        stalled: The number of iterations since the last new record.
        trials: The extra points that the rule has had evaluated in this iteration.
        inherited: The trials in a journal that was written with other settings.
        indices: The indices of all the particles.

    Example:
        >>> from swarmlab import Optimizer, functions
        >>> optimizer = Optimizer(functions.sphere.problem(), particles=5, seed=0)
        >>> optimizer.step()
        >>> swarm = optimizer.swarm
        >>> swarm.best_cost == min(particle.cost for particle in swarm)
        True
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
    stalled: int = field(default=0, init=False, repr=False)
    trials: list[Trial] = field(factory=list, init=False, repr=False)
    inherited: list[Trial] = field(factory=list, init=False, repr=False)
    _has_new_record: bool = field(default=False, init=False, repr=False)  # In this iteration.
    _progress: float | None = field(default=None, init=False, repr=False)
    _slack: EqualitySlack = field(init=False, repr=False)
    _memories: Memories = field(factory=Memories, init=False, repr=False)

    def __attrs_post_init__(self) -> None:
        self.indices = range(len(self.particles))
        self.leader = self.particles[0]
        self.best_position = self.leader.position
        self._slack = EqualitySlack(self.problem)
        self._clear_record()

    def update_bests(self, particle: Particle) -> None:
        """If the new cost is lower than the personal best, the particle remembers its position.

        It may then also be the new leader, and have found a new record.

        Args:
            particle: A particle that has just been evaluated.
        """
        if self._is_better_than_best_of(particle, particle):  # f(x) < f(p)
            self._update_leader(particle, particle)
            particle.remember()  # p <- x
            self.update_record(particle)
        elif self._slack.value:  # Personal bests may be slightly infeasible, unlike the record.
            self.update_record(particle)

    def guide(self, particle: Particle, neighbours: Sequence[int]) -> Vector:
        """Return the guide g of a particle, which is the best personal best among its neighbours.

        Args:
            particle: The particle that is about to move.
            neighbours: The indices of its neighbours.
        """
        return self.best_among(neighbours).best_position

    def best_among(self, indices: Sequence[int]) -> Particle:
        """Return the particle that has the best personal best, out of some of the particles.

        Args:
            indices: The indices of those particles.
        """
        if indices is self.indices or (type(indices) is range and indices == self.indices):
            return self.leader  # This saves a search through the whole swarm for each particle.
        try:
            return min([self.particles[index] for index in indices], key=self.rank)
        except (IndexError, TypeError, ValueError):
            self._check_particles()
            raise ValueError(
                f"The topology gave the neighbours {indices!r}. Return one or more indices from 0 "
                f"to {len(self) - 1}, and try check_topology on it."
            ) from None

    def rank(self, particle: Particle) -> Rank:
        """Return a sort key for a personal best, as in `sorted(swarm, key=swarm.rank)`.

        The best comes first. Use this key instead of `best_cost`, because it is also right for
        maximizing, for NaN and for constraints.

        Args:
            particle: The particle whose personal best is meant.
        """
        return self.problem.rank(particle.best_cost, particle.best_violation, self._slack.value)

    def rank_now(self, point: Particle | Trial) -> Rank:
        """Return a sort key like that of `rank`, but for a current position.

        Args:
            point: A particle, whose current position is meant, or a trial.
        """
        return self.problem.rank(point.cost, point.violation, self._slack.value)

    def update_record(self, point: Particle | Trial) -> None:
        """If a point is the best of the whole run, store it in `best_position` and `best_cost`.

        Args:
            point: A particle, whose current position is meant, or a trial.
        """
        new = self.problem.rank(point.cost, point.violation)
        old = self.problem.rank(self.best_cost, self.best_violation)
        if self._is_better(new, old):
            self.best_position = point.position
            self.best_cost = point.cost
            self.best_violation = point.violation
        if new < old:
            self._has_new_record = True

    def offer(self, particle: Particle, trial: Trial) -> bool:
        """Make a trial the personal best of a particle, if it is better. Return whether it was.

        Args:
            particle: The particle that may take the trial. It does not move.
            trial: An extra point that the rule has had evaluated.
        """
        if not self._is_better_than_best_of(particle, trial):
            return False
        self._update_leader(particle, trial)
        particle.best_position = trial.position
        particle.best_cost = trial.cost
        particle.best_violation = trial.violation
        return True

    def forget(self, particles: Iterable[Particle] | None = None, record: bool = False) -> None:
        """Erase personal bests. The next point of each such particle becomes its personal best.

        Args:
            particles: The particles that forget. Default: all of them.
            record: Whether to erase the run's record too, as when the optimum has moved.
                Default: False.
        """
        if particles is None:
            particles = self
            self._slack = EqualitySlack(self.problem)
        for particle in checks.list_of_instances(particles, Particle, "forget"):
            particle.best_cost = nan
            particle.best_violation = 0.0
        if record:
            self._clear_record()
        self._choose_leader()

    def memory(self, part: object) -> dict[Any, Any]:
        """Return a dict in which a part keeps what it learns. Each run starts with an empty one.

        Args:
            part: The rule, topology or other part. Inside its methods, pass `self`.
        """
        return self._memories.open(part, self.iteration)

    def prepared(self, part: Any) -> dict[Any, Any]:
        """Call `part.prepare` if it has not run in this iteration, and return the part's memory.

        This lets a part work inside a wrapper that does not pass the call of `prepare` on.

        Args:
            part: The rule, topology or other part. Inside its methods, pass `self`.
        """
        if not self._memories.was_opened(part, self.iteration):
            find_hook(part, "prepare")(self)
        return self.memory(part)

    @property
    def progress(self) -> float:
        """The share of the budget that is used. It is 0 at the first move and 1 at the last."""
        if self._progress is None:
            raise ValueError(
                "A schedule needs a budget, and this run has none. Call run(iterations=...) or "
                "run(evaluations=...), or give the Optimizer stopping=Stopping(iterations=...)."
            )
        return self._progress

    def _is_better(self, new: Rank, old: Rank) -> bool:
        return new <= old if self.ties == "replace" else new < old

    def _is_better_than_best_of(self, particle: Particle, point: Particle | Trial) -> bool:
        """Whether a point is better than the personal best of a particle."""
        return self._is_better(self.rank_now(point), self.rank(particle))

    def _update_leader(self, particle: Particle, new_best: Particle | Trial) -> None:
        if self._is_better_than_best_of(self.leader, new_best):
            self.leader = particle

    def _choose_leader(self) -> None:
        """Search the whole swarm for the best personal best. The current leader wins a tie."""
        self._check_particles()
        self.leader = min([self.particles[self.leader.index], *self.particles], key=self.rank)

    def _check_particles(self) -> None:
        if [particle.index for particle in self.particles] != list(self.indices):
            raise ValueError(
                "Particles were added to the swarm, removed from it or put in another order. That "
                "is not possible during a run, because a particle's index is its place in the "
                "swarm. To shrink a swarm, let particles rest: return {} from the rule's forces. "
                "To sort them, make a new list with sorted(swarm, key=swarm.rank)."
            )

    def _clear_record(self) -> None:
        has_constraints = self.problem.constraints or self.problem.equalities
        self.best_cost = nan
        self.best_violation = inf if has_constraints else 0.0

    def _best_known(self) -> Trial:
        """The record, or the leader's personal best if a subclass has made that better."""
        record = Trial(self.best_position, self.best_cost, self.best_violation)
        leader = self.leader
        rank = self.problem.rank
        if rank(leader.best_cost, leader.best_violation) >= rank(record.cost, record.violation):
            return record
        position = as_vector(leader.best_position)
        leaders_best = Trial(position, leader.best_cost, self.problem.violation(position))
        return self.problem.best_of([record, leaders_best])

    # The bookkeeper calls the next five methods. Swarms for noisy problems and for several
    # objectives override them.

    def _begin_iteration(self, number: int, progress: float | None) -> None:
        self._check_particles()
        self.iteration = number
        self.trials = []
        self._progress = progress

    def _end_iteration(self) -> bool:
        """Return whether the iteration has found a new record."""
        if self._slack.value:
            self._slack.narrow(particle.violation for particle in self)
        self._choose_leader()
        self.update_record(self._best_known())
        has_improved = self._has_new_record
        self._has_new_record = False
        self.stalled = 0 if has_improved or self.iteration == 0 else self.stalled + 1
        return has_improved

    def _measures_of_progress(self) -> list[Rank]:
        """The first is compared with `target`. A change in any of them resets `patience`."""
        record = self.problem.rank(self.best_cost, self.best_violation)
        if not self._slack.value:
            return [record]
        return [record, (self._slack.value, 0.0), self.rank(self.leader)]

    def _point_to_report(self, unused_trials: list[Trial]) -> tuple[Trial, list[Note]]:
        """The best point for the result, and any notes about it."""
        return self.problem.best_of([self._best_known(), *unused_trials]), []

    def _status(self) -> str:
        """A few words for a progress bar."""
        return f"best {self.best_cost:.6g}"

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
