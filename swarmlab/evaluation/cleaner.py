"""Ends worker processes, together with every process that they have started.

This file is also run as a small program beside the workers. If the main program is killed, that
program ends the workers. They cannot do it themselves, because they may be stuck.
"""

from __future__ import annotations

import os
import signal
import sys
from collections.abc import Collection
from contextlib import suppress
from typing import Any

_MARK = "SWARMLAB_WORKER"


def mark_this_worker() -> None:
    """Make sure that the processes which this worker starts can be found, even after it has died.

    They inherit both its process group and its environment. A program may leave one of the two.
    """
    os.environ[_MARK] = f"{os.getppid()}-{os.getpid()}"
    if sys.platform != "win32":
        os.setsid()


def kill(workers: Collection[int], parent: int) -> None:
    """End the workers with these process IDs, which `parent` has started, and their children."""
    children = _children_of(workers, parent)
    for worker in workers:
        with suppress(OSError):
            if sys.platform != "win32":
                os.killpg(worker, signal.SIGKILL)
        with suppress(OSError):  # A worker that is still starting has no group yet.
            os.kill(worker, getattr(signal, "SIGKILL", signal.SIGTERM))
    for child in children:
        with suppress(Exception):  # It may have ended already.
            child.kill()


def _children_of(workers: Collection[int], parent: int) -> list[Any]:
    try:
        import psutil
    except ImportError:
        return []
    marks = {f"{parent}-{worker}" for worker in workers}
    children = []
    for process in psutil.process_iter() if workers else []:
        with suppress(psutil.Error, OSError):
            if process.pid in workers:
                children += process.children(recursive=True)
            elif process.environ().get(_MARK) in marks:
                children.append(process)
    return children


def _wait_for_the_main_program() -> None:
    """Read lines such as "start 123" and "stop 123". The input ends when the main program does."""
    parent = os.getppid()
    workers = set()
    for line in sys.stdin:
        action, process_id = line.split()
        if action == "start":
            workers.add(int(process_id))
        else:
            workers.discard(int(process_id))
    kill(workers, parent)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _wait_for_the_main_program()
