"""Makes the runs of a comparison, one after another or in parallel.

A recipe is one of the algorithms that are compared. It is either a function that makes an
`Optimizer`, or a `Solver`, which wraps any other algorithm, such as random search. A job is one run
that is still to be made: one recipe on one problem with one seed.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable, Hashable
from concurrent.futures import Executor, Future
from contextlib import ExitStack
from functools import partial
from queue import SimpleQueue

from attrs import frozen

from .. import presets
from ..core import Optimizer
from ..evaluation.pool import as_executor, result_of, submit
from ..fronts import ParetoOptimizer, ParetoProblem
from ..presets.building import note_no_effect
from ..problem import Problem, Stopping
from ..solve.recipes import MakesOptimizer, make_optimizer
from ..solve.solvers import Solver, random_search
from .fronts.outcome import run_optimizer, run_random_search
from .journal import RunKey
from .outcome import Run, make_run

_EARLY_STOPS = ("patience", "target", "seconds")

KeepRun = Callable[[RunKey, Run], None]


@frozen
class Job:
    """Holds everything that is needed to make one run, so that another process can make it."""

    key: RunKey
    recipe: MakesOptimizer | Solver
    problem: Problem
    checkpoints: list[int]
    is_noisy: bool

    def run(self) -> Run:
        label, _, seed = self.key
        optimizer = build(label, self.recipe, self.problem, seed, self.checkpoints[-1])
        if isinstance(optimizer, ParetoOptimizer):
            return run_optimizer(optimizer, self.checkpoints)
        if isinstance(self.problem, ParetoProblem):  # `build` allows no other solver here.
            return run_random_search(self.problem, seed, self.checkpoints)
        return make_run(optimizer, self.problem, seed, self.checkpoints, self.is_noisy)


def build(
    label: Hashable, recipe: MakesOptimizer | Solver, problem: Problem, seed: int, evaluations: int
) -> Optimizer | Solver:
    """Call the recipe to make the optimizer for one run. If it is a `Solver`, return it unchanged.

    Raise an error if the recipe does not make an `Optimizer` with the given seed. The optimizer's
    own stopping conditions are removed, so that all runs get the same number of evaluations.
    """
    if isinstance(problem, ParetoProblem) and _takes_only_one_objective(recipe):
        raise _one_objective_error(label)
    if isinstance(recipe, Solver):
        return recipe
    overrides = {"seed": seed}
    if _needs_evaluations(recipe):
        overrides["evaluations"] = evaluations
    optimizer = make_optimizer(recipe, problem, **overrides)
    if not isinstance(optimizer, Optimizer) or optimizer.seed != seed:
        raise TypeError(
            f"The recipe {label!r} must make an Optimizer with the seed that it is given, as "
            "lambda problem, **overrides: Optimizer(problem, rule=..., **overrides) does. For any "
            "other optimizer, give Solver(function)."
        )
    if isinstance(problem, ParetoProblem) and not isinstance(optimizer, ParetoOptimizer):
        raise _one_objective_error(label)
    if isinstance(optimizer, ParetoOptimizer) and not isinstance(problem, ParetoProblem):
        raise TypeError(
            f"The recipe {label!r} takes several objectives, but the problem has one. Give compare "
            "a ParetoProblem."
        )
    limits = [name for name in _EARLY_STOPS if getattr(optimizer.stopping, name) is not None]
    if limits:
        note_no_effect(
            optimizer,
            f"The recipe's {' and '.join(limits)} had no effect, because every run of a comparison "
            "uses the whole budget.",
        )
    optimizer.stopping = Stopping()
    return optimizer


def _takes_only_one_objective(recipe: MakesOptimizer | Solver) -> bool:
    """Return whether the recipe is a solver or a preset that cannot do several objectives."""
    if isinstance(recipe, Solver):
        return recipe != random_search
    function = recipe.func if isinstance(recipe, partial) else recipe
    return function in presets.ALL.values() and function not in presets.PARETO.values()


def _one_objective_error(label: Hashable) -> TypeError:
    return TypeError(
        f"The recipe {label!r} takes one objective, but the problem has several. Use "
        "'recommended', 'smpso', 'random_search', or a function that returns a ParetoOptimizer."
    )


def _needs_evaluations(recipe: MakesOptimizer) -> bool:
    """Return whether the recipe has a parameter `evaluations` that has no default value.

    `minimize` passes this argument to recipes, so a user's recipe may expect it.
    """
    parameter = inspect.signature(recipe).parameters.get("evaluations")
    return parameter is not None and parameter.default is parameter.empty


def run_in_turn(jobs: list[Job], keep: KeepRun) -> None:
    for job in jobs:
        keep(job.key, job.run())


def run_in_parallel(
    jobs: list[Job], keep: KeepRun, executor: Executor | None, workers: int
) -> None:
    """Run the jobs in parallel, and call `keep(key, run)` for each run as soon as it finishes.

    The jobs go to `executor`. If `executor` is None, `workers` new processes are started for them.
    """
    waiting: dict[Future[Run], RunKey] = {}
    # A queue, because `concurrent.futures.as_completed` may never hear of a cancelled future.
    finished: SimpleQueue[Future[Run]] = SimpleQueue()
    with ExitStack() as stack:
        if executor is None:
            from ..evaluation.workers import Workers  # A browser cannot import this module.

            pool: Executor = stack.enter_context(Workers(workers))
        else:
            pool = as_executor(executor)
        try:
            for job in jobs:
                future = submit(pool, Job.run, job)
                waiting[future] = job.key
                future.add_done_callback(finished.put)
            while waiting:
                future = finished.get()
                keep(waiting[future], result_of(future))
                del waiting[future]
        finally:
            if executor:  # Our own pool is about to be killed as a whole.
                for future in waiting:
                    future.cancel()
            for future, key in waiting.items():
                if future.done() and not future.cancelled() and future.exception() is None:
                    keep(key, future.result())
