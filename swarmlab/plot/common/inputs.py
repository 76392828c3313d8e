"""What the plots are given."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ...record.history import History

Histories = History | Sequence[History] | Mapping[str, History]


def labelled(histories: Any) -> dict[str, History]:
    """One history, a list or a dict of them, as a dict by label."""
    if isinstance(histories, History):
        histories = {"": histories}
    elif isinstance(histories, list | tuple):
        histories = {f"run {number}": history for number, history in enumerate(histories, 1)}
    if not (isinstance(histories, Mapping) and histories):
        raise TypeError(f"Give a History, or a list or dict of them, not {histories!r}.")
    return {str(label): recorded(history) for label, history in histories.items()}


def recorded(history: Any) -> History:
    """`history`, if it is a History with something in it."""
    if not isinstance(history, History):
        raise TypeError(
            f"Plots draw a History, and this is of type {type(history).__name__}. Make one with "
            "history = History(), and pass observers=[history] to the run."
        )
    _ = history.problem  # raises if it is empty
    return history


def thinning(*histories: History) -> list[str]:
    """The note for histories that lack some iterations."""
    steps = sorted({run.every for run in histories if len(run) <= run[-1].iteration} - {1})
    return [f"One iteration in {' or '.join(map(str, steps))} was recorded."] if steps else []


def restarts(history: History) -> list[int]:
    """The places, among its frames, of those in which the swarm was scattered."""
    return [place for place, frame in enumerate(history) if "restart" in frame._force_names()]
