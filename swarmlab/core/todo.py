"""The work that is left in one iteration.

An iteration can be interrupted by Ctrl-C, by an error, or by waiting for costs that the user gives
with `Optimizer.tell`. These lists remember where it stopped, so that nothing is done twice and
nothing is skipped. The evaluator is the object that calls the objective and counts the calls.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator
from typing import Generic, TypeVar

from ..evaluation.evaluator import Evaluator
from ..evaluation.trial_runner import TrialRunner
from ..vector import Vector, as_vector
from .context import Context
from .particle import Particle
from .swarm import Swarm

Item = TypeVar("Item")


class ToDoList(Generic[Item]):
    """A list from which a `for` loop removes each item, once the loop body has finished with it."""

    def __init__(self, items: Iterable[Item] = ()) -> None:
        self.items = deque(items)

    def __iter__(self) -> Iterator[Item]:
        while self.items:
            yield self.items[0]
            self.items.popleft()


class Iteration:
    """The to-do lists of one iteration. They say which particles to move, and which to evaluate."""

    def __init__(
        self, groups: Iterable[Iterable[Particle]], swarm: Swarm, evaluator: Evaluator
    ) -> None:
        self.to_evaluate: ToDoList[Particle] = ToDoList()
        self.contexts: dict[int, Context] = {}  # The context of each particle's move, by index.
        self.trials: TrialRunner | None = None  # It is set if the rule evaluates extra points.
        self._groups = ToDoList(ToDoList(group) for group in groups)
        self._swarm = swarm
        self._evaluator = evaluator
        self._have_had_a_turn: set[int] = set()
        # The particle that is moving, with its position, velocity and forces before the move.
        self._before_move: tuple[Particle, Vector, Vector, dict[str, Vector]] | None = None

    @property
    def groups_to_move(self) -> Iterator[Iterator[Particle]]:
        """The groups that are left, each with its particles that still have to move."""
        has_subclasses = type(self._swarm) is not Swarm or type(self._swarm[0]) is not Particle
        for group in self._groups:
            yield self._take_turns(group)
            if has_subclasses:  # A subclass may have made the leader's personal best worse.
                self._swarm._choose_leader()

    def _take_turns(self, group: ToDoList[Particle]) -> Iterator[Particle]:
        """Yield the particles of a group one by one. Stop if no more evaluations are allowed."""
        affordable = self._evaluator.affordable
        for particle in group:
            if len(self.to_evaluate.items) >= affordable:
                return
            # An `Update` may put a particle into several groups. Its forces are then added up.
            earlier_forces = particle.forces if particle.index in self._have_had_a_turn else {}
            self._before_move = (particle, particle.position, particle.velocity, earlier_forces)
            particle.forces = {}
            particle._is_resting = False
            yield particle
            self._before_move = None
            self._have_had_a_turn.add(particle.index)
            for name in earlier_forces:
                particle.forces[name] = earlier_forces[name] + particle.forces.get(name, 0.0)

    def add_to_evaluate(self, particle: Particle) -> None:
        """Add a particle to the list `to_evaluate`, unless it has not moved at all."""
        assert self._before_move is not None
        old_position = self._before_move[1]
        if particle.forces or particle.position != old_position:
            self.to_evaluate.items.append(particle)

    def undo_unfinished_move(self) -> None:
        """After an error in the middle of a move, put that particle back as it was."""
        if self._before_move is not None:
            particle, position, velocity, forces = self._before_move
            particle.position = position
            particle.velocity = velocity
            particle.forces = forces
            self._before_move = None
            if self.to_evaluate.items and self.to_evaluate.items[-1] is particle:
                self.to_evaluate.items.pop()

    def must_wait_for_costs(self) -> bool:
        """Return True if the step has to pause until the user gives the costs with `tell`.

        First it gives the evaluator the new positions, so that they can be evaluated together.
        """
        self._evaluator.expect([particle.position for particle in self.to_evaluate.items])
        return self._evaluator.is_waiting_for_tell


class CountedObjective:
    """A function that returns f(x) for one particle, and has the evaluator count each call."""

    __slots__ = ("_evaluator", "_last_evaluated", "_particle")

    def __init__(self, evaluator: Evaluator, particle: Particle) -> None:
        self._evaluator = evaluator
        self._particle = particle
        self._last_evaluated: Vector | None = None

    def __call__(self, x: Vector) -> float:
        trial = self._evaluator.score(x if type(x) is Vector else as_vector(x))
        particle = self._particle
        if x is particle.position or trial.position == particle.position:
            particle.violation = trial.violation
            self._last_evaluated = particle.position
        return trial.cost

    def update_violation(self) -> None:
        """Make sure that `particle.violation` says how far its position breaks the constraints."""
        # A subclass of Particle may have evaluated other points than its own position.
        particle = self._particle
        if particle.position is not self._last_evaluated:
            particle.violation = self._evaluator.problem.violation(particle.position)
