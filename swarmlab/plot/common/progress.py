"""Lists how the best point of a run changed, and chooses the changes that an animation shows."""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from math import inf, isfinite
from typing import NamedTuple

import numpy as np

from ...problem import Problem, Trial
from ...record.history import History, recording_of
from ...vector import Vector

LUCK_NOTE = "A mean of few samples is often too good by luck, so the curve can get worse."


class Step(NamedTuple):
    """Holds the point that was the best one after a number of evaluations."""

    evaluation: int
    best: Trial
    proposed_by: str = ""  # It is empty if the method is not known.


def is_noisy(history: History) -> bool:
    facts = recording_of(history).facts
    return facts is not None and facts.is_noisy


def samples_of_best(history: History) -> list[int] | None:
    """Return how often the best point of each frame had been evaluated, or None if not known."""
    log = recording_of(history).log
    if not log.is_complete:
        return None
    numbers: dict[tuple[float, ...], list[int]] = defaultdict(list)
    for evaluation in log:
        numbers[tuple(evaluation.trial.position)].append(evaluation.number)
    return [bisect_right(numbers[tuple(each.best_position)], each.evaluations) for each in history]


def steps_of(history: History) -> list[Step]:
    """Return a step for each new best point, and a last step with the answer of the run."""
    steps: list[Step] = []
    if is_noisy(history):
        # The lowest single cost is only a lucky sample, so the swarm's own choice is followed.
        for frame in history:
            best = Trial(frame.best_position, frame.best_cost, frame.best_violation)
            if not steps or best.position != steps[-1].best.position:
                steps.append(Step(frame.evaluations, best))
    else:
        for number, _, proposed_by, trial in recording_of(history).log.improvements:
            steps.append(Step(number, trial, "" if proposed_by == "unknown" else proposed_by))

    # Where the objective failed, the user's function could probably not draw the point either.
    usable = [step for step in steps if isfinite(step.best.cost) or 0 < step.best.violation < inf]
    total = max(history[-1].evaluations, steps[-1].evaluation if steps else 0)
    return [*usable, Step(total, _answer(history, usable))]


def _answer(history: History, steps: list[Step]) -> Trial:
    """Return the point that the run reported, or the best point if the run has not ended."""
    facts = recording_of(history).facts
    last = history[-1]
    if facts is not None and facts.answer is not None:
        cost = float(facts.answer["cost"])
        violation = float(facts.answer["violation"])
        rank = history.problem.rank
        # The swarm may have been moved further with `step` after it gave this answer.
        has_improved = rank(last.best_cost, last.best_violation) < rank(cost, violation)
        if facts.is_noisy or not has_improved:
            return Trial(Vector(facts.answer["position"]), cost, violation)
    if steps and steps[-1].evaluation > last.evaluations:
        return steps[-1].best
    return Trial(last.best_position, last.best_cost, last.best_violation)


def choose_steps(steps: list[Step], problem: Problem, count: int) -> list[Step]:
    """Return at most `count` of the steps, including the first and the last.

    Most improvements of a long run are too small to see. So a step is more likely to be chosen if
    it moves the best point far.
    """
    if len(steps) <= count:
        return steps
    widths = np.array([width or 1.0 for width in problem.high - problem.low])
    positions = np.array([step.best.position for step in steps]) / widths
    distances = np.nan_to_num(np.linalg.norm(np.diff(positions, axis=0), axis=1), posinf=1.0)
    weights = distances + (distances.mean() or 1.0) / 2
    progress = np.concatenate([[0], np.cumsum(weights)])

    chosen = [0]
    for remaining in range(count - 1, 1, -1):
        # What is left of the progress is divided evenly among the remaining frames.
        reached = progress[chosen[-1]]
        index = int(np.searchsorted(progress, reached + (progress[-1] - reached) / remaining))
        chosen.append(min(index, len(steps) - remaining))
    return [steps[index] for index in chosen] + [steps[-1]]
