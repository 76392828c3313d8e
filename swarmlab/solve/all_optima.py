"""Defines `find_optima`, which finds the distinct optima of a problem in one call."""

from __future__ import annotations

from collections.abc import Callable
from math import isfinite
from typing import Any, Literal, NoReturn

from ..checks import add_note
from ..core import Optimizer
from ..core.optimizer import bookkeeper_of
from ..files import FilePath
from ..niching import Groups, Niching, Optima
from ..niching.rule import last_discovery
from ..niching.valleys import distance, is_clearly_worse
from ..parts import Approach
from ..presets.building import build
from ..presets.keywords import Observers
from ..problem import Choice, Permutation, Problem
from ..problem.notes import Note, note
from .optimize import Functions, default_evaluations, make_problem

_SWARM_COUNT = 6
_LATE_SHARE = 0.3  # An optimum was found late if at most this share of the run was left.
_FAR_AWAY = 1e-3  # In units of the width of the bounds.


def find_optima(
    objective: Callable[..., Any],
    bounds: Any,
    *unexpected: NoReturn,
    evaluations: int | None = None,
    seed: int | None = None,
    maximize: bool = False,
    iterations: int | None = None,
    seconds: float | None = None,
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
    executor: Any = None,
    journal: FilePath | None = None,
    cache: bool | Literal["checked"] | None = None,
    progress: bool | None = None,
    particles: int | None = None,
    **settings: Any,
) -> Optima:
    """Find the local and global optima, and return each of them once, with the best first.

    It uses several small swarms, which each search one valley. See `Niching`. After Ctrl-C or an
    error, the optima so far are in the attribute `result` of the exception.

    Args:
        objective: A function `f(x)` that returns the cost of a point. It must not be noisy.
        bounds: The variables, as for `minimize`, but without a `Choice` or a `Permutation`.
        evaluations, iterations, seconds: These say when to stop. Default: as for `minimize`.
        seed: The same seed gives the same run. Default: a random seed, which the result reports.
        maximize: Whether to find the maxima and not the minima. Default: False.
        args, constraints, equalities, tolerance, numpy, vectorized, skip_infeasible, errors,
            timeout, name:
            These describe the problem. Default: the same as for `minimize`.
        x0, observers, workers, executor, journal, cache, progress:
            These say how to run. Default: the same as for `minimize`.
        particles: The number of particles in all the small swarms together. Default: enough for 6.
        settings: Any other override, such as `w` or `walls`.

    Example:
        >>> from swarmlab import find_optima
        >>> def cost(x):
        ...     return (x[0] ** 2 - 4) ** 2 + x[0]
        >>> for optimum in find_optima(cost, [(-3, 3)], evaluations=2000, seed=0):
        ...     print(f"{optimum.position:.2f} has the cost {optimum.cost:.2f}")
        (-2.03) has the cost -2.02
        (1.97) has the cost 1.98
    """
    arguments = dict(locals())
    del arguments["maximize"]
    problem, overrides = make_problem(arguments, Problem, maximize=maximize)
    _check(problem, overrides)
    if all(overrides.get(limit) is None for limit in ("evaluations", "iterations", "seconds")):
        overrides["evaluations"] = default_evaluations(problem)

    size = 4 + problem.dimensions // 2
    rule = overrides.pop("rule", None) or Niching(size=size)
    if not isinstance(rule, Niching):
        rule = Niching(rule, size=size)
    choices = {
        "particles": _SWARM_COUNT * rule.size,
        "rule": rule,
        "topology": Groups(rule.size),
        "walls": Approach(),
    }
    optimizer = build(problem, choices, **overrides)
    counts: list[int] = []  # The number of evaluations after each iteration.
    optimizer.observers.append(lambda run: counts.append(run.evaluations))
    try:
        optimizer.run()
    except BaseException as error:
        vars(error)["result"] = _optima_of(optimizer, counts)
        add_note(error, "swarmlab: the optima so far are this exception's .result")
        raise
    return _optima_of(optimizer, counts)


def _check(problem: Problem, overrides: dict[str, Any]) -> None:
    if any(isinstance(variable, Choice | Permutation) for variable in problem.variables):
        raise ValueError(
            "find_optima needs to know which points lie between two others, and a Choice or a "
            "Permutation has no such order. Call it once for each choice, or use an Integer."
        )
    if overrides.pop("noisy", False):
        raise ValueError(
            "find_optima cannot tell noise from small valleys. Make the objective repeatable, for "
            "example by averaging samples with fixed seeds."
        )


def _optima_of(optimizer: Optimizer, counts: list[int]) -> Optima:
    assert isinstance(optimizer.rule, Niching)
    trials = optimizer.rule.optima(optimizer.swarm)
    result = optimizer.result
    outputs = bookkeeper_of(optimizer).evaluator.outputs
    return Optima(
        positions=[optimizer.problem.decode(trial.position) for trial in trials],
        costs=[trial.cost for trial in trials],
        iterations=result.iterations,
        evaluations=result.evaluations,
        stop_reason=result.stop_reason,
        seed=result.seed,
        notes=(*_notes_on_missing_optima(optimizer, counts), *result.notes),
        outputs=[outputs.of(trial) for trial in trials],
    )


def _notes_on_missing_optima(optimizer: Optimizer, counts: list[int]) -> list[Note]:
    assert isinstance(optimizer.rule, Niching)
    problem = optimizer.problem
    optima = optimizer.rule.optima(optimizer.swarm)
    best, _ = bookkeeper_of(optimizer).best()
    if best.violation or not isfinite(best.cost):
        return [note("unfinished", "No feasible point with a finite cost was found.")]

    sentences = []
    iteration = last_discovery(optimizer.rule, optimizer.swarm)
    found_after = counts[iteration] if iteration < len(counts) else optimizer.evaluations
    if not optima:
        sentences.append("The run ended before any optimum was confirmed.")
    elif found_after > (1 - _LATE_SHARE) * optimizer.evaluations:
        sentences.append("The run ended while it was still finding new optima.")
    is_unlisted = all(
        distance(best.position, each.position, problem) > _FAR_AWAY for each in optima
    )
    if is_unlisted and (not optima or is_clearly_worse(optima[0], best, problem)):
        sentences.append(
            f"The best point, {problem.decode(best.position)!r} with the cost {best.cost:.6g}, is "
            "not listed, because it may still lie on a slope."
        )
    if not sentences:
        return []
    return [note("unfinished", " ".join([*sentences, "Allow more evaluations."]))]
