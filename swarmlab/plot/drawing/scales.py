"""Axes for costs, which may span hundreds of decades, reach zero, or cross it."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, NullFormatter

from ..common.landscape_heights import LARGEST


def drawable(values: Any) -> Any:
    """The values, with NaN for those that no axis can hold."""
    values = np.asarray(values, dtype=float)
    return np.where(np.abs(values) <= LARGEST, values, np.nan)


def cost_scale(ax: Axes, values: Any, log: bool | None = None) -> None:
    """A log scale if the costs span orders of magnitude. Round zero it is linear, if need be."""
    values = drawable(values).ravel()
    earlier = (
        vars(ax).get("_swarmlab_costs", [])
        if len(ax.lines) > vars(ax).get("_swarmlab_lines", 0)
        else []
    )
    values = np.concatenate([earlier, values[np.isfinite(values)]])
    vars(ax).update(_swarmlab_costs=values, _swarmlab_lines=len(ax.lines))
    sizes = np.abs(values[values != 0])
    ax.grid(alpha=0.25)
    if not sizes.size:
        return
    one_sign = values.min() >= 0 or values.max() <= 0
    if log is None:
        # Costs that fall from 1e6 to -450 need it too, but those that merely pass zero do not.
        least = sizes.min() if one_sign else min(-values.min(), values.max())
        log = sizes.max() / 50 > least
    if not log:
        if ax.get_yscale() == "linear" and np.ptp(values) > 1e-7 * sizes.max():
            ax.ticklabel_format(axis="y", useOffset=False)  # or 89.999 would read as -0.001
        return
    if values.min() > 0:
        ax.set_yscale("log")
        ax.autoscale(axis="y")
        if sizes.max() / 30 > sizes.min():
            ax.yaxis.set_minor_formatter(NullFormatter())
        return
    top = np.log10(sizes.max())
    bottom = np.log10(sizes.min() if one_sign else min(-values.min(), values.max()) / 30)
    foot = max(np.floor(bottom), np.ceil(top) - 250, -250)
    decades = (top - foot) * (1 if one_sign else 1.5)
    ax.set_yscale("symlog", linthresh=10.0**foot, linscale=max(0.7, decades / 7))
    scale = ax.yaxis.get_transform()
    low, high = scale.transform(np.array([values.min(), values.max()]))
    powers = 10.0 ** np.arange(foot, top + 1, max(1, np.ceil(decades / 6)))
    # The end that is below zero gets a tick of its own, since it is seldom a power of ten.
    wishes = [0.0, *[values.min()] * bool(values.min() < 0), *powers, *-powers]
    ticks: dict[float, float] = {}
    for tick, place in zip(wishes, scale.transform(np.array(wishes))):
        if all(abs(place - other) > 0.09 * (high - low) for other in ticks.values()):
            ticks[tick] = place
    ax.set_yticks(sorted(ticks))
    ax.set_yticks([], minor=True)
    ax.yaxis.set_major_formatter(_tick_text)
    margin = 0.05 * (high - low) or 10.0**foot
    ax.set_ylim(*scale.inverted().transform(np.array([low - margin, high + margin])))


def _tick_text(value: float, _: object) -> str:
    power = np.log10(abs(value)) if value else 0.5
    if abs(power - round(power)) > 1e-9:
        return f"{value:.4g}".replace("-", "−", int(value < 0))
    return f"$\\mathdefault{{{'-' * bool(value < 0)}10^{{{round(power)}}}}}$"


def count_axis(axis: Any) -> None:
    axis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
