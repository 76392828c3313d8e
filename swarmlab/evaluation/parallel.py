"""Evaluates a group of points at the same time, in several workers.

A worker is another process or thread that calls the objective function. A pool, or executor, is an
object that hands out work to its workers. A trial is a point together with its cost. The journal is
a file that stores the trials.
"""

from __future__ import annotations

from collections import Counter
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import ExitStack
from math import ceil, inf, nan
from queue import Empty, SimpleQueue
from time import monotonic
from typing import Any

from ..checks import add_note
from ..problem import Problem, Trial
from ..problem.calling import describe_users_error, note_the_point
from ..problem.notes import Note, note
from ..problem.problem import facts_of
from ..vector import Vector
from .evaluator import Evaluator
from .journal import Journal
from .pool import as_executor, result_of, submit, worker_count
from .workers import WorkerDied, Workers, WorkerTimedOut, in_worker

_MANY_WORKERS = 4
_FEWEST_ROUNDS = 10
_LOW_BUSY_SHARE = 0.6
_ABOUT_PICKLING = (
    "swarmlab: with timeout=, workers= or executor=, the objective is pickled and sent to another "
    "process. Define it in a module that can be imported, and open its files, locks and pools "
    "inside it."
)
_ABOUT_A_BROKEN_EXECUTOR = (
    "swarmlab: a worker of your executor has died, and the executor cannot say at which point. If "
    "the objective can end its process, pass timeout=, which gives each evaluation a process of "
    "its own. Or use workers= in place of executor=."
)


class ParallelEvaluator(Evaluator):
    """Sends a whole group of points to the workers, and returns each cost when it is asked for.

    So the run does not depend on which worker finishes first. If the user gives an `executor`, that
    is used. Otherwise the evaluator starts its own pool of `workers` processes. It does that
    for a problem with a `timeout` too, because only another process can be ended at any moment.
    """

    def __init__(
        self,
        problem: Problem,
        journal: Journal | None,
        cache: bool | str,
        executor: Any,
        workers: int | None,
    ) -> None:
        super().__init__(problem, journal, cache)
        if problem.timeout and type(executor) in (ThreadPoolExecutor, ProcessPoolExecutor):
            # These cannot end a call. As many workers of our own do the same job, and can be ended.
            workers = worker_count(executor)
            executor = None
        self._executor = None if executor is None else as_executor(executor)
        self._users_executor = executor
        self._workers = (workers or 1) if executor is None else None
        self._usage = _Usage(workers)
        self._futures: dict[Future[Trial], Vector] = {}
        self._in_flight: Counter[Vector] = Counter()
        self._errors: dict[Vector, BaseException] = {}
        self._abandoned_count = 0
        # These two exist only while points are being sent, because they cannot be pickled.
        self._resources: ExitStack | None = None
        self._finished: SimpleQueue[Future[Trial]] | None = None

    def _call_objective(self, position: Vector) -> Trial | None:
        while True:
            trial = self._pending.take(position)
            if trial is not None or self._is_out_of_time():
                return trial
            if position in self._errors:
                raise self._errors.pop(position)
            if not self._in_flight[position]:
                self._send(self._take_group_of(position))
            timeout = None
            if self.deadline < inf and self.count > 0:
                timeout = max(0.0, self.deadline - monotonic())
            assert self._finished is not None
            try:
                self._collect([self._finished.get(timeout=timeout)])
            except Empty:
                return None

    def _send(self, positions: list[Vector]) -> None:
        if self._resources is None or self._finished is None:
            self._resources = ExitStack()
            # A queue, because `concurrent.futures.wait` may never hear of a cancelled future.
            self._finished = SimpleQueue()
        if self._executor is None:
            pool = Workers(self._workers or 1, self.problem, self.problem.timeout)
            self._executor = self._resources.enter_context(pool)
        if self._usage.workers is None and self._users_executor is not None:
            self._usage.workers = worker_count(self._users_executor)
        self._usage.add(len(positions))
        for position in positions:
            if self._workers:
                future = submit(self._executor, _score, position)
            elif self.problem.timeout is None:
                future = submit(self._executor, _score_with, self.problem, position)
            else:
                future = submit(self._executor, _score_in_new_process, self.problem, position)
            self._futures[future] = position
            self._in_flight[position] += 1
            future.add_done_callback(self._finished.put)

    def _collect(self, futures: list[Future[Trial]], keep_failures: bool = True) -> None:
        trials = []
        for future in futures:
            position = self._futures.pop(future)
            self._in_flight[position] -= 1
            if not self._in_flight[position]:
                del self._in_flight[position]
            try:
                trials.append(self._trial_from(future, position))
            except BaseException as error:
                self._errors[position] = error  # It is raised when this point is asked for.
        self._store([trial for trial in trials if keep_failures or not trial.error])

    def _trial_from(self, future: Future[Trial], position: Vector) -> Trial:
        try:
            outcome: Trial | Exception = result_of(future)
        except (WorkerDied, WorkerTimedOut) as error:
            outcome = error
        except SystemExit as error:
            is_in_our_process = self._workers or self.problem.timeout is not None
            if not is_in_our_process or self.problem.errors != "skip":
                note_the_point(error, self.problem.objective, self.problem.decode(position))
                raise
            outcome = WorkerDied(f"it called sys.exit({error.code!r})")
        except Exception as error:
            is_broken = isinstance(error, BrokenExecutor) or type(error).__name__ == "KilledWorker"
            if is_broken and not self._workers and self.problem.timeout is None:
                add_note(error, _ABOUT_A_BROKEN_EXECUTOR)
            elif "pickle" in str(error).lower():
                add_note(error, _ABOUT_PICKLING)
            raise
        return outcome if isinstance(outcome, Trial) else self._failed_trial(position, outcome)

    def _failed_trial(self, position: Vector, cause: Exception) -> Trial:
        """Return the trial of a point at which a worker has died or hung, or raise an error."""
        facts_of(self.problem).has_crashed = True
        values = self.problem.decode(position)
        if self.problem.errors == "skip":
            note_the_point(cause, self.problem.objective, values)
            # The constraints are not called here, because one of them may have been the cause.
            violation = inf if self.problem.constraints or self.problem.equalities else 0.0
            return Trial(position, nan, violation, error=describe_users_error(cause))
        error = type(cause)(
            f"The evaluation at {values!r} failed, because {cause}. To count such a point as "
            'failed and go on, pass errors="skip", or --errors skip on the command line.'
        )
        raise error from None

    def notes(self) -> list[Note]:
        notes = super().notes() + self._usage.notes()
        if self._abandoned_count:
            text = (
                f"{self._abandoned_count} evaluations were still running on the executor when the "
                "run ended, so their costs were not used or stored. A limit on evaluations, and "
                "not on seconds, avoids this."
            )
            notes.append(note("abandoned", text))
        return notes

    def _close(self) -> None:
        """Store the finished evaluations, and stop waiting for the others.

        Then close the journal, and stop the pool if this evaluator started it.
        """
        resources = self._resources or ExitStack()
        self._resources = None
        with resources:
            resources.callback(super()._close)
            resources.callback(self._abandon_evaluations)
            # Ctrl-C also reaches the programs that the objective has started, and makes them fail.
            finished = [future for future in self._futures if future.done()]
            self._collect(finished, keep_failures=False)

    def _abandon_evaluations(self) -> None:
        if self._workers:
            self._executor = None  # Our own pool is about to be killed as a whole.
        else:
            for future in self._futures:
                has_begun = not future.cancel()
                if has_begun and self._is_out_of_time():
                    self._abandoned_count += 1
        self._futures.clear()
        self._in_flight.clear()
        self._errors.clear()
        self._finished = None


class _Usage:
    """Counts how well the groups of points have filled the workers.

    A round is the time of one evaluation. A group of n points takes ceil(n / workers) rounds.
    """

    def __init__(self, workers: int | None) -> None:
        self.workers = workers
        self._points = 0
        self._rounds = 0

    def add(self, point_count: int) -> None:
        if self.workers:
            self._points += point_count
            self._rounds += ceil(point_count / self.workers)

    def notes(self) -> list[Note]:
        if not self.workers or self.workers < _MANY_WORKERS or self._rounds < _FEWEST_ROUNDS:
            return []
        busy_share = self._points / (self._rounds * self.workers)
        if busy_share >= _LOW_BUSY_SHARE:
            return []
        text = (
            f"The {self.workers} workers were busy for only about {busy_share:.0%} of the time. To "
            f"use them all, pass batch={self.workers} to minimize or pareto. With another preset "
            f"than the default, use a multiple of {self.workers} particles."
        )
        return [note("idle workers", text)]


# These functions run inside a worker.


def _score(position: Vector) -> Trial:
    """Evaluate one point of the problem that this worker received when it started."""
    return in_worker.shared.score(position)  # type: ignore[no-any-return]


def _score_with(problem: Problem, position: Vector) -> Trial:
    return problem.score(position)


def _score_in_new_process(problem: Problem, position: Vector) -> Trial | Exception:
    """A user's executor cannot end a call. So its worker starts a process that can be ended."""
    with Workers(1, problem, problem.timeout) as process:
        try:
            return result_of(submit(process, _score, position))  # type: ignore[no-any-return]
        except (WorkerDied, WorkerTimedOut) as error:
            return error  # If it were raised, a cluster would log it as a fault of its own.
