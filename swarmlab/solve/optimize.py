"""Defines `minimize`, `maximize` and `pareto`, which each solve a problem in one call.

The objective is the function to be optimized, and its value at a point is that point's cost. One
call of the objective is an evaluation. A point is feasible if it satisfies all the constraints. A
preset is a function that returns an optimizer for one variant of PSO, and an override is a keyword
argument that replaces one of the preset's settings.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from difflib import get_close_matches
from functools import partial
from random import SystemRandom
from typing import Any, Literal, NoReturn

from ..advice import KEYWORDS_OF_OTHER_LIBRARIES
from ..checks import UnknownSetting, add_note
from ..core import Coefficient, Modifier, Optimizer, Topology, Update, VelocityRule, Walls
from ..files import FilePath
from ..fronts import Archive, Front, ParetoProblem
from ..fronts.test_problems import Tradeoff
from ..parts.draws import Speed
from ..presets.keywords import Observers, RareOverrides, Unpack
from ..problem import Problem, Result, Stopping
from .recipes import Recipe, find_recipe, make_optimizer, warn_about_dropped_settings
from .solvers import Solver, run_solver

Functions = Callable[..., Any] | Sequence[Callable[..., Any]]
_BUDGETS = {"evaluations", "iterations", "seconds", "stopping"}
_SETTINGS_OF_THE_PROBLEM = (
    "args",
    "constraints",
    "equalities",
    "tolerance",
    "numpy",
    "vectorized",
    "skip_infeasible",
    "errors",
    "timeout",
    "name",
)


class _OtherSettings(RareOverrides, total=False):
    """Lists the types of the less common overrides, and of keywords that only some presets take."""

    vmax: Speed
    probability: float
    redraw: bool
    epsilon: float
    radius: float


def minimize(
    objective: Callable[..., Any],
    bounds: Any,
    *unexpected: NoReturn,
    evaluations: int | None = None,
    seed: int | None = None,
    preset: Recipe = "recommended",
    iterations: int | None = None,
    target: float | None = None,
    seconds: float | None = None,
    patience: int | None = None,
    gain: float | None = None,
    noisy: bool | None = None,
    args: Any = (),
    constraints: Functions | None = None,
    equalities: Functions | None = None,
    tolerance: float | None = None,
    numpy: bool = False,
    vectorized: bool = False,
    skip_infeasible: bool = False,
    errors: Literal["raise", "skip"] = "raise",
    timeout: float | None = None,
    name: str | None = None,
    x0: Any = None,
    observers: Observers | None = None,
    workers: int | None = None,
    batch: int | None = None,
    executor: Any = None,
    journal: FilePath | None = None,
    cache: bool | Literal["checked"] | None = None,
    progress: bool | None = None,
    particles: int | None = None,
    rule: VelocityRule | None = None,
    w: Coefficient | None = None,
    c1: Coefficient | None = None,
    c2: Coefficient | None = None,
    topology: Topology | None = None,
    modifiers: Modifier | Sequence[Modifier] | None = None,
    walls: Walls | None = None,
    start: Any = None,
    update: Update | None = None,
    **settings: Unpack[_OtherSettings],
) -> Result:
    """Find the point with the lowest cost, and return a `Result` that holds it.

    By default this uses PSO together with local searches, which improve one point by trying points
    near it, and with restarts, which begin again with a new swarm.

    If Ctrl-C or an error in the objective ends the run, you can catch that exception as `error`,
    and find the best point so far in `error.result`.

    Args:
        objective: A function `f(x)` that returns the cost of a point, or an `Evaluation`.
        bounds: A list with a `(low, high)` pair, `Log`, `Integer`, `Choice` or `Permutation` for
            each variable. If it is a dict, the functions get the variables as keywords.
        evaluations: Stop after this many calls of the objective. Default: 2,000 for each variable
            and at least 10,000, unless you give `iterations` or `seconds`.
        seed: The same seed gives the same run. Default: a random seed, which the result reports.
        preset: The algorithm: a preset or its name, a function `f(problem, **overrides)` that
            returns an `Optimizer`, or a `Solver`. Default: "recommended".
        iterations: Stop after this many iterations. Default: no limit.
        target: Stop at a feasible point with this cost or a better one. Default: none.
        seconds: Stop after this much time. Default: no limit.
        patience: Stop after this many iterations without an improvement. Default: no limit.
        gain: The smallest improvement that counts for `patience`. Default: any improvement.
        noisy: Whether the same point can give different costs. The reported cost is then a mean of
            several samples. Default: False.
        args: More arguments for the objective, after x. Default: none.
        constraints: Functions that are 0 or less at a feasible point. Default: none.
        equalities: Functions that are 0 at a feasible point. Default: none.
        tolerance: How far from 0 an equality may be. Default: 0.0001.
        numpy: Whether the functions get x as a NumPy array. Default: False.
        vectorized: Whether the objective takes a NumPy array with a row for each point, and returns
            all their costs. Default: False.
        skip_infeasible: Whether to skip the call of the objective at a point that breaks one of
            the `constraints`. Default: False.
        errors: What to do if one of the functions raises an error. "raise" ends the run. "skip"
            gives that point the cost NaN and continues. Default: "raise".
        timeout: The most seconds for one evaluation. Each evaluation is then made in another
            process, and one that takes longer is ended and counts as an error. Default: no limit.
        name: A title for figures and tables. Default: the name of the objective.
        x0: A first guess, or a list of guesses. Default: none.
        observers: Objects that watch the run, such as a `History`. Default: none.
        workers: The number of processes that evaluate points in parallel. Default: none.
        batch: Plan for this many evaluations at a time, so that as many workers are kept busy. The
            result depends on it. Default: 1, which needs the fewest evaluations.
        executor: A `concurrent.futures.Executor` to use instead of `workers`. Default: none.
        journal: A file that stores every evaluation, so that the run can be resumed. Default: none.
        cache: Whether to reuse the cost of a point that was evaluated before. "checked" first
            tests that a repeated point gives the same cost. Default: with the recommended preset,
            "checked" if the number of possible points is finite. In all other cases, False.
        progress: Whether to show a progress bar. Default: False.
        particles, rule, w, c1, c2, topology, modifiers, walls, start, update:
            These replace parts of the preset. See `Optimizer`. Default: the preset's own.
        settings: Any other override of the preset, such as `ties` or `vmax`.

    Example:
        >>> from swarmlab import minimize
        >>> def cost(x):
        ...     return (x[0] - 3) ** 2 + (x[1] - 1) ** 2
        >>> result = minimize(cost, [(-10, 10), (-10, 10)], evaluations=500, seed=0)
        >>> print(f"{result.best_position:.3f}")
        (3.000, 1.000)
    """
    result: Result = _solve(dict(locals()), Problem, maximize=False)
    return result


def maximize(
    objective: Callable[..., Any],
    bounds: Any,
    *unexpected: NoReturn,
    evaluations: int | None = None,
    seed: int | None = None,
    preset: Recipe = "recommended",
    iterations: int | None = None,
    target: float | None = None,
    seconds: float | None = None,
    patience: int | None = None,
    gain: float | None = None,
    noisy: bool | None = None,
    args: Any = (),
    constraints: Functions | None = None,
    equalities: Functions | None = None,
    tolerance: float | None = None,
    numpy: bool = False,
    vectorized: bool = False,
    skip_infeasible: bool = False,
    errors: Literal["raise", "skip"] = "raise",
    timeout: float | None = None,
    name: str | None = None,
    x0: Any = None,
    observers: Observers | None = None,
    workers: int | None = None,
    batch: int | None = None,
    executor: Any = None,
    journal: FilePath | None = None,
    cache: bool | Literal["checked"] | None = None,
    progress: bool | None = None,
    particles: int | None = None,
    rule: VelocityRule | None = None,
    w: Coefficient | None = None,
    c1: Coefficient | None = None,
    c2: Coefficient | None = None,
    topology: Topology | None = None,
    modifiers: Modifier | Sequence[Modifier] | None = None,
    walls: Walls | None = None,
    start: Any = None,
    update: Update | None = None,
    **settings: Unpack[_OtherSettings],
) -> Result:
    """Find the point where the objective is highest, and return a `Result` that holds it.

    By default this uses PSO. It takes the same arguments as `minimize`.

    Args:
        objective: A function `f(x)` that returns the value of a point.
        bounds: The variables, as for `minimize`.
        evaluations, iterations, target, seconds, patience, gain:
            These say when to stop. Default: the same as for `minimize`.
        seed: The same seed gives the same run. Default: a random seed, which the result reports.
        preset: The algorithm, as for `minimize`. Default: "recommended".
        noisy: Whether the same point can give different values. Default: False.
        args, constraints, equalities, tolerance, numpy, vectorized, skip_infeasible, errors,
            timeout, name:
            These describe the problem. Default: the same as for `minimize`.
        x0, observers, workers, batch, executor, journal, cache, progress:
            These say how to run. Default: the same as for `minimize`.
        particles, rule, w, c1, c2, topology, modifiers, walls, start, update:
            These replace parts of the preset. Default: the preset's own.
        settings: Any other override of the preset.

    Example:
        >>> from swarmlab import maximize
        >>> result = maximize(lambda x: x[0] * (10 - x[0]), [(0, 10)], evaluations=300, seed=0)
        >>> print(f"{result.best_cost:.3f}")
        25.000
    """
    result: Result = _solve(dict(locals()), Problem, maximize=True)
    return result


def pareto(
    objective: Callable[..., Any],
    bounds: Any,
    *unexpected: NoReturn,
    evaluations: int | None = None,
    seed: int | None = None,
    maximize: bool | Sequence[bool] = False,
    objectives: Sequence[str] = (),
    preset: Recipe = "recommended",
    front_size: int | None = None,
    archive: Callable[..., Archive] | None = None,
    iterations: int | None = None,
    seconds: float | None = None,
    patience: int | None = None,
    args: Any = (),
    constraints: Functions | None = None,
    equalities: Functions | None = None,
    tolerance: float | None = None,
    numpy: bool = False,
    vectorized: bool = False,
    skip_infeasible: bool = False,
    errors: Literal["raise", "skip"] = "raise",
    timeout: float | None = None,
    name: str | None = None,
    x0: Any = None,
    observers: Observers | None = None,
    workers: int | None = None,
    batch: int | None = None,
    executor: Any = None,
    journal: FilePath | None = None,
    cache: bool | Literal["checked"] | None = None,
    progress: bool | None = None,
    particles: int | None = None,
    rule: VelocityRule | None = None,
    w: Coefficient | None = None,
    c1: Coefficient | None = None,
    c2: Coefficient | None = None,
    topology: Topology | None = None,
    modifiers: Modifier | Sequence[Modifier] | None = None,
    walls: Walls | None = None,
    start: Any = None,
    update: Update | None = None,
    **settings: Unpack[_OtherSettings],
) -> Front:
    """Find the Pareto front, which is the set of best trade-offs between two or more objectives.

    A point is on the front if no other point is better in one objective and at least as good in all
    the others.

    Args:
        objective: A function `f(x)` that returns the costs of a point, for example as a tuple.
        bounds: The variables, as for `minimize`.
        evaluations, iterations, seconds, patience:
            These say when to stop. Default: the same as for `minimize`.
        seed: The same seed gives the same run. Default: a random seed, which the front reports.
        maximize: True or False for all objectives, or a list with one for each. Default: False.
        objectives: The names of the objectives. Default: f1, f2 and so on.
        preset: The algorithm, such as "smpso". Default: "recommended".
        front_size: The largest number of points in the front. Default: 100.
        archive: A subclass of `Archive` that keeps those points. Default: the preset's own.
        args, constraints, equalities, tolerance, numpy, vectorized, skip_infeasible, errors,
            timeout, name:
            These describe the problem. Default: the same as for `minimize`.
        x0, observers, workers, batch, executor, journal, cache, progress:
            These say how to run. Default: the same as for `minimize`.
        particles, rule, w, c1, c2, topology, modifiers, walls, start, update:
            These replace parts of the preset. Default: the preset's own.
        settings: Any other override of the preset.

    Example:
        >>> from swarmlab import pareto
        >>> def costs(x):
        ...     return x[0] ** 2, (x[0] - 2) ** 2
        >>> front = pareto(costs, [(-5, 5)], evaluations=800, front_size=20, seed=0)
        >>> print(len(front), f"{front.compromise().position:.0f}")
        20 (1)
    """
    arguments = dict(locals())
    del arguments["maximize"], arguments["objectives"]
    if isinstance(x0, Front):
        arguments["x0"] = x0.positions
    front: Front = _solve(arguments, ParetoProblem, maximize=maximize, objectives=objectives)
    return front


def default_evaluations(problem: Problem) -> int:
    return max(10_000, 2000 * problem.dimensions)


def _solve(arguments: dict[str, Any], problem_type: type[Problem], **for_problem: Any) -> Any:
    """Build the problem and the optimizer, run the optimizer, and return what it has found.

    `arguments` holds the arguments of `minimize`, `maximize` or `pareto` by name. `for_problem`
    holds more keyword arguments for the problem.
    """
    recipe = find_recipe(arguments.pop("preset"))
    problem, given = make_problem(arguments, problem_type, **for_problem)
    if isinstance(recipe, partial):  # Its own seed and budget count for more than our defaults.
        if given["seed"] is None:
            given["seed"] = recipe.keywords.get("seed")
        if not _has_budget(given):
            for name in _BUDGETS.intersection(recipe.keywords):
                given[name] = recipe.keywords[name]
    asked_for = dict(given)
    if not _has_budget(given):
        given["evaluations"] = default_evaluations(problem)
    if isinstance(recipe, Solver):
        return _run_solver(recipe, problem, given)
    optimizer = make_optimizer(recipe, problem, **given)
    warn_about_dropped_settings(optimizer, asked_for)
    return _run(optimizer)


def make_problem(
    arguments: dict[str, Any], problem_type: type[Problem], **for_problem: Any
) -> tuple[Problem, dict[str, Any]]:
    """Build the problem from the arguments of a call. Return it, and the other given arguments."""
    objective = arguments.pop("objective")
    bounds = arguments.pop("bounds")
    other_settings = arguments.pop("settings")
    _check_call(arguments.pop("unexpected"), other_settings)

    # None stands for "not given", so that the problem or the preset can use its own default.
    given = {name: value for name, value in arguments.items() if value is not None}
    given.update(args=arguments["args"], evaluations=arguments["evaluations"])
    given.update(seed=arguments["seed"], **other_settings)
    if isinstance(objective, Tradeoff):  # A test problem has its own constraints.
        for_problem["constraints"] = objective.constraints
    for name in _SETTINGS_OF_THE_PROBLEM:
        if name in given:
            for_problem[name] = given.pop(name)
    return problem_type(objective, bounds, **for_problem), given


def _has_budget(settings: dict[str, Any]) -> bool:
    return any(settings.get(name) is not None for name in _BUDGETS)


def _check_call(unexpected: tuple[Any, ...], other_settings: dict[str, Any]) -> None:
    """Raise an error for extra positional arguments, for `maximize=`, or for a misspelt keyword.

    Only the keywords that describe the problem, such as `constraints`, are checked for spelling
    here.
    """
    if unexpected:
        raise TypeError(
            "Only the objective and the bounds may be given without a keyword. The bounds are one "
            "(low, high) pair for each variable, as in minimize(f, list(zip(lows, highs)))."
        )
    if "maximize" in other_settings:
        raise TypeError("There is no setting 'maximize'. Call the function minimize or maximize.")
    for name in other_settings:
        similar = get_close_matches(name, _SETTINGS_OF_THE_PROBLEM, n=1, cutoff=0.8)
        if similar and name not in KEYWORDS_OF_OTHER_LIBRARIES:
            raise UnknownSetting(
                f"There is no setting {name!r}. Did you mean {similar[0]!r}?", name
            )


def _run(optimizer: Optimizer) -> Result:
    if not hasattr(optimizer, "run"):
        raise TypeError(
            f"The preset must return an Optimizer, not {optimizer!r}. For any other optimizer, "
            "give preset=Solver(function)."
        )
    try:
        return optimizer.run()
    except BaseException as error:
        best: Any = optimizer.result
        vars(error)["result"] = best
        if best.evaluations:
            if isinstance(best, Front):
                found = f"the front so far has {len(best)} points"
            else:
                found = f"the best so far is {best.best_cost!r} at {best.best_position!r}"
            add_note(error, f"swarmlab: {found}. It is this exception's .result")
        raise


def _run_solver(solver: Solver, problem: Problem, settings: dict[str, Any]) -> Result:
    if isinstance(problem, ParetoProblem):
        raise TypeError("A Solver takes one objective. For several, use the preset 'smpso'.")
    for name in settings:
        if name not in ("evaluations", "seed"):
            message = f"A Solver takes only evaluations and seed, so it cannot use {name}."
            raise UnknownSetting(message, name)
    evaluations = Stopping(evaluations=settings["evaluations"]).evaluations
    seed = SystemRandom().getrandbits(32) if settings["seed"] is None else settings["seed"]
    assert evaluations is not None
    result, _ = run_solver(solver, problem, evaluations, seed)
    return result
