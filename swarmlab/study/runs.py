"""Defines `compare`, which runs several algorithms many times under the same conditions.

Each algorithm is called a recipe, and its label is the name that the user gave it. The budget is
the number of evaluations that one run may use. A journal is a file that stores finished work, so
that an interrupted program can continue later.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Hashable, Iterable, Mapping
from concurrent.futures import Executor
from contextlib import ExitStack
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

from tqdm.auto import tqdm

from ..advice import suggest
from ..checks import add_note, as_count, as_tuple, check_instance, check_whole, is_number, warn
from ..core import Optimizer
from ..files import FilePath
from ..fronts import ParetoProblem
from ..functions import Function, Tradeoff, known_best
from ..problem import Problem
from ..problem.numbers import labelled
from ..search.noise import NoisySwarm
from ..settings import without_numpy
from ..solve.recipes import Recipe, find_recipe
from ..solve.solvers import Solver
from .comparison import Comparison
from .fronts import indicators
from .fronts.outcome import FRONT_CHECKPOINTS, FrontRun
from .fronts.reference import GivenReference, Reference, given_references
from .jobs import Job, build, run_in_parallel, run_in_turn
from .journal import RunJournal, RunKey
from .outcome import Run, checkpoints_for
from .settings import describe
from .statistics import can_test

_PRECISION = 1e-8  # By default, a cost this near to the optimum counts as a success.


def compare(
    recipes: Mapping[Any, Recipe],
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
    indicator: str | None = None,
    reference_point: Any = None,
    reference_front: Any = None,
) -> Comparison:
    """Run several algorithms on several problems, many times each, with equal budgets and seeds.

    With several objectives, each run is judged by the hypervolume or the IGD of its final front.
    Both are measured, and `Comparison.with_indicator` changes from one to the other.

    If Ctrl-C or an error stops the comparison, the exception gets an attribute `result`. It is a
    dict from (label, problem, seed) to the `Result` or the `Front` of each finished run.

    Args:
        recipes: A dict of algorithms by label. Each is a preset or its name, a function
            `f(problem, **overrides)` that returns an `Optimizer`, a `Solver`, or "random_search".
            The others are tested against the first.
        problems: A `Problem` or a test function, a list of them, or a dict of them by name.
            Either all of them have one objective, or all of them have several.
        runs: The number of runs of each algorithm on each problem. Default: 30.
        evaluations: The budget of each run. It replaces any limits of the recipe. Default: 10,000.
        seed: The seed of the first run. The others use the following numbers. Default: 0.
        target: The cost that counts as a success, or a dict of them by problem.
            Default: within 1e-8 of the optimum, if that is known and no recipe has `noisy=True`.
        optimum: The best possible cost, or a dict of them by problem. Default: that of a test
            function, and otherwise unknown.
        executor: A `concurrent.futures.Executor` that makes runs in parallel. Default: none.
        workers: The number of processes that make runs in parallel. Default: none.
        progress: Whether to show a progress bar. Default: only in a terminal or a notebook.
        journal: A file that stores each run as it finishes. The same call then resumes from it.
            Default: none.
        indicator: With several objectives, what the tables and figures show: "hypervolume" or
            "igd". Default: "hypervolume".
        reference_point: The point at which the hypervolume ends, in the problem's own units, or a
            dict of them by problem. Default: in each objective, the worst value of the reference
            front, made worse by a tenth of that front's range.
        reference_front: The rows of costs, or the `Front`, from which IGD is measured and by which
            the objectives are scaled, or a dict of them by problem. Default: the true front if it
            is known, and otherwise the non-dominated points of all the runs.

    Example:
        >>> from swarmlab import compare, functions
        >>> recipes = {"guessing": "random_search", "PSO": "textbook"}
        >>> comparison = compare(recipes, functions.sphere, runs=5, evaluations=1000)
        >>> comparison.summary("PSO", "sphere").effect_size
        1.0
    """
    evaluations = as_count(evaluations)
    runs = without_numpy(runs)
    seed = without_numpy(seed)
    check_whole("runs", runs, 2)
    check_whole("evaluations", evaluations, 1)
    check_whole("seed", seed, 0)
    if executor is None and workers is not None:
        check_whole("workers", workers, 1)
    elif workers is not None:
        warn("workers has no effect, because the runs are made on the executor. Leave it out.")
    is_in_a_browser = sys.platform == "emscripten"  # There the runs work, but not the statistics.
    if not can_test() and not is_in_a_browser:
        raise ImportError("compare needs the 'stats' extra for its tests: pip install scipy.")
    if not (isinstance(recipes, Mapping) and recipes):
        raise TypeError("recipes takes a dict, such as {'classic': presets.classic, ...}.")
    by_label = {without_numpy(label): find_recipe(recipe) for label, recipe in recipes.items()}
    by_name = _name_problems(problems)
    has_fronts = _have_several_objectives(by_name)
    if has_fronts:
        _refuse_settings("one objective", target=target, optimum=optimum)
        indicator = indicators.read_indicator("hypervolume" if indicator is None else indicator)
        indicators.check_can_measure()
    else:
        _refuse_settings(
            "several objectives",
            indicator=indicator,
            reference_point=reference_point,
            reference_front=reference_front,
        )
    given = given_references(reference_point, reference_front, by_name)
    targets = _cost_for_each_problem("target", target, by_name)
    optima = _cost_for_each_problem("optimum", optimum, by_name)

    # Every recipe is tried on every problem now, so that a mistake shows before any run is made.
    examples = {}
    for label, name in product(by_label, by_name):
        examples[label, name] = build(label, by_label[label], by_name[name], seed, evaluations)
    settings = {cell: describe(example) for cell, example in examples.items()}
    noisy_problems = {name for (_, name), example in examples.items() if _is_noisy(example)}
    for name, problem in by_name.items():
        if optima[name] is None:
            optima[name] = known_best(problem)
        # Under noise, nobody can tell whether a cost is within _PRECISION of the optimum.
        if targets[name] is None and name not in noisy_problems:
            targets[name] = _default_target(problem, optima[name])

    checkpoints = checkpoints_for(evaluations)
    if has_fronts:
        checkpoints = checkpoints_for(evaluations, FRONT_CHECKPOINTS)
    jobs = []
    for label, name, run_seed in product(by_label, by_name, range(seed, seed + runs)):
        key = RunKey(label, name, run_seed)
        jobs.append(Job(key, by_label[label], by_name[name], checkpoints, name in noisy_problems))
    _check_recipes(examples, jobs, by_name)

    run_journal = None
    if journal is not None:
        budget = {"evaluations": evaluations, "runs": runs, "seed": seed}
        run_journal = RunJournal(journal, budget, by_name, examples)
    check = partial(_check_reference, dict(given))
    finished = _run_all(jobs, run_journal, executor, workers or 1, progress, check)
    cells: dict[tuple[Hashable, str], list[Run]] = {cell: [] for cell in examples}
    for job in jobs:
        cells[job.key.label, job.key.problem].append(finished[job.key])
    references: dict[str, Reference] = {}
    if indicator is not None:
        cells, references = indicators.measure(cells, given)
        cells = indicators.judged_by(indicator, cells, checkpoints)
    return Comparison(
        evaluations,
        seed,
        checkpoints,
        by_name,
        targets,
        settings,
        cells,
        optima,
        references=references,
        indicator=indicator,
    )


def _have_several_objectives(problems: dict[str, Problem]) -> bool:
    """Return whether the problems have several objectives. Raise an error if only some do."""
    several = [name for name, problem in problems.items() if isinstance(problem, ParetoProblem)]
    single = [name for name in problems if name not in several]
    if several and single:
        raise ValueError(
            f"The problem {several[0]!r} has several objectives, but {single[0]!r} has one. Their "
            "results cannot share a table, so make one comparison for each kind of problem."
        )
    return bool(several)


def _refuse_settings(purpose: str, **settings: Any) -> None:
    for name, value in settings.items():
        if value is not None:
            raise ValueError(f"{name} is only for problems with {purpose}. Leave it out.")


def _check_reference(unchecked: dict[str, GivenReference], key: RunKey, run: Run) -> None:
    """Raise an error if the user's reference does not fit the first front of its problem.

    This cannot be checked sooner, because only an evaluation shows how many objectives there are.
    """
    if isinstance(run, FrontRun) and run.result.costs and key.problem in unchecked:
        unchecked.pop(key.problem).read(run.result)


def _run_all(
    jobs: list[Job],
    journal: RunJournal | None,
    executor: Executor | None,
    workers: int,
    progress: bool | None,
    check: Callable[[RunKey, Run], None],
) -> dict[RunKey, Run]:
    finished: dict[RunKey, Run] = {}

    def keep(key: RunKey, run: Run) -> None:
        finished[key] = run
        if journal:
            journal.add(key, run)
        bar.update()
        check(key, run)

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
    examples: dict[tuple[Hashable, str], Optimizer | Solver],
    jobs: list[Job],
    problems: dict[str, Problem],
) -> None:
    """Raise an error if a recipe would make one run report the result of another run.

    This happens if the recipe ignores the problem that it is given, or if it makes several runs use
    the same journal file.
    """
    given_for: dict[tuple[Hashable, Problem], Problem] = {}
    for (label, name), made in examples.items():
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
        if getattr(examples[label, name], "journal", None) is None:
            continue
        optimizer: Any = build(label, job.recipe, job.problem, seed, job.checkpoints[-1])
        path = Path(optimizer.journal).expanduser().resolve()
        if path in paths:
            raise ValueError(
                f"The recipe {label!r} has a journal of its own, {path}, so one run would report "
                "the result of another. Remove journal= from the recipe, and give it to compare."
            )
        paths.add(path)


def _name_problems(problems: Any) -> dict[str, Problem]:
    if isinstance(problems, Mapping):
        given = list(problems.items())
    else:
        given = [(None, problem) for problem in as_tuple(problems)]
    by_name: dict[str, Problem] = {}
    for number, (name, problem) in enumerate(given, 1):
        if isinstance(problem, Function | Tradeoff):
            problem = problem.problem()
        check_instance("problems", problem, Problem)
        name = str(name or problem.name or f"problem {number}")
        if name in by_name:
            name = f"{name} ({number})"
        by_name[name] = problem
    if not by_name:
        raise ValueError("problems is empty. Give at least one Problem.")
    return by_name


def _default_target(problem: Problem, optimum: float | None) -> float | None:
    if optimum is None:
        return None
    return optimum - _PRECISION if problem.maximize else optimum + _PRECISION


def _cost_for_each_problem(
    keyword: str, given: Any, names: Iterable[str]
) -> dict[str, float | None]:
    given = labelled(given)
    costs = dict(given) if isinstance(given, Mapping) else dict.fromkeys(names, given)
    for name, cost in costs.items():
        if name not in names:
            raise ValueError(
                f"{keyword} names {name!r}, which is not a problem. {suggest(str(name), names)}"
            )
        if cost is not None and not is_number(cost):
            raise ValueError(f"{keyword} takes a cost, or a dict of them by problem, not {cost!r}.")
    return {name: None if costs.get(name) is None else float(costs[name]) for name in names}
