"""Builds the `Result` of a run, which holds the best point and says how the run ended."""

from __future__ import annotations

from math import isfinite

from ..problem import Result, Trial
from ..problem.notes import Note, notes_on_bounds
from .evaluator import Evaluator


def make_result(
    evaluator: Evaluator,
    best: Trial,
    *,
    notes: list[Note],
    iterations: int,
    stop_reason: str | None,
    seed: int,
    walls_clamp: bool,
) -> Result:
    """Return the `Result` of a run whose best point, with its cost, is `best`.

    `walls_clamp` is True if a particle that leaves the bounds is put back exactly on the bound.
    Particles can get stuck there, so the result then gets a warning if `best` lies on a bound.
    """
    problem = evaluator.problem
    if walls_clamp and isfinite(best.cost):
        notes = notes + notes_on_bounds(problem, best.position)
    return Result(
        best_position=problem.decode(best.position),
        best_cost=best.cost,
        iterations=iterations,
        evaluations=evaluator.reported_count,
        stop_reason=stop_reason or "running",
        feasible=best.violation == 0,
        seed=seed,
        notes=(*notes, *evaluator.notes()),
        outputs=evaluator.outputs.of(best),
    )
