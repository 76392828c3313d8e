"""Limits the time for which a figure may call the objective, and warns if that was too short."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from math import ceil

from ...checks import is_number
from ...record.history import History, recording_of
from ...record.landscape.grid import fewest_samples

# With this many samples along each axis, a picture is good enough to need no note or warning.
ENOUGH_FOR_A_CURVE = 21
ENOUGH_FOR_CONTOURS = 41

_SECONDS: ContextVar[float] = ContextVar("seconds", default=4.0)


@contextmanager
def sampling_time(seconds: float) -> Iterator[None]:
    """Set for how long each plot inside a `with` block may call the objective.

    A plot calls the objective to draw the landscape or the slices. Outside such a block, it may do
    so for 4 seconds. If the objective is too slow for that, the plot uses fewer points or none. If
    that makes the picture coarse, the plot says so in a note and in a warning.

    Args:
        seconds: The time for each landscape. With `math.inf`, there is no limit.

    Example:
        >>> from swarmlab import functions, plot
        >>> with plot.sampling_time(60):
        ...     ax = plot.landscape(functions.himmelblau)
        >>> ax.get_title()
        'himmelblau'
    """
    is_valid = seconds == float("inf") or (is_number(seconds) and seconds > 0)
    if not is_valid:
        raise ValueError(f"sampling_time takes a number of seconds above 0, not {seconds!r}.")
    token = _SECONDS.set(float(seconds))
    try:
        yield
    finally:
        _SECONDS.reset(token)


def seconds_for_sampling() -> float:
    """Return for how many seconds a figure may call the objective."""
    return _SECONDS.get()


def is_too_slow_to_sample(history: History, sample_count: int | None = None) -> bool:
    """Return whether the recorded speed of the objective leaves no time for that many calls.

    By default, the number of calls is that of the coarsest landscape.
    """
    if sample_count is None:
        sample_count = fewest_samples(min(2, history.problem.dimensions))
    return recording_of(history).is_too_slow_for(sample_count, seconds_for_sampling())


def warn_of_slow_objective(note: str, seconds_needed: float) -> None:
    """Give a warning that starts with `note`, and says how to get the full picture."""
    # The suggested limit has room to spare, because the speed is only an estimate.
    limit = ceil(2 * max(seconds_needed, seconds_for_sampling()))
    warnings.warn(
        f"{note} The full picture would take about {ceil(seconds_needed):,} seconds. To get it, "
        f"draw the plot inside `with plot.sampling_time({limit}):`.",
        stacklevel=_level_of_caller(),
    )


def _level_of_caller() -> int:
    """Return the `stacklevel` that makes a warning point at the user's own line of code."""
    level = 0
    frame = inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").startswith("swarmlab."):
        frame = frame.f_back
        level += 1
    return level
