"""Evaluates a group of points at the same time, in several workers.

A worker is another process or thread that calls the objective function. A pool, or executor, is an
object that hands out work to its workers. A trial is a point together with its cost. The journal is
a file that stores the trials.
"""

from __future__ import annotations

from collections import Counter
from contextlib import ExitStack
from math import inf
from queue import Empty, SimpleQueue
from time import monotonic
from typing import TYPE_CHECKING, Any

from ..problem import Problem, Trial
from ..problem.notes import Note, note
from ..vector import Vector
from .evaluator import Evaluator
from .journal import Journal
from .pool import as_executor, in_worker, own_pool, result_of, submit

if TYPE_CHECKING:
    from concurrent.futures import Future


class ParallelEvaluator(Evaluator):
    """Sends a whole group of points to the workers, and returns each cost when it is asked for.

    So the run does not depend on which worker finishes first. If the user gives an `executor`, that
    is used. Otherwise the evaluator starts its own pool of `workers` processes.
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
        self._executor = None if executor is None else as_executor(executor)
        self._workers = workers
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
            pool = own_pool(self._workers or 1, shared=self.problem)
            self._executor = self._resources.enter_context(pool)
        problem = None if self._workers else self.problem  # Our own workers have it already.
        for position in positions:
            future = submit(self._executor, _score, problem, position)
            self._futures[future] = position
            self._in_flight[position] += 1
            future.add_done_callback(self._finished.put)

    def _collect(self, futures: list[Future[Trial]]) -> None:
        trials = []
        for future in futures:
            position = self._futures.pop(future)
            self._in_flight[position] -= 1
            if not self._in_flight[position]:
                del self._in_flight[position]
            try:
                trials.append(result_of(future))
            except BaseException as error:
                self._errors[position] = error  # It is raised when this point is asked for.
        self._store(trials)

    def notes(self) -> list[Note]:
        notes = super().notes()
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
            self._collect([future for future in self._futures if future.done()])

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


def _score(problem: Problem | None, position: Vector) -> Trial:
    """Evaluate one point inside a worker, and return its trial.

    If `problem` is None, use the problem that the worker received when it started.
    """
    return (problem or in_worker.shared).score(position)
