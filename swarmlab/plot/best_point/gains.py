"""Lists the gains of a run, and decides whether its figures follow the best point.

A gain is a change of the best point. A trial is an extra point that is evaluated, for example by a
local search. In a run of `minimize`, trials often make most of the gains while the particles rest.
The paths of the particles then say little about how the answer was found.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from math import isfinite

from ...fronts import ParetoProblem
from ...problem import Trial
from ...record.evaluations import BY_PARTICLES, REPEATED_SAMPLE, START, LoggedEvaluation
from ...record.history import History, recording_of
from ..common.inputs import is_noisy

UNKNOWN = "unknown"
CENTRE = "mean of personal bests"
_TINY_SHARE_OF_PROGRESS = 1e-6


def is_drawn_as_best_path(history: History) -> bool:
    """Return whether the figures of a run show the path of the best point.

    They do if the run has one objective and has made trials. The exceptions are adaptive PSO,
    which is a plain swarm with an occasional trial, and niching, which has many best points.
    """
    if isinstance(history.problem, ParetoProblem):
        return False
    if history.settings.get("rule", "").startswith(("Adaptive(", "Niching(")):
        return False
    if is_noisy(history) or any(frame.trials for frame in history):
        return True
    # The trials may all be in iterations that were not recorded.
    log = recording_of(history).logged
    if log is None or history.every == 1:
        return False
    return any(evaluation.proposed_by not in BY_PARTICLES for evaluation in log)


def gains_of(history: History) -> list[LoggedEvaluation]:
    """Return each new best point with a finite cost, in order, with the method that found it."""
    gains = recording_of(history).log.improvements
    began_in_mid_run = history.iterations[0] > 0
    # With noise, the best single samples are only lucky, and the run did not keep those points.
    if is_noisy(history) or began_in_mid_run:
        gains = _gains_in_frames(history)
    return [gain for gain in gains if isfinite(gain.trial.cost)]


def _gains_in_frames(history: History) -> list[LoggedEvaluation]:
    """Return a gain for each frame whose best point differs from that of the frame before."""
    log = recording_of(history).log
    first_proposers: dict[tuple[float, ...], str] = {}
    if log.is_complete:
        for evaluation in log:
            first_proposers.setdefault(tuple(evaluation.trial.position), evaluation.proposed_by)

    gains: list[LoggedEvaluation] = []
    for frame in history:
        if gains and gains[-1].trial.position == frame.best_position:
            continue
        method = first_proposers.get(tuple(frame.best_position), UNKNOWN)
        if method == REPEATED_SAMPLE:  # This is the only new point that `Resampling` proposes.
            method = CENTRE
        best = Trial(frame.best_position, frame.best_cost, frame.best_violation)
        gains.append(LoggedEvaluation(frame.evaluations, frame.iteration, method, best))
    return gains


def notable_indices(gains: Sequence[LoggedEvaluation], costs: Iterable[float]) -> list[int]:
    """Return the indices of the gains that are more than rounding errors.

    Such a gain changes one of the first six digits of its cost or its violation. If the costs are
    all alike, such as 1,000,002 and 1,000,001, smaller gains count too.
    """
    values = list(costs)
    if not values:
        return []
    tiny = _TINY_SHARE_OF_PROGRESS * abs(values[0] - values[-1])
    digits = [f"{cost:.6g} {gain.trial.violation:.6g}" for gain, cost in zip(gains, values)]
    notable = [0]
    for index, cost in enumerate(values):
        previous = notable[-1]
        if digits[index] != digits[previous] or abs(cost - values[previous]) > tiny:
            notable.append(index)
    return notable


def gains_by_frame(history: History) -> dict[int, LoggedEvaluation]:
    """Return a dict from the index of each frame with a new best point to the gain behind it."""
    gains = gains_of(history)
    iterations = [gain.iteration for gain in gains]
    found = {}
    previous_count = 0
    for index, iteration in enumerate(history.iterations):
        count = bisect_right(iterations, iteration)
        if count > previous_count:
            found[index] = gains[count - 1]
        previous_count = count
    return found


def path_of_best(history: History) -> list[LoggedEvaluation]:
    """Return the gains, starting from the best point of the initial swarm.

    The earlier gains are left out, because they only show in which order that swarm was evaluated.
    """
    gains = gains_of(history)
    initial_count = sum(gain.proposed_by == START and gain.iteration == 0 for gain in gains)
    return gains[max(0, initial_count - 1) :]


def evaluation_count(history: History, gains: list[LoggedEvaluation]) -> int:
    """Return the number of evaluations, including those of an iteration that was not finished."""
    return max([history[-1].evaluations, *(gain.number for gain in gains)])
