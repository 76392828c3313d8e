"""Gives each point its cost, and counts the evaluations.

An evaluation is one call of the objective function. The budget is the limit on evaluations and on
time. A trial is a point together with its cost.

A cost usually comes from the objective. It can also come from the cache, which keeps earlier costs
in memory, or from the journal, which keeps them in a file so that a run can be repeated or resumed.
Or the user gets the points with `ask`, computes their costs, and hands those in with `tell`.

The optimizer first announces a group of points with `expect`. Then it gets the cost of each point
with `score`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Set
from contextlib import contextmanager
from math import inf, isfinite, nan
from time import monotonic
from typing import TYPE_CHECKING, Any

from ..advice import ADVICE_ON_CONVERGENCE
from ..checks import warn
from ..problem import Problem, Trial
from ..problem.answers import read_answer, split_answers
from ..problem.notes import FailureCounter, Note, note
from ..problem.problem import cost_reader_of, facts_of, has_unused_tolerance
from ..problem.scoring import trial_if_skipped, trial_with_answer
from ..vector import Vector
from .cache import Cache
from .outputs import OutputStore
from .pending import PendingTrials

if TYPE_CHECKING:
    from .journal import Journal


class Evaluator:
    """Finds the costs of points, one point at a time.

    Because points are announced in groups, a subclass can evaluate a whole group at once, and `ask`
    can list the points. Use the evaluator in a `with` block, which opens and closes the journal.
    """

    def __init__(self, problem: Problem, journal: Journal | None, cache: bool | str) -> None:
        self.problem = problem
        self.journal = journal
        self.inherited = journal.inherited if journal else []
        self.count = 0
        self.limit = inf  # No evaluation is made once `count` has reached this.
        self.deadline = inf  # No evaluation begins after this time.
        self.on_evaluation: Callable[[Trial, int], object] | None = None  # Gets `count` as well.
        self.listeners: list[Callable[[Trial, int], object]] = []  # They are called likewise.
        self.outputs = OutputStore(problem)

        self._expected: list[Vector] = []  # The announced points whose costs are not known yet.
        self._pending = PendingTrials()  # Costs that are known before `score` asks for them.
        self._cache = Cache(problem, is_checked=cache == "checked") if cache else None
        self._note_on_cache: str | None = None
        self._failures = FailureCounter(problem)
        self._must_check_tolerance = has_unused_tolerance(problem)
        self._first_plain_cost: Trial | None = None
        self._has_seen_conditions = False
        self._has_begun = False
        self._may_call_objective = True
        self._was_asked = False
        self._open_blocks = 0
        for trial in journal.unused() if journal else []:  # The swarm may inherit these points.
            if trial.details:
                facts_of(problem).add(trial.position, trial.violation, trial.details)

    def score(self, position: Vector) -> Trial:
        """Find the cost of a point, and return its trial.

        If the cost is not in the cache and the budget is used up, the trial has the cost NaN.
        """
        if self._cache:
            cached = self._cache.get(position)
            if cached:
                return cached
        trial = None
        if self.problem.skip_infeasible:
            trial = trial_if_skipped(self.problem, position)
        if trial is None and self.count < self.limit:
            trial = self._pay_for(position)
        if trial is None:
            return Trial(position, nan, inf)
        if self._cache:
            self._cache.put(trial)
        if isinstance(trial.cost, float) and not isfinite(trial.cost):
            self._failures.add(trial)
        return trial

    def _pay_for(self, position: Vector) -> Trial | None:
        """Get the trial of a point, and add 1 to the count of evaluations.

        A cost that is already waiting, or is in the journal, is used first. Otherwise the objective
        is called, but if the time limit has passed, nothing is counted and None is returned.
        """
        trial = None
        if self._pending or self.journal:
            trial = self._look_up(position, self._pending)
        if trial is None and (self.deadline == inf or not self._is_out_of_time()):
            trial = self._call_objective(position)
        if trial is not None:
            self.count += 1
            if trial.details or self._first_plain_cost is None:
                self._learn_from(trial)
            if self.on_evaluation:
                self.on_evaluation(trial, self.count)
            for listener in self.listeners:
                listener(trial, self.count)
        return trial

    def _learn_from(self, trial: Trial) -> None:
        """Take note of the constraints and outputs that the objective has returned."""
        is_defined = isinstance(trial.cost, Vector) or isfinite(trial.cost)
        if trial.details:
            facts_of(self.problem).add(trial.position, trial.violation, trial.details)
            self.outputs.add(trial)
            self._has_seen_conditions |= bool(trial.details.constraints or trial.details.equalities)
        elif is_defined:
            self._first_plain_cost = trial
        if self._first_plain_cost and self._has_seen_conditions:
            values = self.problem.decode(self._first_plain_cost.position)
            raise ValueError(
                f"The objective gives constraints at some points, but at {values!r} it gave only "
                "a cost, so it is not known whether that point is feasible. Return an Evaluation "
                "everywhere, or float('nan') for a failure. If a journal holds such points, delete "
                "their lines or use a new file."
            )
        if self._must_check_tolerance and is_defined:
            self._must_check_tolerance = False
            if has_unused_tolerance(self.problem):
                warn(f"tolerance is for equalities, and there are none. {ADVICE_ON_CONVERGENCE}")

    def _call_objective(self, position: Vector) -> Trial | None:
        """Call the objective at a point, and return the trial. Also write it to any journal.

        Subclasses override this method to evaluate many points at once.
        """
        trial = self.problem.score(position)
        if not self.journal:
            return trial
        self._store([trial])
        return self._pending.take(position)

    def _look_up(self, position: Vector, pending: PendingTrials) -> Trial | None:
        trial = pending.take(position)
        if trial is None and self.journal:
            return self.journal.take(position)
        return trial

    def _store(self, trials: list[Trial]) -> None:
        for trial in trials:  # This comes first, so that nothing is lost if the disk is full.
            self._pending.put(trial)
        if self.journal:
            self.journal.append(trials)

    # The budget

    def _is_out_of_time(self) -> bool:
        """Return whether the time limit has passed.

        The answer is always False before the first evaluation, so that every run has a result.
        """
        return self.deadline < inf and self.count > 0 and monotonic() >= self.deadline

    @property
    def affordable(self) -> float:
        """The number of points that the budget still allows.

        Until the budget is used up, the number is infinite if there is a cache or `skip_infeasible`
        is set, because some points then need no evaluation.
        """
        if self.count >= self.limit or (self._is_out_of_time() and not self._pending):
            return 0
        if self._cache or self.problem.skip_infeasible:
            return inf
        return self.limit - self.count

    @property
    def has_tried_every_point(self) -> bool:
        return self._cache is not None and self._cache.is_complete

    # Groups of points

    def expect(self, positions: list[Vector]) -> None:
        """Announce the points for which `score` will be called next, in this order."""
        self._has_begun = True
        self._was_asked = False
        if self._cache and self._cache.disagreement:
            self._note_on_cache = self._cache.disagreement
            self._cache = None
        if self._cache:
            positions = self._cache.missing(positions)
        if self.problem.skip_infeasible:
            positions = [x for x in positions if not trial_if_skipped(self.problem, x)]
        self._expected = positions[: int(min(len(positions), self.limit - self.count))]
        if self._pending or self.journal:
            self._look_up_expected()

    def _look_up_expected(self) -> None:
        """Look for an already known cost for each announced point.

        The trials that are found wait in `_pending`. Only the other points stay in `_expected`.
        """
        earlier = self._pending
        self._pending = PendingTrials()
        unknown = []
        for position in self._expected:
            trial = self._look_up(position, earlier)
            if trial:
                self._pending.put(trial)
            else:
                unknown.append(position)
        self._expected = unknown
        if self.journal and unknown:
            self.journal.note_misses(len(unknown))

    def expect_nothing(self) -> None:
        self._expected = []

    def _take_group_of(self, position: Vector) -> list[Vector]:
        """Return all the announced points if `position` is among them, and empty that list.

        Otherwise return a list that holds only `position`.
        """
        if position not in self._expected:
            return [position]
        group = self._expected
        self._expected = []
        return group

    # Ask and tell

    @contextmanager
    def without_the_objective(self) -> Iterator[None]:
        """Make the optimizer wait for `tell`, and not call the objective, inside a `with` block.

        The optimizer pauses at the first group of points whose costs are unknown.
        """
        with self:
            self._may_call_objective = False
            try:
                yield
            finally:
                self._may_call_objective = True

    @property
    def is_waiting_for_tell(self) -> bool:
        return not self._may_call_objective and bool(self._expected)

    def ask(self) -> list[Any]:
        """Return the announced points whose costs are unknown, as the objective would get them."""
        self._was_asked = True
        return [self.problem.decode(position) for position in self._expected]

    def tell(self, costs: Any) -> int:
        """Store the costs of the points that `ask` returned, and return how many there are.

        If any cost is invalid, raise an error and store none of them.
        """
        if not self._was_asked:
            raise RuntimeError("No points are waiting for costs. Call ask() before each tell().")
        if isinstance(costs, Mapping | Set | str):
            raise TypeError(f"tell() takes a list of costs in the order of ask(), not {costs!r}.")
        points = [self.problem.decode(position) for position in self._expected]
        reader = cost_reader_of(self.problem)
        rows = split_answers(costs, reader, points, told=True)
        if len(rows) != len(points):
            raise ValueError(
                f"tell() got {len(rows)} costs for {len(points)} points. Give one for each "
                "point from ask(), in the same order."
            )
        answers = [read_answer(row, reader, None, point) for row, point in zip(rows, points)]
        trials = [
            trial_with_answer(self.problem, position, answer)
            for position, answer in zip(self._expected, answers)
        ]
        self._was_asked = False
        self._store(trials)
        return len(trials)

    # For the result

    def unused_trials(self, has_ended: bool) -> list[Trial]:
        """Return the trials whose costs are known, but which `score` has not returned.

        One of them may be the best point for the result. In the middle of a run, return an empty
        list, because a run that repeats its journal must not see the later lines too early. The
        exception is a run that has stopped following its journal and asks for other points.
        """
        has_departed = self.journal is not None and self.journal.departed
        if self._has_begun and not has_ended and not has_departed:
            return []
        return self._pending.trials() + (self.journal.unused() if self.journal else [])

    @property
    def reported_count(self) -> int:
        """The number of evaluations to show in the result.

        Before a run begins, this is the number of evaluations that are stored in its journal.
        """
        if self.journal and not (self._has_begun or self.count):
            return len(self.journal.unused())
        return self.count

    def notes(self) -> list[Note]:
        notes = self._failures.notes()
        if self.journal and 0 < self.count <= self._failures.error_count:
            text = (
                "These errors are stored in the journal, so the same points are not tried again. "
                "When you have fixed the cause, use a new journal."
            )
            notes.append(note("stored errors", text))
        disagreement = self._cache.disagreement if self._cache else self._note_on_cache
        if disagreement:
            notes.append(note("noise", disagreement))
        return notes

    # Opening and closing

    def __enter__(self) -> None:
        if self.journal and self._open_blocks == 0:
            self.journal.open()
        self._open_blocks += 1

    def __exit__(self, *error: object) -> None:
        self._open_blocks -= 1
        if self._open_blocks == 0:
            self._close()

    def _close(self) -> None:
        if self.journal:
            self.journal.close()
