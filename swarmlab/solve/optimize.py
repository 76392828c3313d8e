"""Optimization in one call."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from difflib import get_close_matches
from functools import partial
from typing import Any

from .. import presets
from ..checks import FOREIGN, UnknownSetting, add_note
from ..fronts.front import Front
from ..fronts.problem import ParetoProblem
from ..fronts.test_problems import Tradeoff
from ..problem import Problem, Result

_OF_THE_PROBLEM = (
    "args",
    "constraints",
    "equalities",
    "tolerance",
    "vectorized",
    "name",
    "numpy",
    "skip_infeasible",
    "errors",
)


def minimize(
    objective: Callable[..., Any],
    bounds: Any,
    *,
    evaluations: int | None = None,
    seed: int | None = None,
    preset: str | Callable[..., Any] = "recommended",
    **settings: Any,
) -> Result:
    """Find the lowest cost of `objective` within `bounds`, with the strongest swarm that we have.

    The budget is 2,000 evaluations for each variable and at least 10,000, unless you give
    `evaluations`, `iterations` or `seconds`. The other settings are those of

    - `Problem`: args, constraints, equalities, tolerance, numpy, vectorized, skip_infeasible,
      errors, name;
    - `Stopping`: iterations, target, seconds, patience, gain;
    - `Optimizer`: x0, observers, executor, workers, journal, cache, progress, particles, ...

    With `noisy=True` costs are taken for samples, and the one reported is a mean of fresh ones.
    Ctrl-C or an error in the objective is raised as usual, with the best so far attached as
    `error.result`.
    """
    problem = _problem(objective, bounds, False, settings)
    return _solve(problem, preset, evaluations=evaluations, seed=seed, **settings)


def maximize(
    objective: Callable[..., Any],
    bounds: Any,
    *,
    evaluations: int | None = None,
    seed: int | None = None,
    preset: str | Callable[..., Any] = "recommended",
    **settings: Any,
) -> Result:
    """Like `minimize`, for the highest cost."""
    problem = _problem(objective, bounds, True, settings)
    return _solve(problem, preset, evaluations=evaluations, seed=seed, **settings)


def pareto(
    objective: Callable[..., Any],
    bounds: Any,
    *,
    evaluations: int | None = None,
    seed: int | None = None,
    maximize: bool | Sequence[bool] = False,
    objectives: Sequence[str] = (),
    preset: str | Callable[..., Any] = "recommended",
    **settings: Any,
) -> Front:
    """Find the best trade-offs between the two or more costs that `objective` returns.

    maximize: one flag for all the objectives, or one for each.
    objectives: their names, for figures and tables.
    front_size: the most points in the front, 100 by default.

    The budget and the other settings are those of `minimize`, but for target, gain and noisy.
    """
    if isinstance(earlier := settings.get("x0"), Front):
        settings["x0"] = earlier.positions
    kind = partial(ParetoProblem, objectives=objectives)
    problem = _problem(objective, bounds, maximize, settings, kind)
    front: Any = _solve(problem, preset, evaluations=evaluations, seed=seed, **settings)
    return front  # type: ignore[no-any-return]


def default_evaluations(problem: Problem) -> int:
    return max(10_000, 2000 * problem.dimensions)


def _problem(
    objective: Any,
    bounds: Any,
    highest: Any,
    settings: dict[str, Any],
    kind: Callable[..., Problem] = Problem,
) -> Problem:
    """Takes its own settings out of `settings`."""
    if "maximize" in settings:
        raise TypeError("There is no setting 'maximize': call minimize or maximize by name.")
    for name in settings:
        if name not in (*_OF_THE_PROBLEM, *FOREIGN) and (
            close := get_close_matches(name, _OF_THE_PROBLEM, 1, 0.8)
        ):
            raise UnknownSetting(f"There is no setting {name!r}. Did you mean {close[0]!r}?", name)
    own = {name: settings.pop(name) for name in _OF_THE_PROBLEM if name in settings}
    if isinstance(objective, Tradeoff):  # a test problem brings its constraints
        own = {"constraints": objective.constraints, **own}
    return kind(objective, bounds, maximize=highest, **own)


def _solve(problem: Problem, preset: Any, /, **settings: Any) -> Result:
    budgets = ("evaluations", "iterations", "seconds", "stopping")
    if all(settings.get(name) is None for name in budgets):
        settings["evaluations"] = default_evaluations(problem)
    recipe = presets.get(preset) if isinstance(preset, str) else preset
    optimizer = recipe(problem, **settings)
    try:
        return optimizer.run()
    except BaseException as error:
        best: Any = optimizer.result
        vars(error)["result"] = best
        if best.evaluations:
            found = (
                f"the front so far has {len(best)} points"
                if problem._several
                else f"the best so far is {best.best_cost!r} at {best.best_position!r}"
            )
            add_note(error, f"swarmlab: {found}. It is this exception's .result")
        raise
