"""Defines the preset that `minimize`, `maximize` and `pareto` use by default.

A preset is a function that returns an optimizer for one variant of PSO.
"""

from __future__ import annotations

from math import ceil, inf
from typing import Any, overload

from ..checks import as_count, check_instance, check_whole
from ..core import Optimizer, Ring
from ..fronts import Breeding, ParetoOptimizer, ParetoProblem
from ..parts import Approach
from ..problem import Permutation, Problem
from ..problem.bounds import read_guesses
from ..search import (
    Annealing,
    Census,
    Contraction,
    CoordinateSweep,
    LearnedAxes,
    LocalSearch,
    QuadraticModel,
    QuasiNewton,
    Reorder,
    Restarts,
)
from ..search.noise import Resampling
from ..search.smoothness import is_wide_integer
from .building import build, note_if_replaced
from .keywords import Overrides, Unpack


@overload
def recommended(problem: ParetoProblem, **overrides: Unpack[Overrides]) -> ParetoOptimizer: ...
@overload
def recommended(problem: Problem, **overrides: Unpack[Overrides]) -> Optimizer: ...
def recommended(problem: Problem, **overrides: Unpack[Overrides]) -> Optimizer:
    """The default of `minimize`: it combines PSO with local searches and restarts.

    A local search improves one point by trying points near it. A restart begins again with a new
    swarm when the old swarm has stopped improving. The swarm also learns in which directions its
    best points are spread out, and uses those directions as its axes.

    For a problem with several objectives, this returns the default of `pareto`. That is a small
    swarm, which also makes new points by combining and changing its best points so far.

    Unlike the other presets, this preset may be improved in a later release.

    Args:
        problem: The problem to solve.
        overrides: Settings that replace those of the preset, such as `seed=0`. Only this preset
            takes `batch`, which is the number of evaluations to plan for at a time.

    Example:
        >>> from swarmlab import functions, presets
        >>> optimizer = presets.recommended(functions.rosenbrock.problem(), seed=0)
        >>> optimizer.run(evaluations=500).best_cost < 1e-10
        True
    """
    check_instance("problem", problem, Problem)
    batch = as_count(overrides.pop("batch", None))
    if batch is None:
        batch = 1
    check_whole("batch", batch, 1)
    if isinstance(problem, ParetoProblem):
        choices = _choices_for_several_objectives(problem, batch, overrides)
    else:
        choices = {
            "particles": _in_full_batches(min(10 + 2 * problem.dimensions, 60), batch),
            "rule": _rule(problem, batch, is_noisy=bool(overrides.get("noisy"))),
            "topology": Ring(4),
            "walls": Approach(),
        }
    choices["cache"] = "checked" if problem.size < inf else False
    optimizer = build(problem, choices, **overrides)
    if isinstance(optimizer.rule, Resampling):
        optimizer.rule.final_share = 0.1
        optimizer.rule.batch = batch
    if batch > 1:
        note_if_replaced(optimizer, "batch", "rule", overrides)
    return optimizer


def _in_full_batches(count: int, batch: int) -> int:
    """Return the multiple of `batch` that is nearest to `count`, but not 0."""
    return batch * max(1, (count + batch // 2) // batch)


def _rule(problem: Problem, batch: int, is_noisy: bool) -> Restarts:
    # Bits and the keys of a permutation form no diagonal valleys, so no axes can be learned there.
    may_have_valleys = any(
        type(variable) is not Permutation and getattr(variable, "count", inf) > 2
        for variable in problem.variables
    )
    swarm_rule = LearnedAxes(rate=0.15) if may_have_valleys else LearnedAxes(max_dimensions=0)
    if is_noisy:
        return Restarts(swarm_rule)  # A local search would only follow the noise.

    has_real_variables = problem.size == inf
    has_slopes = has_real_variables or any(map(is_wide_integer, problem.variables))
    if not has_slopes:
        census = Census()
        # A small problem needs no cooling, because the census will try all its points.
        annealing = Annealing(patience=0 if problem.size <= census.most else 3, batch=batch)
        return Restarts(swarm_rule, opening=[annealing], polish=[annealing, census], batch=batch)

    is_continuous = not any(variable.discrete for variable in problem.variables)
    local_searches: list[LocalSearch] = []
    if any(isinstance(variable, Permutation) for variable in problem.variables):
        local_searches.append(Reorder())
    local_searches.append(QuasiNewton(batch=batch))
    return Restarts(
        swarm_rule,
        opening=[QuasiNewton(batch=batch)],
        escort=[QuadraticModel()] if has_real_variables and may_have_valleys else [],
        scout=[*local_searches, CoordinateSweep(), *local_searches],
        polish=local_searches if has_real_variables else [*local_searches, Census()],
        hops=8,
        contraction=Contraction() if is_continuous else None,
        batch=batch,
    )


def _choices_for_several_objectives(
    problem: Problem, batch: int, overrides: Overrides
) -> dict[str, Any]:
    guesses = read_guesses(problem, overrides.get("x0"), inf)  # They may be a whole earlier front.
    return {
        "particles": max(_in_full_batches(20, batch), batch * ceil(len(guesses) / batch)),
        "rule": Breeding(children=_in_full_batches(60, batch)),
        "front_size": 100,
        "careful": overrides.get("archive") is None,
    }
