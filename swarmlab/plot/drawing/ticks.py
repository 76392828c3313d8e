"""Chooses the ticks of an axis (the small marks along it), and the labels beside them.

A `Choice` is a variable that takes one value from a list, such as "steel" or "wood".
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator

from ...problem import Choice, Integer, Log
from ..common.view import choice_text
from ..common.wording import display_text
from . import Array, Options
from .fonts import font_options
from .layout import characters_across, is_3d, with_scale

_LARGEST_EXPONENT = 300
_SMALLEST_PLAIN_NUMBER = 1e-4
_LARGEST_PLAIN_NUMBER = 1e6


def set_whole_number_ticks(axis: Any) -> None:
    """Put ticks only at whole numbers, for an axis that counts iterations or particles."""
    axis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))


def set_text_ticks(axis: Any, positions: Sequence[float], labels: Iterable[object]) -> None:
    """Label the ticks with text. Long labels are wrapped, or slanted if there is little room."""
    options: Options = {}
    if axis.axis_name == "x" and not is_3d(axis.axes):
        texts, options = _fit_side_by_side(list(labels), _characters_per_tick(axis, positions))
    else:
        texts = [display_text(label, width=16, max_lines=2) for label in labels]
    axis.set_ticks(positions, texts, **options, **font_options(*texts))


def _characters_per_tick(axis: Any, positions: Sequence[float]) -> int:
    low, high = axis.get_view_interval()
    smallest_gap = min(np.diff(positions), default=np.inf)
    slots = max(1, len(positions), abs(high - low) / smallest_gap)
    return int(characters_across(axis.axes) / slots) - 1


def _fit_side_by_side(labels: list[object], room: int) -> tuple[list[str], Options]:
    """Fit the labels of an x axis into `room` characters each, by breaking or rotating them.

    Return the texts, and the matplotlib options that rotate them (empty if they fit unrotated).
    """
    texts = [display_text(label, max(room, 4), max_lines=9) for label in labels]
    words = []
    for label in labels:
        words += display_text(label).replace("_", " ").split()
    words_fit = all(len(word) <= room for word in words)
    at_most_three_lines = all(text.count("\n") < 3 for text in texts)
    if words_fit and at_most_three_lines:
        return texts, {}

    if room >= 7:
        texts = [display_text(label, width=28, max_lines=2) for label in labels]
    elif room >= 5:
        texts = [display_text(label, width=16, max_lines=2) for label in labels]
    else:
        texts = [display_text(label, width=24, max_lines=1) for label in labels]
    angle = 35 if room >= 4 else 60
    return texts, {"rotation": angle, "ha": "right", "rotation_mode": "anchor"}


def variable_label(name: str, variable: object) -> str:
    """Return the label of an axis that has the ticks of `set_variable_ticks`."""
    return with_scale(name, "log" if isinstance(variable, Log) else "linear")


def set_variable_ticks(axis: Any, variable: object) -> None:
    """Give an axis ticks that show the values of a variable. Call this after setting its limits."""
    low, high = sorted(axis.get_view_interval())
    if isinstance(variable, Choice):
        in_view = [i for i in range(len(variable.values)) if low <= i <= high]
        step = 1 + len(in_view) // 9
        indices = in_view[::step]
        if indices:
            set_text_ticks(axis, indices, [choice_text(variable.values[i]) for i in indices])
    elif isinstance(variable, Log):  # The coordinate is the exponent of the value.
        axis.set_major_locator(_ExponentLocator())
        axis.set_major_formatter(lambda exponent, _: _power_of_ten_text(exponent, axis))
    elif isinstance(variable, Integer):
        axis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 5, 10]))
    else:
        _set_real_number_ticks(axis, low, high)


class _ExponentLocator(MaxNLocator):
    """Chooses whole exponents, or in a narrow range the exponents of round values."""

    def __init__(self) -> None:
        super().__init__(4, integer=True)

    def tick_values(self, vmin: float, vmax: float) -> Any:
        low, high = sorted([vmin, vmax])
        if high - low > 1 or max(-low, high) > _LARGEST_EXPONENT:
            return super().tick_values(vmin, vmax)
        unit = 10 ** np.floor(low)
        round_values = MaxNLocator(4, steps=[1, 2, 5, 10])
        values = np.array(round_values.tick_values(10**low / unit, 10**high / unit))
        return np.log10(unit * values[values > 0])


def _set_real_number_ticks(axis: Any, low: float, high: float) -> None:
    intervals = 5
    omitted_end: Any = None
    if axis.axis_name == "x":
        # Large numbers and narrow ranges both need long labels, and fewer of those fit.
        digits_for_size = np.log10(max(-low, high) or 1) - 1
        digits_for_precision = -np.log10(high - low or 1)
        digits = 4 + np.clip(max(digits_for_size, digits_for_precision), 0, 4)
        intervals = int(np.clip(characters_across(axis.axes) // (digits + 2), 2, 5))

        # In the corner where two axes meet, their end labels would touch.
        if is_3d(axis.axes):
            omitted_end = "upper"
        elif low <= -100:
            omitted_end = "lower"
    locator = MaxNLocator(
        intervals, steps=[1, 2, 2.5, 5, 10], min_n_ticks=min(3, intervals), prune=omitted_end
    )
    axis.set_major_locator(locator)
    axis.get_major_formatter().set_powerlimits((-3, 5))


def _power_of_ten_text(exponent: float, axis: Any) -> str:
    decades_in_view = np.ptp(axis.get_view_interval()) or 1.0
    if exponent == round(exponent) and decades_in_view > 1.5:
        return f"$10^{{{round(exponent)}}}$"
    digits = int(np.clip(3 - np.log10(decades_in_view), 2, 15))
    if decades_in_view > 1:
        digits = 2
    value = 10 ** min(exponent, 308)  # A larger power would overflow.
    return f"{value:.{digits}g}"


def number_the_choices(axis: Any, variable: object) -> list[str]:
    """Replace the tick labels of a `Choice` by the numbers 1, 2, 3, ..., which need less room.

    Return a list with one sentence that explains them, such as "1 = steel, 2 = wood.". For any
    other kind of variable, change nothing and return an empty list.
    """
    if not isinstance(variable, Choice):
        return []
    indices = [round(position) for position in axis.get_ticklocs()]
    numbers = [str(index + 1) for index in indices]
    axis.set_ticks(indices, numbers, rotation=0, ha="center", rotation_mode="default")
    meanings = [f"{index + 1} = {choice_text(variable.values[index])}" for index in indices]
    return [", ".join(meanings) + "."]


def shortest_distinct_texts(values: Array, fewest_digits: int = 2) -> list[str]:
    """Return the values as texts, with the fewest digits that tell them apart.

    For example, 1.2341 and 1.2468 give "1.23" and "1.25".
    """
    for digits in range(fewest_digits, 17):
        rounded = [float(f"{value:.{digits}g}") for value in values]
        if len(set(rounded)) == len(set(values)):
            break
    return in_one_format(rounded)


def in_one_format(values: Sequence[float]) -> list[str]:
    """Return the values with all their digits. Either all of them have an exponent, or none has."""
    sizes = [abs(value) for value in values if value != 0 and np.isfinite(value)]
    if all(_SMALLEST_PLAIN_NUMBER <= size < _LARGEST_PLAIN_NUMBER for size in sizes):
        return [np.format_float_positional(value, trim="-") for value in values]
    return [np.format_float_scientific(value, trim="-") if value else "0" for value in values]
