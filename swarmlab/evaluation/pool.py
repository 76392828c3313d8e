"""Sending work to other processes: our own pool or the user's, and errors on their way back."""

from __future__ import annotations

import os
import pickle
import signal
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

in_worker = SimpleNamespace()


@contextmanager
def own_pool(workers: int, cargo: object = None) -> Iterator[Executor]:
    """`cargo` is sent to each worker once, and is `in_worker.cargo` there."""
    try:
        from loky import ProcessPoolExecutor  # unlike the standard pool, it can send a lambda
    except ImportError:
        raise ImportError(
            "workers needs the 'parallel' extra: pip install loky psutil. "
            "Or pass executor= a pool of yours."
        ) from None
    earlier = set(threading.enumerate())
    pool = ProcessPoolExecutor(workers, initializer=_serve, initargs=(os.getpid(), cargo))
    try:
        yield pool
    finally:
        # With neither psutil nor pgrep, loky warns and turns to a `kill` that it lacks, and hangs.
        for process in list((pool._processes or {}).values()):
            process.kill = process.terminate
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Failed to kill subprocesses")
            pool.shutdown(wait=True, kill_workers=True)
        # loky does not wait for this thread. If Python exits first, it warns of a leaked lock.
        for thread in set(threading.enumerate()) - earlier:
            if thread.name == "QueueFeederThread":
                thread.join(timeout=1)


def _serve(parent: int, cargo: object) -> None:
    """Leave Ctrl-C to the parent, and do not outlive a parent that was killed."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    in_worker.cargo = cargo
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()


def as_executor(executor: Any) -> Executor:
    if hasattr(executor, "get_executor"):  # a Dask Client, whose own futures are of another kind
        executor = executor.get_executor()
    if not hasattr(executor, "submit"):
        raise TypeError(
            f"executor takes a concurrent.futures.Executor, not {executor!r}. "
            "For a number of processes, use workers."
        )
    return executor  # type: ignore[no-any-return]


def submit(executor: Executor, function: Callable[..., Any], *arguments: Any) -> Future[Any]:
    """Like `executor.submit`. Read the future with `outcome`."""
    # Dask merges calls whose arguments are equal, which a noisy objective must not suffer.
    return executor.submit(_carry, os.urandom(16).hex(), function, *arguments)


def outcome(future: Future[Any]) -> Any:
    """What the function returned. If it raised an error, that very kind is raised here."""
    from concurrent.futures import CancelledError  # slow to import

    try:
        return future.result()
    except CancelledError:
        error: BaseException = RuntimeError(
            "The executor cancelled an evaluation, perhaps because it was shut down. Keep it open "
            "until the run has ended."
        )
    except _Carried as carried:
        error = carried.error
        if carried.travelled:
            error.__cause__ = carried.__cause__  # the worker's traceback, as text
    raise error


def _carry(_ticket: str, function: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return function(*arguments)
    except Exception as error:
        raise _Carried(error) from error


class _Carried(Exception):
    """Takes an error home in pieces, since unpickling would miscall its __init__."""

    def __init__(self, error: BaseException, travelled: bool = False) -> None:
        self.error, self.travelled = error, travelled

    def __reduce__(self) -> tuple[Any, ...]:
        error = self.error
        base: Any = next(kind for kind in type(error).__mro__ if kind.__module__ == "builtins")
        attributes = {name: _portable(value) for name, value in vars(error).items()}
        arguments = [_portable(argument) for argument in base.__reduce__(error)[1]]
        return _rebuild, (type(error), base, arguments, attributes)


def _rebuild(kind: Any, base: Any, arguments: list[Any], attributes: dict[str, Any]) -> _Carried:
    error = base.__new__(kind, *arguments)
    base.__init__(error, *arguments)
    vars(error).update(attributes)
    return _Carried(error, travelled=True)


def _portable(value: Any) -> Any:
    """The value, or its text if it cannot make the journey, as a lock or an open file cannot."""
    try:
        pickle.loads(sys.modules.get("cloudpickle", pickle).dumps(value))
    except Exception:
        return repr(value)
    return value
