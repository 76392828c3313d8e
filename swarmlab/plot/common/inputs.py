"""Checks the history or comparison that a plot is given, and answers simple questions about it.

A history is a recorded run. It holds frames, and a frame is the state of the swarm after one
iteration. A comparison holds the results of several algorithms on one or more problems.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ...advice import suggest
from ...record.frames import Frame
from ...record.history import History, recording_of
from ...record.packing import force_names
from .wording import label_text

if TYPE_CHECKING:
    from ...study.comparison import Comparison

Histories = History | Sequence[History] | Mapping[Any, History]


def histories_by_label(histories: Histories) -> dict[str, History]:
    """Turn one history, or a list or dict of histories, into a dict from label to history.

    A single history gets the label "". Those in a list get "run 1", "run 2", and so on.
    """
    if isinstance(histories, History):
        histories = {"": histories}
    elif isinstance(histories, list | tuple):
        histories = {f"run {number}": history for number, history in enumerate(histories, 1)}
    if not isinstance(histories, Mapping) or not histories:
        raise TypeError(f"Give a History, or a list or dict of them, not {histories!r}.")
    return {label_text(label): checked_history(history) for label, history in histories.items()}


def checked_history(history: object) -> History:
    """Return `history`, or raise an error if it is not a History that has recorded a run."""
    if not isinstance(history, History):
        raise TypeError(
            f"Plots draw a History, and this is of type {type(history).__name__}. Make one with "
            "history = History(), and pass observers=[history] to the run."
        )
    _ = history.problem  # This raises a helpful error if the history is empty.
    return history


def skipped_iteration_notes(*histories: History) -> list[str]:
    """Return a list with a note such as "One iteration in 5 was recorded.", for the figure.

    The list is empty if every iteration was recorded.
    """
    intervals = set()
    for history in histories:
        has_gaps = len(history) <= history[-1].iteration
        if has_gaps and history.every != 1:
            intervals.add(history.every)
    if not intervals:
        return []
    numbers = " or ".join(str(interval) for interval in sorted(intervals))
    return [f"One iteration in {numbers} was recorded."]


def is_noisy(history: History) -> bool:
    """Return whether the run was made with `noisy=True`."""
    facts = recording_of(history).facts
    if facts is not None:
        return facts.is_noisy
    return history.settings.get("rule", "").startswith("Resampling(")  # It is from an older file.


def is_restart(frame: Frame) -> bool:
    """Return whether any particle was restarted (put at a new position) in this frame."""
    return "restart" in force_names([frame])


def restart_indices(history: History) -> list[int]:
    """Return the indices of the frames in which particles were restarted (put at new positions).

    The indices differ from the iteration numbers if some iterations were not recorded.
    """
    return [index for index, frame in enumerate(history) if is_restart(frame)]


def chosen_problems(comparison: Comparison, problem: str | None) -> list[str]:
    """Return the names of the problems to draw: only `problem`, or all if `problem` is None."""
    if not hasattr(comparison, "checkpoints"):
        raise TypeError(f"This plot draws what compare returns, not a {type(comparison).__name__}.")
    if problem is None:
        return comparison.problems
    if problem not in comparison.problems:
        advice = suggest(problem, comparison.problems)
        raise ValueError(f"There is no problem {problem!r}. {advice}")
    return [problem]
