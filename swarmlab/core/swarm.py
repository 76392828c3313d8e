"""The particles together, and the best positions that they have found.

Each particle has a *personal best* p. The *leader* is the particle whose p is the best. The *global
best*, which some method names call the record, is the best point of the whole run. It is usually
the leader's p. A particle's *guide* g is the best p among its own neighbours.

A *trial* is an extra point, with its cost, that a velocity rule has asked to be evaluated. Most
rules ask for none. The *violation* of a point says how far it breaks the problem's constraints, if
there are any.
"""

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
        ties: What happens to p if f(x) is exactly equal to f(p): "keep" it, or "replace" it by x.
            Default: "keep".

    Attributes:
        leader: The particle with the best personal best.
        best_position, best_cost, best_violation: The global best.
        iteration: The number of the current iteration.
        stalled: The number of iterations since the global best last improved.
        trials: The trials of this iteration.
        inherited: Points that an earlier run with other settings has stored in the journal file.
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
    iteration: int = field(default=-1, init=False)  # -1 means that the run has not begun.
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

        It may then also be the new leader, and have found a new global best.

        Args:
            particle: A particle that has just been evaluated.
        """
        if self._improves(point=particle, best_of=particle):  # Is f(x) < f(p)?
            self._update_leader(particle, new_best=particle)
            particle.remember()  # p <- x
            self.update_record(particle)
        elif self._slack.value:
            # Only with equality constraints. For a while p may break those a little, but the global
            # best may not. So a point can be a new global best and yet be worse than p.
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
        """Return a sort key for the current position of a particle. A lower key is better.

        Args:
            point: A particle, whose current position is meant, or a trial.
        """
        return self.problem.rank(point.cost, point.violation, self._slack.value)

    def update_record(self, point: Particle | Trial) -> None:
        """Make a point the global best, if it is better than the global best so far.

        Args:
            point: A particle, whose current position is meant, or a trial.
        """
        new = self.problem.rank(point.cost, point.violation)
        old = self.problem.rank(self.best_cost, self.best_violation)
        if self._is_better(new, old):
            self.best_position = point.position
            self.best_cost = point.cost
            self.best_violation = point.violation
        if new < old:  # An equally good point may have replaced it, but that is no improvement.
            self._has_new_record = True

    def offer(self, particle: Particle, trial: Trial) -> bool:
        """Make a trial the personal best of a particle, if it is better. Return whether it was.

        Args:
            particle: The particle that may take the trial. It does not move.
            trial: A point with its cost.
        """
        if not self._improves(point=trial, best_of=particle):
            return False
        self._update_leader(particle, new_best=trial)
        particle.best_position = trial.position
        particle.best_cost = trial.cost
        particle.best_violation = trial.violation
        return True

    def forget(self, particles: Iterable[Particle] | None = None, record: bool = False) -> None:
        """Erase personal bests. The next point of each such particle becomes its personal best.

        Args:
            particles: The particles that forget. Default: all of them.
            record: Whether to erase the global best too, as when the optimum has moved.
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
        """Return a dict in which a rule or topology can keep data from one iteration to the next.

        Args:
            part: The rule, topology or other part. Inside its methods, pass `self`.
        """
        return self._memories.open(part, self.iteration)

    def prepared(self, part: Any) -> dict[Any, Any]:
        """Call `part.prepare` if it has not run in this iteration, and return the part's memory.

        The optimizer calls `prepare` only on the parts that it was given. If your rule uses another
        rule inside itself, this method makes sure that the inner rule is prepared too.

        Args:
            part: The rule, topology or other part. Inside its methods, pass `self`.
        """
        if not self._memories.was_opened(part, self.iteration):
            find_hook(part, "prepare")(self)
        return self.memory(part)

    @property
    def progress(self) -> float:
        """How far the run has come, from 0 at the first move to 1 at the last one."""
        if self._progress is None:
            raise ValueError(
                "A schedule needs a budget, and this run has none. Call run(iterations=...) or "
                "run(evaluations=...), or give the Optimizer stopping=Stopping(iterations=...)."
            )
        return self._progress

    def _is_better(self, new: Rank, old: Rank) -> bool:
        return new <= old if self.ties == "replace" else new < old

    def _improves(self, point: Particle | Trial, best_of: Particle) -> bool:
        """Return whether a point is better than the personal best of the particle `best_of`."""
        return self._is_better(self.rank_now(point), self.rank(best_of))

    def _update_leader(self, particle: Particle, new_best: Particle | Trial) -> None:
        if self._improves(point=new_best, best_of=self.leader):
            self.leader = particle

    def _choose_leader(self) -> None:
        """Make the particle with the best p the leader. If several are equal, keep the leader."""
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
        """Return the global best. If a subclass has made the leader's p better, return that."""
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
        """Update the leader and `stalled`. Return whether the global best has improved."""
        if self._slack.value:
            self._slack.narrow(particle.violation for particle in self)
        self._choose_leader()
        self.update_record(self._best_known())
        has_improved = self._has_new_record
        self._has_new_record = False
        self.stalled = 0 if has_improved or self.iteration == 0 else self.stalled + 1
        return has_improved

    def _measures_of_progress(self) -> list[Rank]:
        """Return the sort keys by which the run decides whether it is still improving.

        The first is that of the global best. While equality constraints are relaxed, the amount of
        relaxation and the leader's p count too.
        """
        record = self.problem.rank(self.best_cost, self.best_violation)
        if not self._slack.value:
            return [record]
        return [record, (self._slack.value, 0.0), self.rank(self.leader)]

    def _point_to_report(self, unused_trials: list[Trial]) -> tuple[Trial, list[Note]]:
        """Return the best point for the result, and any sentences that the user should read."""
        return self.problem.best_of([self._best_known(), *unused_trials]), []

    def _status(self) -> str:
        """Return the text that a progress bar shows beside itself, such as "best 0.25"."""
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
