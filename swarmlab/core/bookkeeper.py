"""The work around the loop that is not PSO: stopping, ask and tell, and the result.

The budget is the number of iterations, evaluations or seconds that a run may use. The evaluator is
the object that calls the objective and counts the calls. A trial is a point together with its cost.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from math import inf
from typing import TYPE_CHECKING, Any

from ..evaluation.budget import Budget
from ..evaluation.factory import make_evaluator
from ..evaluation.outcome import make_result
from ..evaluation.trial_runner import TrialRunner
from ..hooks import (
    find_hook,
    overrides,
    warn_about_unused_class_attributes,
    warn_about_unused_methods,
)
from ..problem import Result, Stopping, Trial
from ..problem.notes import Note, note
from ..problem.stopping import combine
from ..settings import values_within
from ..vector import Vector, checked
from .context import Context, what_was_read
from .motion import Clamp, Modifier
from .observer import Notifier, ProgressBar
from .particle import Particle
from .rule import VelocityRule
from .swarm import Swarm
from .todo import CountedObjective, Iteration
from .topology import Star, Topology
from .update import Asynchronous

if TYPE_CHECKING:
    from .optimizer import Optimizer


class Bookkeeper:
    """Begins and ends the iterations of one `Optimizer`, decides when to stop, and reports."""

    todo: Iteration  # That of the current iteration, or between iterations, that of the last one.

    def __init__(self, optimizer: Optimizer) -> None:
        self._optimizer = optimizer
        self.evaluator, self.seed = make_evaluator(
            optimizer.problem,
            seed=optimizer.seed,
            executor=optimizer.executor,
            workers=optimizer.workers,
            journal=optimizer.journal,
            cache=optimizer.cache,
            one_at_a_time=isinstance(optimizer.update, Asynchronous),
        )
        self.finished_iteration = -1
        self.stop_reason: str | None = None
        self._is_mid_iteration = False
        self._budget_of_run: Budget | None = None  # It is set during `Optimizer.run`.
        self.limits_of_run: Stopping | None = None  # Those of the latest call of `Optimizer.run`.
        self._notifier = Notifier()

        self.unused_settings: list[str] = []  # A sentence about each setting that has no effect.
        self.default_topology: Topology = Star()  # Any other topology was chosen by the user.
        self.is_guide_from_neighbours = True
        self._has_moved = False
        self._has_used_topology = False

        parts: list[Any] = [
            optimizer.rule,
            optimizer.topology,
            optimizer.modifiers,
            optimizer.walls,
        ]
        parts += [optimizer.start, optimizer.update, optimizer.observers]
        for part in values_within([*parts, optimizer.particle_type, optimizer.swarm_type]):
            warn_about_unused_methods(part)
            warn_about_unused_class_attributes(part)
        if optimizer.progress:
            optimizer.observers.append(ProgressBar())

    def connect(self, swarm: Swarm) -> None:
        """Let a new swarm see the points of a journal that was written with other settings."""
        swarm.inherited = self.evaluator.inherited

    # One iteration

    @contextmanager
    def iteration(self) -> Iterator[Iteration]:
        """Begin an iteration or continue an interrupted one, and give `with` its to-do lists."""
        with self.evaluator:  # This keeps a journal or a pool of workers open.
            if self._optimizer.observers:
                self._notifier.notify_start(self._optimizer)
            if not self._is_mid_iteration:
                self._begin_iteration()
            try:
                yield self.todo
            except BaseException:
                self.todo.undo_unfinished_move()
                raise

    def _begin_iteration(self) -> None:
        optimizer = self._optimizer
        swarm = optimizer.swarm
        number = self.finished_iteration + 1
        progress = self.budget.progress(number, self.evaluator.count, len(swarm))
        swarm._begin_iteration(number, progress)
        if number == 0:
            # There is one group, in which nobody moves. The particles are only evaluated.
            todo = Iteration([[]], swarm, self.evaluator)
            affordable = int(min(len(swarm), self.evaluator.affordable))
            todo.to_evaluate.items.extend(swarm[:affordable])
        else:
            todo = Iteration(optimizer.update.groups(swarm), swarm, self.evaluator)
            self._prepare_parts()
            if overrides(optimizer.rule, VelocityRule, "trials"):
                todo.trials = TrialRunner(optimizer.rule, swarm, self.evaluator)
        self.todo = todo
        self._is_mid_iteration = True

    def _prepare_parts(self) -> None:
        optimizer = self._optimizer
        # The user's code may have changed a personal best since the last iteration.
        leader_may_be_wrong = bool(optimizer.observers) or self._budget_of_run is None
        parts: list[tuple[Any, type]] = [
            (optimizer.topology, Topology),
            (optimizer.rule, VelocityRule),
        ]
        parts += [(modifier, Modifier) for modifier in optimizer.modifiers]
        for part, base in parts:
            if overrides(part, base, "prepare"):
                find_hook(part, "prepare")(optimizer.swarm)
                leader_may_be_wrong = True
        if leader_may_be_wrong:
            optimizer.swarm._choose_leader()

    def make_context(self, particle: Particle, guide: Vector, neighbours: Sequence[int]) -> Context:
        """Collect everything that the velocity equation may need for the move of this particle."""
        optimizer = self._optimizer
        if type(guide) is not Vector:
            guide = checked(guide, len(particle.position), optimizer.swarm, "guide")
        swarm = optimizer.swarm
        context = Context(guide, neighbours, swarm, optimizer.rule, optimizer.modifiers, None)
        self.todo.contexts[particle.index] = context
        return context

    def objective_for(self, particle: Particle) -> CountedObjective:
        return CountedObjective(self.evaluator, particle)

    def end_iteration(self) -> None:
        """Evaluate any extra points that the velocity rule asks for, and call the observers."""
        optimizer = self._optimizer
        trials = self.todo.trials
        while trials and trials.propose():
            if self.evaluator.is_waiting_for_tell:
                return
            for trial in trials.evaluate():
                optimizer.swarm.trials.append(trial)
                optimizer.swarm.update_record(trial)

        has_improved = optimizer.swarm._end_iteration()
        self.finished_iteration = optimizer.swarm.iteration
        self._is_mid_iteration = False
        self.todo.trials = None
        self.evaluator.expect_nothing()
        if not self._has_used_topology:
            self._look_for_use_of_topology()
        if optimizer.observers:
            self._notifier.notify_iteration(optimizer, has_improved)

    # One run

    @contextmanager
    def running(self, stopping: Stopping) -> Iterator[None]:
        """Set the budget when `Optimizer.run` begins, and call the observers when it has ended."""
        optimizer = self._optimizer
        self.limits_of_run = combine(optimizer.stopping, stopping)
        budget = Budget(
            self.limits_of_run, optimizer.problem, optimizer.iteration, optimizer.evaluations
        )
        self._budget_of_run = budget
        self.evaluator.limit = budget.last_evaluation
        self.evaluator.deadline = budget.deadline
        self.stop_reason = None
        try:
            with self.evaluator:
                self._notifier.notify_start(optimizer)
                yield
        except BaseException as error:
            self.stop_reason = "interrupted" if isinstance(error, KeyboardInterrupt) else "error"
            raise
        finally:
            self._budget_of_run = None
            self.evaluator.limit = inf
            self.evaluator.deadline = inf
            self._notifier.notify_finish(optimizer)

    @property
    def budget(self) -> Budget:
        """The budget of the current run. Outside `run`, it is the one in `optimizer.stopping`."""
        return self._budget_of_run or Budget(self._optimizer.stopping, self._optimizer.problem)

    def should_stop(self) -> bool:
        swarm = self._optimizer.swarm
        is_between_iterations = swarm.iteration == self.finished_iteration >= 0
        if is_between_iterations and not self.stop_reason:
            measures = swarm._measures_of_progress()
            reason = self.budget.stop_reason(swarm.iteration, self.evaluator.count, measures)
            self.stop_reason = "exhausted" if self.evaluator.has_tried_every_point else reason
        return self.stop_reason is not None

    # Ask and tell

    def ask(self, step: Callable[[], None]) -> list[Any]:
        """Call `step` until it needs costs that are not known, and return those points.

        That may take several steps, because costs that are stored in a journal are known.
        """
        with self.evaluator.without_the_objective():
            while True:
                count = self.evaluator.count
                step()
                if self._is_mid_iteration or self.evaluator.count == count:
                    return self.evaluator.ask()

    def tell(self, costs: Any, step: Callable[[], None]) -> None:
        with self.evaluator.without_the_objective():
            if self.evaluator.tell(costs):
                step()

    # The result

    def result(self) -> Result:
        best, notes = self.best()
        return make_result(
            self.evaluator,
            best,
            notes=[*notes, *self.notes_on_settings()],
            iterations=self._optimizer.iteration,
            stop_reason=self.stop_reason,
            seed=self.seed,
            walls_clamp=isinstance(self._optimizer.walls, Clamp),
        )

    def best(self) -> tuple[Trial, list[Note]]:
        """Return the best point for the result, and any sentences that the user should read."""
        return self._optimizer.swarm._point_to_report(self.unused_trials())

    def unused_trials(self) -> list[Trial]:
        """Return points whose costs are known, but that the swarm has not been told about."""
        return self.evaluator.unused_trials(has_ended=self.stop_reason is not None)

    def notes_on_settings(self) -> list[Note]:
        sentences = list(self.unused_settings)
        topology = self._optimizer.topology
        if self._has_moved and not self._has_used_topology and topology != self.default_topology:
            sentences.append(
                f"The topology {topology} was not used, because no move depended on the particle's "
                "neighbours. This algorithm has its own way to choose whom a particle follows."
            )
        return [note("no effect", sentence) for sentence in sentences]

    def _look_for_use_of_topology(self) -> None:
        for index, context in self.todo.contexts.items():
            if self._optimizer.swarm[index].forces:
                self._has_moved = True
            guide_was_read, neighbours_were_read = what_was_read(context)
            if neighbours_were_read or (guide_was_read and self.is_guide_from_neighbours):
                self._has_used_topology = True
                return
