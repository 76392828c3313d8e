"""Scoring a group on an executor."""

from __future__ import annotations

from collections import Counter
from contextlib import ExitStack
from math import inf
from queue import Empty, SimpleQueue
from time import monotonic
from typing import TYPE_CHECKING, Any

from ..problem.problem import Problem, Trial
from ..vector import Vector
from .evaluator import Evaluator
from .journal import Journal
from .pool import as_executor, in_worker, outcome, own_pool, submit

if TYPE_CHECKING:
    from concurrent.futures import Future


class Parallel(Evaluator):
    """Sends a group off at once. The scores are still handed out in order, as if serial."""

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
        self._running: dict[Future[Trial], Vector] = {}
        self._in_flight: Counter[Vector] = Counter()
        self._errors: dict[Vector, BaseException] = {}
        self._session: ExitStack | None = None

    def _work_out(self, position: Vector) -> Trial | None:
        while (trial := self._ready.take(position)) is None and not self.out_of_time:
            if position in self._errors:
                raise self._errors.pop(position)
            if not self._in_flight[position]:
                self._send(self._group_of(position))
            limited = self.deadline < inf and self.count
            try:
                left = max(0.0, self.deadline - monotonic()) if limited else None
                self._collect([self._done.get(timeout=left)])
            except Empty:
                return None
        return trial

    def _send(self, positions: list[Vector]) -> None:
        if self._session is None:
            self._session = ExitStack()
            # A queue, since `concurrent.futures.wait` may never hear of a cancelled future.
            self._done: SimpleQueue[Future[Trial]] = SimpleQueue()
        if self._executor is None:
            self._executor = self._session.enter_context(own_pool(self._workers or 1, self.problem))
        problem = None if self._workers else self.problem  # our own workers have it already
        for position in positions:
            future = submit(self._executor, _score, problem, position)
            self._running[future] = position
            self._in_flight[position] += 1
            future.add_done_callback(self._done.put)

    def _collect(self, futures: list[Future[Trial]]) -> None:
        trials = []
        for future in futures:
            position = self._running.pop(future)
            self._in_flight[position] -= 1
            if not self._in_flight[position]:
                del self._in_flight[position]
            try:
                trials.append(outcome(future))
            except BaseException as error:  # raised when this point's turn comes
                self._errors[position] = error
        self._shelve(trials)

    def _close(self) -> None:
        session, self._session = self._session or ExitStack(), None
        with session:
            session.callback(super()._close)
            session.callback(self._abandon)
            self._collect([future for future in self._running if future.done()])

    def _abandon(self) -> None:
        for future in () if self._workers else self._running:  # our own pool is killed whole
            future.cancel()
        self._running, self._errors = {}, {}
        self._in_flight.clear()
        vars(self).pop("_done", None)
        if self._workers:
            self._executor = None


def _score(problem: Problem | None, position: Vector) -> Trial:
    return (problem or in_worker.cargo).score(position)
