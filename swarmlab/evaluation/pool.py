"""Sends work to other processes, and gets their results and errors back.

A worker is a process that runs functions for the main program. A pool, or executor, is an object
that hands out work to its workers. A future is an object that will hold the answer of one piece of
work. To pickle an object is to turn it into bytes, so that it can be sent to another process.
"""

from __future__ import annotations

import os
import pickle
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future


def as_executor(executor: Any) -> Executor:
    """Return the user's executor, or raise an error if the object is not an executor.

    For a client of the parallel library Dask, return the executor that the client provides.
    """
    if hasattr(executor, "get_executor"):
        executor = executor.get_executor()
    if not hasattr(executor, "submit"):
        raise TypeError(
            f"executor takes a concurrent.futures.Executor, not {executor!r}. "
            "For a number of processes, use workers."
        )
    return executor  # type: ignore[no-any-return]


def worker_count(executor: Any) -> int | None:
    """Return how many calls a user's executor can make at once, or None if that is not known."""
    if hasattr(executor, "nthreads"):  # It is a client of Dask.
        return int(sum(executor.nthreads().values()))
    return getattr(executor, "_max_workers", None)


def submit(executor: Executor, function: Callable[..., Any], *arguments: Any) -> Future[Any]:
    """Start `function` in a worker. Pass the returned future to `result_of` to get the answer."""
    # Dask merges calls that have equal arguments, which would be wrong for a noisy objective.
    unique_argument = os.urandom(16).hex()
    return executor.submit(_call_in_worker, unique_argument, function, *arguments)


def result_of(future: Future[Any]) -> Any:
    """Wait until a worker has finished its function, and return the function's answer.

    If the function raised an error in the worker, raise the same kind of error here.
    """
    from concurrent.futures import CancelledError  # This module is slow to import.

    try:
        return future.result()
    except CancelledError:
        error: BaseException = RuntimeError(
            "The executor cancelled an evaluation, perhaps because it was shut down. Keep it open "
            "until the run has ended."
        )
    except _WrappedError as wrapper:
        error = wrapper.error
        if wrapper.was_pickled:
            error.__cause__ = wrapper.__cause__  # This has the worker's traceback, as text.
    raise error


def _call_in_worker(unique_argument: str, function: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return function(*arguments)
    except Exception as error:
        raise _WrappedError(error) from error


class _WrappedError(Exception):
    """Carries an error from a worker to the main program.

    It pickles the error's class, arguments and attributes separately, because ordinary pickling can
    fail for an error class that has its own `__init__`.
    """

    def __init__(self, error: BaseException, was_pickled: bool = False) -> None:
        self.error = error
        self.was_pickled = was_pickled

    def __reduce__(self) -> tuple[Any, ...]:
        error = self.error
        built_in: Any = next(kind for kind in type(error).__mro__ if kind.__module__ == "builtins")
        attributes = {name: _picklable(value) for name, value in vars(error).items()}
        arguments = [_picklable(argument) for argument in built_in.__reduce__(error)[1]]
        return _rebuild_error, (type(error), built_in, arguments, attributes)


def _rebuild_error(
    kind: Any, built_in: Any, arguments: list[Any], attributes: dict[str, Any]
) -> _WrappedError:
    error = built_in.__new__(kind, *arguments)
    built_in.__init__(error, *arguments)
    vars(error).update(attributes)
    return _WrappedError(error, was_pickled=True)


def _picklable(value: Any) -> Any:
    """Return the value if it can be pickled, and otherwise its `repr`, as for an open file."""
    try:
        pickle.loads(sys.modules.get("cloudpickle", pickle).dumps(value))
    except Exception:
        return repr(value)
    return value
