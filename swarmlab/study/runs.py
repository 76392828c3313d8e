"""Running a fair comparison: equal budgets, the same seeds, many runs."""

from __future__ import annotations

import sys
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from concurrent.futures import Executor
from contextlib import ExitStack
from importlib.util import find_spec
from itertools import product
from typing import Any

from tqdm.auto import tqdm

from .. import presets
from ..checks import add_note, as_count, as_tuple, check_instance, check_whole, is_number, suggest
from ..core import Optimizer
from ..functions import Function, Tradeoff, known_best
from ..problem import Problem, Stopping
from ..problem.pool import as_executor, outcome, own_pool, submit
from .comparison import Comparison
from .outcome import Run, make_run
from .settings import describe
from .solvers import Solver, random_search

Recipe = Callable[..., Optimizer]
_CHECKPOINTS = 100


def compare(
    recipes: Mapping[Any, Recipe | Solver | str],
    problems: Any,
    *,
    runs: int = 30,
    evaluations: int = 10_000,
    seed: int = 0,
    target: float | Mapping[str, float] | None = None,
    optimum: float | Mapping[str, float] | None = None,
    executor: Executor | None = None,
    workers: int | None = None,
    progress: bool | None = None,
) -> Comparison:
    """Run every recipe on every problem, with the seeds `seed` to `seed + runs - 1`.

    recipes: by label, a preset, its name, or any `f(problem, **overrides)` that gives an
        `Optimizer`; or a `Solver`, or "random_search". The first is the baseline of the tests.
    problems: a `Problem` or test function, a list of them, or a dict of them by name.
    evaluations: the budget of each run. It replaces any stopping rule of the recipe's own.
    target: the cost that counts as a success, or a dict of them by problem. For a test
        function the default is within 1e-8 of its optimum.
    optimum: the best cost there is, or a dict of them, for error curves and for that default.
    executor, workers: make the runs in parallel. The results are the same.
    progress: a bar. By default there is one in a terminal or a notebook.
    """
    evaluations = as_count(evaluations)
    for name, value, least in (
        ("runs", runs, 2),
        ("evaluations", evaluations, 1),
        ("seed", seed, 0),
    ):
        check_whole(name, value, least)
    if find_spec("scipy") is None and sys.platform != "emscripten":  # a browser has only the runs
        raise ImportError("compare needs the 'stats' extra for its tests: pip install scipy.")
    if not (isinstance(recipes, Mapping) and recipes):
        raise TypeError("recipes takes a dict, such as {'classic': presets.classic, ...}.")
    named = _named(problems)
    targets, optima = _by_problem("target", target, named), _by_problem("optimum", optimum, named)
    for name, problem in named.items():
        best = optima[name] = known_best(problem) if optima[name] is None else optima[name]
        if targets[name] is None and best is not None:
            targets[name] = best + (-1e-8 if problem.maximize else 1e-8)
    makers = {label: recipe_called(r) if isinstance(r, str) else r for label, r in recipes.items()}
    settings = {}
    for (label, recipe), (name, problem) in product(makers.items(), named.items()):
        settings[label, name] = describe(_build(label, recipe, problem, seed))  # fail early
    checkpoints = sorted({-(-evaluations * i // _CHECKPOINTS) for i in range(1, _CHECKPOINTS + 1)})
    keys = list(product(makers, named, range(seed, seed + runs)))
    jobs = [(label, makers[label], named[name], s, checkpoints) for label, name, s in keys]
    results: dict[tuple[Hashable, str], list[Run]] = {}
    with ExitStack() as stack:
        done: Iterator[Run] = map(_run, jobs)
        if executor is not None or workers not in (None, 1):
            if executor is None:
                check_whole("workers", workers, 1)
            pool = as_executor(executor or stack.enter_context(own_pool(workers or 1)))
            futures = [submit(pool, _run, job) for job in jobs]
            for future in futures if executor else ():  # our own pool is killed whole
                stack.callback(future.cancel)
            done = map(outcome, futures)
        bar = tqdm(
            done, total=len(jobs), unit=" runs", disable=None if progress is None else not progress
        )
        for run, (label, name, _) in zip(stack.enter_context(bar), keys):
            results.setdefault((label, name), []).append(run)
    return Comparison(evaluations, seed, checkpoints, named, targets, settings, results, optima)


def _named(problems: Any) -> dict[str, Problem]:
    given = (
        problems.items()
        if isinstance(problems, Mapping)
        else [(None, p) for p in as_tuple(problems)]
    )
    named: dict[str, Problem] = {}
    for number, (name, problem) in enumerate(given, 1):
        problem = problem.problem() if isinstance(problem, Function | Tradeoff) else problem
        check_instance("problems", problem, Problem)
        if problem._several:
            raise ValueError(
                "compare ranks runs by one cost, and this problem has several. Call pareto with "
                "each seed, and compare the fronts' igd() or hypervolume()."
            )
        name = str(name or problem.name or f"problem {number}")
        named[f"{name} ({number})" if name in named else name] = problem
    if not named:
        raise ValueError("problems is empty: give at least one Problem.")
    return named


def _by_problem(keyword: str, given: Any, names: Iterable[str]) -> dict[str, float | None]:
    costs = dict(given) if isinstance(given, Mapping) else dict.fromkeys(names, given)
    for name, cost in costs.items():
        if name not in names:
            raise ValueError(
                f"{keyword} names {name!r}, which is no problem. {suggest(str(name), names)}"
            )
        if cost is not None and not is_number(cost):
            raise ValueError(f"{keyword} takes a cost, or a dict of them by problem, not {cost!r}.")
    return {name: None if costs.get(name) is None else float(costs[name]) for name in names}


def recipe_called(name: str) -> Recipe | Solver:
    if name not in (known := {**presets.ALL, "random_search": random_search}):
        raise ValueError(f"There is no preset {name!r}. {suggest(name, known)}")
    return random_search if name == "random_search" else presets.get(name)


def _build(label: Hashable, recipe: Any, problem: Problem, seed: int) -> Optimizer | Solver:
    if isinstance(recipe, Solver):
        return recipe
    mend = (
        f"The recipe {label!r} must make an Optimizer with the seed that it is given, as "
        "lambda problem, **overrides: Optimizer(problem, rule=..., **overrides) does. For any "
        "other optimizer, give Solver(function)."
    )
    try:
        optimizer = recipe(problem, seed=seed) if callable(recipe) else None
    except TypeError as error:
        add_note(error, f"swarmlab: {mend}")
        raise
    if not isinstance(optimizer, Optimizer) or optimizer.seed != seed:
        raise TypeError(mend)
    optimizer.stopping = Stopping()
    return optimizer


def _run(job: tuple[Hashable, Recipe | Solver, Problem, int, list[int]]) -> Run:
    label, recipe, problem, seed, checkpoints = job
    return make_run(_build(label, recipe, problem, seed), problem, seed, checkpoints)
