"""Runs functions in worker processes, each of which can be ended and replaced on its own.

The processes come from the library loky. When one process of a loky pool dies, all the work of that
pool fails. So each worker here is a pool of one process, and a failure has exactly one cause.
"""

from __future__ import annotations

import os
import signal
import subprocess
import sys
import threading
import warnings
from collections.abc import Callable
from concurrent import futures
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from functools import partial
from multiprocessing import active_children, current_process
from queue import LifoQueue
from types import SimpleNamespace
from typing import Any

from . import cleaner

in_worker = SimpleNamespace()

_OPEN_FILES_PER_WORKER = 10
_SPARE_OPEN_FILES = 200
_starting = threading.Lock()  # Only one thread at a time starts a process.


class WorkerDied(BrokenProcessPool):
    """The process of a worker has ended in the middle of its work."""


class WorkerTimedOut(TimeoutError):
    """A worker took too long, so its process was ended."""


class Workers(futures.Executor):
    """An executor with `count` worker processes. It ends them all when it is shut down.

    `shared` is sent to each worker only once. Code in a worker finds it in `in_worker.shared`.
    `timeout` is the most seconds for one function, without the time that a worker needs to start.
    """

    def __init__(self, count: int, shared: object = None, timeout: float | None = None) -> None:
        self._pool_type = _loky_pool_type()
        _allow_open_files(_SPARE_OPEN_FILES + _OPEN_FILES_PER_WORKER * count)
        self._shared = shared
        self._timeout = timeout
        self._is_closed = False
        self._processes: dict[Any, Any] = {}  # The process of each loky pool.
        self._idle_pools: LifoQueue[Any] = LifoQueue()
        for _ in range(count):
            self._idle_pools.put(None)  # A worker is started when it is first needed.
        self._waiters = futures.ThreadPoolExecutor(count)  # Each thread waits for one worker.
        self._cleaner = subprocess.Popen(
            [sys.executable, cleaner.__file__], stdin=subprocess.PIPE, start_new_session=True
        )

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> futures.Future[Any]:
        return self._waiters.submit(self._run, lambda pool: pool.submit(fn, *args, **kwargs))

    def _run(self, submit_to: Callable[[Any], futures.Future[Any]]) -> Any:
        pool = self._idle_pools.get()
        try:
            if pool is not None and not self._is_alive(pool):  # No function is to blame for that.
                self._stop(pool)
                pool = None
            if pool is None:
                pool = self._start()
            future = submit_to(pool)
            try:
                has_died = isinstance(future.exception(self._timeout), BrokenProcessPool)
            except futures.TimeoutError:
                self._stop(pool)
                raise WorkerTimedOut(f"it took more than {self._timeout:g} seconds") from None
            if has_died and type(future.exception()).__name__ == "TerminatedWorkerError":
                raise WorkerDied(f"its process {_describe_exit(self._stop(pool))}")
            return future.result()
        finally:
            self._idle_pools.put(pool)

    def _is_alive(self, pool: Any) -> bool:
        process = self._processes.get(pool)
        return process is not None and process.is_alive()

    def _start(self) -> Any:
        with _starting:
            if self._is_closed:
                raise futures.CancelledError
            # A worker of Dask is a daemon, which may not start processes because they could be left
            # behind. Here the cleaner prevents that.
            was_daemon = current_process().daemon
            current_process().daemon = False
            try:
                pool = self._pool_type(1, initializer=_prepare_worker, initargs=(self._shared,))
                is_ready = pool.submit(os.getpid)
            finally:
                current_process().daemon = was_daemon
            for process in list(pool._processes.values()):
                # Without psutil or pgrep, loky calls a method `kill` that its processes lack.
                process.kill = partial(cleaner.kill, [process.pid], os.getpid())
                self._processes[pool] = process
                self._tell_cleaner(f"start {process.pid}")
        try:
            is_ready.result()
        except BrokenProcessPool as error:
            self._stop(pool)
            raise BrokenProcessPool(
                "A worker process could not start. Check that the objective and its data can be "
                "pickled, and that a new Python process can import the modules that they use."
            ) from error
        return pool

    def _stop(self, pool: Any) -> int | None:
        """End a worker and every process that it has started. Return the worker's exit code."""
        process = self._processes.pop(pool, None)
        if process is None:
            return None
        cleaner.kill([process.pid], os.getpid())
        feeder = getattr(pool._call_queue, "_thread", None)
        pool.shutdown(wait=True)
        if feeder is not None:
            feeder.join(timeout=1)  # If Python exits before this thread, it warns of a leaked lock.
        with _starting:
            self._tell_cleaner(f"stop {process.pid}")
        return process.exitcode  # type: ignore[no-any-return]

    def _tell_cleaner(self, line: str) -> None:
        assert self._cleaner.stdin is not None
        with suppress(OSError):
            self._cleaner.stdin.write(f"{line}\n".encode())
            self._cleaner.stdin.flush()

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        with _starting:
            self._is_closed = True
        self._waiters.shutdown(wait=False, cancel_futures=True)
        cleaner.kill([process.pid for process in list(self._processes.values())], os.getpid())
        self._waiters.shutdown(wait=True)
        for pool in list(self._processes):
            self._stop(pool)
        self._idle_pools = LifoQueue()  # A pool frees its locks only when it is deleted.
        self._cleaner.kill()
        self._cleaner.communicate()
        active_children()  # This makes Python forget the ended processes, and free their locks.


def _prepare_worker(shared: object) -> None:
    in_worker.shared = shared
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The main program handles Ctrl-C.
    cleaner.mark_this_worker()


def _describe_exit(code: int | None) -> str:
    if code is not None and code < 0:
        return f"was ended by the signal {-code} ({signal.strsignal(-code)})"
    return f"ended with the exit code {code}"


def _loky_pool_type() -> Any:
    try:
        from loky import ProcessPoolExecutor  # Unlike the standard pool, it can send a lambda.
    except ImportError:
        raise ImportError(
            "workers and timeout need the 'parallel' extra: pip install loky psutil. For parallel "
            "evaluation alone, you can instead pass a pool of your own as executor=."
        ) from None
    # A thread of loky warns if it cannot look for child processes. The cleaner ends those for it.
    warnings.filterwarnings("ignore", "Failed to kill subprocesses", module="loky")
    return ProcessPoolExecutor


def _allow_open_files(count: int) -> None:
    """Raise this process's limit on open files, if it is too low for many workers."""
    if sys.platform != "win32":
        import resource

        limit, highest = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 <= limit < count:
            with suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (count, highest))
