"""Figures that sum up a comparison over all its problems."""

from __future__ import annotations

from math import isfinite
from statistics import median
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes

from .common.wording import say
from .comparison_costs import chosen_problems
from .drawing.colors import color_of, ink, series
from .drawing.fonts import typeset
from .drawing.layout import finish, letters, one_axes, set_text
from .drawing.styles import weight

if TYPE_CHECKING:
    from ..study.comparison import Comparison


def ranks(comparison: Comparison, *, ax: Axes | None = None) -> Axes:
    """A critical-difference diagram (Demšar 2006): the mean ranks, best on the left.

    A bar joins recipes that the problems do not tell apart.
    """
    chosen_problems(comparison, None)
    found = comparison.ranks()
    labels, means = zip(*sorted(found.means.items(), key=lambda pair: pair[1]))
    count, reach = len(labels), found.critical_difference
    undecided = found.p_value is not None and found.p_value >= 0.05
    bars: list[tuple[float, float]] = []
    for first in means:
        last = means[-1] if undecided else max(mean for mean in means if mean - first <= reach)
        if (last > first or means.count(first) > 1) and (not bars or last > bars[-1][1]):
            bars.append((first, last))
    half, top = -(-count // 2), 0.5 + 0.35 * len(bars)
    lines = min(4, 1 + max(len(str(label)) for label in labels) // 16)
    ax = one_axes(ax, tall=0.42 + (0.06 + 0.03 * lines) * (top + half))
    side, line = 0.95 * (count - 1), dict[str, Any](color=ink(), lw=0.8 * weight(), ls="-")
    for place, (label, mean) in enumerate(zip(labels, means)):
        left = place < half
        depth, edge = top + (place if left else count - 1 - place), 0.97 if left else count + 0.03
        ax.plot([mean, mean, edge], [0, depth, depth], gid=str(label), **line)
        text = say(f"{label} ({mean:.2f})", max(9, int(letters(ax, size=0.83) * 0.36)), 4)
        look: dict[str, Any] = {
            "ha": "right" if left else "left",
            "va": "center",
            "fontsize": "small",
        }
        ax.annotate(
            text,
            (edge, depth),
            (-3 if left else 3, 0),
            textcoords="offset points",
            **look,
            **typeset(text),
        )
    for number, ends in enumerate(bars):
        thick: dict[str, Any] = {
            "color": color_of("social"),
            "lw": 3 * weight(),
            "solid_capstyle": "round",
        }
        ax.plot(
            np.add(ends, (-0.02 * side, 0.02 * side)),
            [0.35 * (number + 1)] * 2,
            ls="-",
            gid="bar",
            **thick,
        )
    ax.set(xlim=(1 - side, count + side), ylim=(top + half - 0.4, 0), yticks=[])
    ax.set_xticks(range(1, count + 1, 1 + count // 11))
    ax.xaxis.tick_top()
    ax.spines[["left", "right", "bottom"]].set_visible(False)
    ax.spines["top"].set_bounds(1, count)
    set_text(ax, f"Mean rank over {len(comparison.problems)} problems (1 is best)")
    notes = [f"Friedman's test: p = {found.p_value:.2g}."] if found.p_value is not None else []
    if undecided:
        notes.append("So no difference is shown, and one bar joins them all.")
    else:
        notes.append(
            f"A bar joins ranks within the critical difference, {reach:.2f} (Nemenyi, 5%)."
        )
    finish(ax, notes=notes)
    return ax


def ecdf(
    comparison: Comparison,
    problem: str | None = None,
    *,
    targets: Any = None,
    ax: Axes | None = None,
) -> Axes:
    """The share of (run, target) pairs that were reached within each number of evaluations.

    The problems are pooled, unless you name one. `targets` are costs: a list, or a dict of lists by
    problem. By default they are 51 errors from 1e2 to 1e-8 where the optimum is known, or else the
    comparison's target, or else they are spread between a typical first cost and the best found.
    """
    names, ax = chosen_problems(comparison, problem), one_axes(ax, tall=1.1)
    goals, notes = {}, []
    for name in names:
        goals[name], note = _targets(comparison, name, targets)
        notes.append(note)
    entries, first = {}, comparison.evaluations
    for number, label in enumerate(comparison.labels):
        times, weights = [], []
        for name in names:
            sign, runs = -1 if comparison.maximizes(name) else 1, comparison._cell(label, name)
            for run in runs:
                counts, costs = np.reshape(run.records, (-1, 2)).T
                places = np.searchsorted(-sign * costs, -sign * goals[name])
                times += list(hits := counts[places[places < len(costs)]])
                weights += [1 / (len(names) * len(runs) * len(goals[name]))] * len(hits)
        x, inverse = np.unique([1, *times, comparison.evaluations], return_inverse=True)
        y = np.cumsum(np.bincount(inverse, [0, *weights, 0]))
        (entries[str(label)],) = ax.plot(x, y, drawstyle="steps-post", **series(number))
        first = min(first, *times) if times else first
    ax.set(
        xscale="log",
        xlim=(max(1, min(first, comparison.evaluations / 10) / 2), comparison.evaluations),
        ylim=(-0.02, 1.02),
    )
    ax.grid(alpha=0.25)
    title = names[0] if len(names) == 1 else f"{len(names)} problems"
    set_text(ax, title, "evaluations", "share of targets reached")
    finish(ax, entries, [f"Targets: {'; or '.join(dict.fromkeys(notes))}."], inside=True)
    return ax


def _targets(comparison: Comparison, name: str, given: Any) -> tuple[Any, str]:
    sign, best = -1 if comparison.maximizes(name) else 1, comparison._optima.get(name)
    if given is not None:
        costs = np.ravel(
            np.array(given.get(name, []) if hasattr(given, "get") else given, dtype=float)
        )
        if not costs.size:
            raise ValueError(f"targets has no cost for {name!r}. Give a list, such as [1, 0.1].")
        return costs, "the given costs"
    if best is not None:
        return best + sign * np.logspace(2, -8, 51), "51 errors from 100 to 1e-8"
    if (target := comparison._targets[name]) is not None:
        return np.array([target]), "the cost that counts as a success"
    runs = [run.records for label in comparison.labels for run in comparison._cell(label, name)]
    note = "21 costs from a typical first one to the best that any run found"
    if not any(runs):
        return np.zeros(1), note
    best = sign * min(sign * records[-1][1] for records in runs if records)
    gap = median(records[0][1] for records in runs if records) - best
    return best + (gap if isfinite(gap) else 0.0) * np.logspace(0, -5, 21), note
