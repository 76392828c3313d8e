"""What a run found."""

from __future__ import annotations

from math import isfinite
from typing import Any

from attrs import frozen

from .notes import pinned
from .problem import Trial

_ENDINGS = {
    "iterations": "Reached the limit on iterations.",
    "evaluations": "Reached the limit on evaluations.",
    "target": "Reached the target cost.",
    "time": "Reached the time limit.",
    "stall": "Stalled: {what} stopped improving.",
    "running": "The run has not ended.",
    "interrupted": "Interrupted: this is the best so far.",
    "error": "Ended by an error: this is the best so far.",
    "idle": "Nothing was left to evaluate: no new point in the box was reached or allowed.",
    "exhausted": "Tried every point that there is, so none is better.",
}
BROKEN = "interrupted", "error", "idle"


@frozen
class Result:
    """The best point of a run, in the user's own values, and how the run ended.

    `notes` are sentences that you must not miss. `x`, `fun`, `nit`, `nfev`, `success` and `message`
    say the same in SciPy's words.
    """

    best_position: Any
    best_cost: float
    iterations: int
    evaluations: int
    stop_reason: str
    feasible: bool
    seed: int
    notes: tuple[str, ...] = ()

    x = property(lambda self: self.best_position)
    fun = property(lambda self: self.best_cost)
    nit = property(lambda self: self.iterations)
    nfev = property(lambda self: self.evaluations)

    @property
    def success(self) -> bool:
        """The run ended in good order at a feasible point. That is no proof of an optimum."""
        return isfinite(self.best_cost) and self.feasible and self.stop_reason not in BROKEN

    @property
    def message(self) -> str:
        """How the run ended, in a sentence or two."""
        ending = how_it_ended(self.stop_reason, isfinite(self.best_cost), self.feasible)
        return " ".join([ending, *self.notes])


def how_it_ended(stop_reason: str, finite: bool, feasible: bool, front: bool = False) -> str:
    what, this = ("the front", "this front") if front else ("the best cost", "this one")
    text = _ENDINGS.get(stop_reason, "Stopped: {reason}.").format(what=what, reason=stop_reason)
    if not (finite or feasible):
        return f"{text} No feasible point with a finite cost was found."
    if not finite:
        return f"{text} No finite cost was found: every one was NaN or infinite."
    if not feasible:
        return f"{text} No feasible point was found: {this} has the least violation."
    return text


def result_of(
    evaluator: Any,
    best: Trial,
    notes: tuple[str, ...],
    iterations: int,
    stop_reason: str | None,
    seed: int,
    clamped: bool,
) -> Result:
    stuck = pinned(evaluator.problem, best.position) if clamped and isfinite(best.cost) else ()
    return Result(
        best_position=evaluator.problem.decode(best.position),
        best_cost=best.cost,
        iterations=iterations,
        evaluations=evaluator.reported_count,
        stop_reason=stop_reason or "running",
        feasible=best.violation == 0,
        seed=seed,
        notes=(*notes, *stuck, *evaluator.notes()),
    )
