"""Choosing the evaluator that a run's settings call for."""

from __future__ import annotations

from random import SystemRandom
from typing import TYPE_CHECKING

from ..problem.encoding import FilePath
from ..problem.problem import Problem
from .evaluator import Evaluator

if TYPE_CHECKING:
    from concurrent.futures import Executor


def equip(
    problem: Problem,
    executor: Executor | None,
    workers: int | None,
    path: FilePath | None,
    seed: int | None,
    cache: bool | str,
    one_at_a_time: bool,
) -> tuple[Evaluator, int]:
    """The evaluator, and the seed: the one given, or else the journal's, or else a new one."""
    # Here and not above, since these would be a fifth of the time that `import swarmlab` takes.
    from .journal import Journal
    from .parallel import Parallel
    from .vectorized import Vectorized

    parallel = executor is not None or (workers or 1) > 1
    if executor is not None and workers is not None:
        raise ValueError("Give executor or workers, not both: workers opens a pool of its own.")
    if parallel and problem.vectorized:
        raise ValueError("A vectorized objective is one call: drop executor and workers.")
    if (parallel or problem.vectorized) and one_at_a_time:
        raise ValueError(
            "An asynchronous update cannot be parallel or vectorized, because each move "
            "waits for the cost of the one before it. Use update=Synchronous() or another preset."
        )
    journal = None if path is None else Journal(path, problem)
    if seed is None:
        stored = journal.stored_seed if journal else None
        seed = SystemRandom().getrandbits(32) if stored is None else stored
    if journal:
        journal.seed = seed
    if parallel:
        return Parallel(problem, journal, cache, executor, workers), seed
    return (Vectorized if problem.vectorized else Evaluator)(problem, journal, cache), seed
