"""Holds what a run has found.

The cost of a point is the value there of the function being optimized. A point is feasible if it
satisfies all the constraints. SciPy is a library whose optimizers use short names such as `x` and
`fun`, and a result here has those names too.
"""

from __future__ import annotations

from math import isfinite
from typing import Any

from attrs import field, frozen

_SENTENCES = {
    "iterations": "Reached the limit on iterations.",
    "evaluations": "Reached the limit on evaluations.",
    "target": "Reached the target cost.",
    "time": "Reached the time limit.",
    "stall": "Stalled: {best} stopped improving.",
    "running": "The run has not ended.",
    "interrupted": "Interrupted: this is the best so far.",
    "error": "Ended by an error: this is the best so far.",
    "idle": "Stopped, because no new point within the bounds could be evaluated.",
    "exhausted": "Tried every point that there is, so none is better.",
}
FAILED_STOP_REASONS = ("interrupted", "error", "idle")


@frozen
class Result:
    """Holds the best point of a run, and says how the run ended. The optimizer creates it.

    Args:
        best_position: The best point, as the values that your objective function receives.
        best_cost: Its cost.
        iterations: The number of iterations that were made.
        evaluations: The number of points that were evaluated.
        stop_reason: Why the run ended, such as "iterations" or "target".
        feasible: Whether the best point satisfies the constraints.
        seed: The seed of the random numbers. Give it again to repeat the run.
        notes: Sentences about the run that you should read. Default: none.
        outputs: The other numbers of the `Evaluation` at the best point, by their names. If that
            point was evaluated several times, they are means. Default: none.

    Example:
        >>> from swarmlab import minimize
        >>> result = minimize(lambda x: (x[0] - 2) ** 2, [(-5, 5)], target=1e-12, seed=0)
        >>> print(f"{result.best_position:.3f}", result.message)
        (2.000) Reached the target cost.
    """

    best_position: Any
    best_cost: float
    iterations: int
    evaluations: int
    stop_reason: str
    feasible: bool
    seed: int
    notes: tuple[str, ...] = ()
    outputs: dict[str, float] = field(factory=dict, eq=False, repr=False)

    @property
    def x(self) -> Any:
        """The best point that was found. This is SciPy's name for `best_position`."""
        return self.best_position

    @property
    def fun(self) -> float:
        """The cost of the best point. This is SciPy's name for `best_cost`."""
        return self.best_cost

    @property
    def nit(self) -> int:
        """The number of iterations that were made. This is SciPy's name for `iterations`."""
        return self.iterations

    @property
    def nfev(self) -> int:
        """The number of points that were evaluated. This is SciPy's name for `evaluations`."""
        return self.evaluations

    @property
    def success(self) -> bool:
        """Whether the run ended normally, and its best point is feasible and has a finite cost.

        True does not prove that this point is the optimum.
        """
        has_ended_normally = self.stop_reason not in FAILED_STOP_REASONS
        return has_ended_normally and self.feasible and isfinite(self.best_cost)

    @property
    def message(self) -> str:
        """A sentence that says how the run ended, followed by the sentences in `notes`."""
        ending = describe_ending(self.stop_reason, isfinite(self.best_cost), self.feasible)
        return " ".join([ending, *self.notes])


def describe_ending(
    stop_reason: str,
    is_finite: bool,
    is_feasible: bool,
    best: str = "the best cost",
    answer: str = "this one",
) -> str:
    """Return text that says why a run ended, and warns if it found no feasible or finite point.

    `best` and `answer` are put into the text as names for what the run has found, as in "Stalled:
    the best cost stopped improving."
    """
    sentence = _SENTENCES.get(stop_reason, "Stopped: {reason}.")
    sentence = sentence.format(best=best, reason=stop_reason)
    if not is_finite and not is_feasible:
        return f"{sentence} No feasible point with a finite cost was found."
    if not is_finite:
        return f"{sentence} No finite cost was found: every one was NaN or infinite."
    if not is_feasible:
        return f"{sentence} No feasible point was found: {answer} has the least violation."
    return sentence
