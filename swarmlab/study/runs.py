"""Running a fair comparison: equal budgets, the same seeds, many runs."""

from __future__ import annotations

import sys
from collections.abc import Hashable, Iterable, Mapping
from concurrent.futures import Executor
from contextlib import ExitStack
from importlib.util import find_spec
from itertools import product
from pathlib import Path
from typing import Any

from tqdm.auto import tqdm

from .. import presets
from ..checks import (
    add_note,
    as_count,
    as_tuple,
    check_instance,
    check_whole,
    is_number,
    suggest,
    warn,
)
from ..core import Optimizer
from ..functions import Function, Tradeoff, known_best
from ..problem import Problem
from ..problem.encoding import FilePath
from ..problem.numbers import labelled
from ..search.noise import NoisySwarm
from ..settings import without_numpy
from ..solve.solvers import Solver, random_search
from .comparison import Comparison
from .jobs import Job, Recipe, build, run_in_parallel, run_in_turn
from .journal import RunJournal, RunKey
from .outcome import Run
from .settings import describe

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
    journal: FilePath | None = None,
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
    journal: a file that stores each run as it finishes. The same call then resumes from it.

    After Ctrl-C or an error, `error.result` has the `Result` of each finished run, in a dict by
    label, problem and seed.
    """
    evaluations = as_count(evaluations)
    runs = without_numpy(runs)
    seed = without_numpy(seed)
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
    if executor is None and workers is not None:
        check_whole("workers", workers, 1)
    elif workers is not None:
        warn("workers has no effect, because the runs are made on the executor. Leave it out.")
    makers = {
        without_numpy(label): recipe_called(recipe) if isinstance(recipe, str) else recipe
        for label, recipe in recipes.items()
    }

    # Every recipe is tried on every problem now, so that a mistake shows before any run.
    first = {
        (label, name): build(label, makers[label], named[name], seed)
        for label, name in product(makers, named)
    }
    settings = {cell: describe(made) for cell, made in first.items()}
    noisy = {name for (_, name), made in first.items() if _is_noisy(made)}
    checkpoints = sorted({-(-evaluations * i // _CHECKPOINTS) for i in range(1, _CHECKPOINTS + 1)})
    jobs = [
        Job(RunKey(label, name, run_seed), makers[label], named[name], checkpoints, name in noisy)
        for label, name, run_seed in product(makers, named, range(seed, seed + runs))
    ]
    _check_recipes(first, jobs, named)

    store = None
    if journal is not None:
        budget = {"evaluations": evaluations, "runs": runs, "seed": seed}
        store = RunJournal(journal, budget, named, first)
    finished = _run_all(jobs, store, executor, workers or 1, progress)
    cells: dict[tuple[Hashable, str], list[Run]] = {cell: [] for cell in first}
    for job in jobs:
        cells[job.key.label, job.key.problem].append(finished[job.key])
    return Comparison(evaluations, seed, checkpoints, named, targets, settings, cells, optima)


def _run_all(
    jobs: list[Job],
    journal: RunJournal | None,
    executor: Executor | None,
    workers: int,
    progress: bool | None,
) -> dict[RunKey, Run]:
    finished: dict[RunKey, Run] = {}

    def keep(key: RunKey, run: Run) -> None:
        finished[key] = run
        if journal:
            journal.add(key, run)
        bar.update()

    with ExitStack() as stack:
        if journal:
            finished.update(stack.enter_context(journal).runs)
        remaining = [job for job in jobs if job.key not in finished]
        hidden = None if progress is None else not progress  # With None, tqdm decides.
        bar = tqdm(total=len(jobs), initial=len(finished), unit=" runs", disable=hidden)
        stack.enter_context(bar)
        try:
            if remaining and (executor is not None or workers > 1):
                run_in_parallel(remaining, keep, executor, workers)
            else:
                run_in_turn(remaining, keep)
        except BaseException as error:
            vars(error)["result"] = {key: run.result for key, run in finished.items()}
            if finished:
                add_note(error, _note_on_finished_runs(len(finished), len(jobs), journal))
            raise
    return finished


def _note_on_finished_runs(count: int, total: int, journal: RunJournal | None) -> str:
    text = f"swarmlab: {count} of {total} runs had finished"
    if journal:
        return f"{text}, and they are stored in the journal"
    return (
        f"{text}. Their results are this exception's .result. With journal='runs.jsonl', "
        "compare can resume"
    )


def _is_noisy(recipe: Optimizer | Solver) -> bool:
    return isinstance(recipe, Optimizer) and isinstance(recipe.swarm, NoisySwarm)


def _check_recipes(
    first: dict[tuple[Hashable, str], Optimizer | Solver],
    jobs: list[Job],
    problems: dict[str, Problem],
) -> None:
    """Refuse recipes with which one run would report the result of another."""
    given_for: dict[tuple[Hashable, Problem], Problem] = {}
    for (label, name), made in first.items():
        if isinstance(made, Optimizer):
            given = given_for.setdefault((label, made.problem), problems[name])
            if given is not problems[name]:
                raise ValueError(
                    f"The recipe {label!r} ignores the problem that it is given. Write it as "
                    "lambda problem, **overrides: Optimizer(problem, ..., **overrides)."
                )
    paths = set()
    for job in jobs:
        label, name, seed = job.key
        if getattr(first[label, name], "journal", None) is None:
            continue
        optimizer: Any = build(label, job.recipe, job.problem, seed)
        path = Path(optimizer.journal).expanduser().resolve()
        if path in paths:
            raise ValueError(
                f"The recipe {label!r} has a journal of its own, {path}, so one run would report "
                "the result of another. Remove journal= from the recipe, and give it to compare."
            )
        paths.add(path)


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
    given = labelled(given)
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
