"""Making the runs of a comparison, one after another or in parallel."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from concurrent.futures import Executor, Future
from contextlib import ExitStack
from queue import SimpleQueue
from typing import Any

from attrs import frozen

from ..checks import add_note
from ..core import Optimizer
from ..evaluation.pool import as_executor, outcome, own_pool, submit
from ..problem import Problem, Stopping
from ..solve.solvers import Solver
from .journal import RunKey
from .outcome import Run, make_run

Recipe = Callable[..., Optimizer]
KeepRun = Callable[[RunKey, Run], None]


@frozen
class Job:
    """Everything that a worker process needs to make one run."""

    key: RunKey
    recipe: Recipe | Solver
    problem: Problem
    checkpoints: list[int]
    is_noisy: bool

    def run(self) -> Run:
        made = build(self.key.label, self.recipe, self.problem, self.key.seed)
        return make_run(made, self.problem, self.key.seed, self.checkpoints, self.is_noisy)


def build(label: Hashable, recipe: Any, problem: Problem, seed: int) -> Optimizer | Solver:
    """Make the optimizer for one run, and check that the recipe does as it must."""
    if isinstance(recipe, Solver):
        return recipe
    advice = (
        f"The recipe {label!r} must make an Optimizer with the seed that it is given, as "
        "lambda problem, **overrides: Optimizer(problem, rule=..., **overrides) does. For any "
        "other optimizer, give Solver(function)."
    )
    try:
        optimizer = recipe(problem, seed=seed) if callable(recipe) else None
    except TypeError as error:
        add_note(error, f"swarmlab: {advice}")
        raise
    if not isinstance(optimizer, Optimizer) or optimizer.seed != seed:
        raise TypeError(advice)
    optimizer.stopping = Stopping()
    return optimizer


def run_in_turn(jobs: list[Job], keep: KeepRun) -> None:
    for job in jobs:
        keep(job.key, job.run())


def run_in_parallel(
    jobs: list[Job], keep: KeepRun, executor: Executor | None, workers: int
) -> None:
    """Pass each run to `keep` as soon as it has finished, in whatever order that happens."""
    waiting: dict[Future[Run], RunKey] = {}
    # A queue, because `concurrent.futures.as_completed` may never hear of a cancelled future.
    finished: SimpleQueue[Future[Run]] = SimpleQueue()
    with ExitStack() as stack:
        pool = as_executor(executor or stack.enter_context(own_pool(workers)))
        try:
            for job in jobs:
                future = submit(pool, Job.run, job)
                waiting[future] = job.key
                future.add_done_callback(finished.put)
            while waiting:
                future = finished.get()
                keep(waiting[future], outcome(future))
                del waiting[future]
        finally:
            for future in waiting if executor else ():  # Our own pool is killed as a whole.
                future.cancel()
            for future, key in waiting.items():
                if future.done() and not future.cancelled() and future.exception() is None:
                    keep(key, future.result())
