"""Chooses and creates the evaluator, which is the object that finds the cost of each point.

The seed is the number from which all the random numbers of a run follow. A journal is a file that
stores the seed and the evaluations of a run.
"""

from __future__ import annotations

from random import SystemRandom
from typing import TYPE_CHECKING

from ..files import FilePath
from ..problem import Problem
from .evaluator import Evaluator

if TYPE_CHECKING:
    from concurrent.futures import Executor


def make_evaluator(
    problem: Problem,
    *,
    seed: int | None = None,
    executor: Executor | None = None,
    workers: int | None = None,
    journal: FilePath | None = None,
    cache: bool | str = False,
    one_at_a_time: bool = False,
) -> tuple[Evaluator, int]:
    """Create the kind of evaluator that these settings need, and return it with the run's seed.

    If `seed` is None, use the seed in the journal. If there is none there either, choose one at
    random.
    """
    # These are imported here, because they would make `import swarmlab` a fifth slower.
    from .journal import Journal
    from .vectorized import VectorizedEvaluator

    is_parallel = executor is not None or (workers or 1) > 1
    if executor is not None and workers is not None:
        raise ValueError("Give executor or workers, not both. workers opens a pool of its own.")
    if is_parallel and problem.vectorized:
        raise ValueError(
            "A vectorized objective evaluates all points in one call, so it cannot be parallel. "
            "Remove executor and workers."
        )
    if (is_parallel or problem.vectorized) and one_at_a_time:
        raise ValueError(
            "An asynchronous update cannot be parallel or vectorized, because each move "
            "waits for the cost of the one before it. Use update=Synchronous() or another preset."
        )

    stored = None if journal is None else Journal(journal, problem)
    if seed is None and stored:
        seed = stored.stored_seed
    if seed is None:
        seed = SystemRandom().getrandbits(32)
    if stored:
        stored.seed = seed

    if is_parallel or problem.timeout is not None:
        from .parallel import ParallelEvaluator

        return ParallelEvaluator(problem, stored, cache, executor, workers), seed
    if problem.vectorized:
        return VectorizedEvaluator(problem, stored, cache), seed
    return Evaluator(problem, stored, cache), seed
