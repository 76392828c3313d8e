"""Draws figures that summarize a comparison over all its problems.

A comparison runs several algorithms, called recipes, many times on each problem. On each problem,
the best recipe has rank 1, the next has rank 2, and so on. A target is a cost that a run should
reach. An error is the distance of a cost from the optimal cost. With several objectives, the
hypervolume or the IGD of a run's front takes the place of its cost.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from math import ceil, isfinite
from statistics import median
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter
from numpy.typing import ArrayLike

from ..record.comparison_data import data_of, quantity_of, runs_of
from .common.inputs import chosen_problems
from .common.wording import display_text, label_text
from .drawing import Array, LegendEntries, PlotAxes
from .drawing.colors import color_of, line_style, text_color
from .drawing.fonts import font_options
from .drawing.layout import characters_across, one_axes, set_labels
from .drawing.legends import finish_figure
from .drawing.styles import line_scale

if TYPE_CHECKING:
    from ..study.comparison import Comparison

_SIGNIFICANCE_LEVEL = 0.05
_VISIBLE_SHARE = 0.03
_TARGET_TOLERANCE = 1e-9
_BAR_SPACING = 0.35  # The rows of labels are 1 apart.


def ranks(comparison: Comparison, *, ax: Axes | None = None) -> PlotAxes:
    """Draw the mean rank of each recipe over the problems, with the best on the left.

    A bar joins recipes whose mean ranks are so close that the difference could be due to chance.
    This figure is called a critical-difference diagram (Demšar 2006).

    Args:
        comparison: The result of `compare`.
        ax: The axes to draw on. Default: a new figure.

    Returns:
        The axes.
    """
    problems = chosen_problems(comparison, None)
    ranking = comparison.ranks()
    labels = sorted(ranking.means, key=lambda label: ranking.means[label])
    means = [ranking.means[label] for label in labels]
    texts = [label_text(label) for label in labels]

    notes = []
    if ranking.p_value is not None:
        notes.append(f"Friedman's test: p = {ranking.p_value:.2g}.")
    if ranking.p_value is not None and ranking.p_value >= _SIGNIFICANCE_LEVEL:
        bars = _groups_of_close_ranks(means, np.inf)
        notes.append("So no difference is shown, and one bar joins them all.")
    else:
        difference = ranking.critical_difference
        bars = _groups_of_close_ranks(means, difference)
        notes.append(
            f"A bar joins ranks within the critical difference, {difference:.2f} (Nemenyi, 5%)."
        )

    # The y axis points down. The bars come first, and under them the rows of labels.
    count = len(labels)
    first_row = 0.5 + _BAR_SPACING * len(bars)
    total_depth = first_row + ceil(count / 2)
    lines_per_label = min(4, 1 + max(len(text) for text in texts) // 16)
    ax = one_axes(ax, height=0.42 + (0.06 + 0.03 * lines_per_label) * total_depth)
    side_margin = 0.95 * (count - 1)
    _draw_rank_labels(ax, texts, means, first_row)
    _draw_rank_bars(ax, bars, overhang=0.02 * side_margin)

    ax.set(xlim=(1 - side_margin, count + side_margin), ylim=(total_depth - 0.4, 0), yticks=[])
    ax.set_xticks(range(1, count + 1, 1 + count // 11))
    ax.xaxis.tick_top()
    ax.spines[["left", "right", "bottom"]].set_visible(False)
    ax.spines["top"].set_bounds(1, count)
    title = f"Mean rank over {len(problems)} problems (1 is best)"
    if comparison.indicator:
        title = f"Mean rank by {quantity_of(comparison)}\nover {len(problems)} problems (1 is best)"
    set_labels(ax, title)
    finish_figure(ax, notes=notes)
    return ax


def _groups_of_close_ranks(means: list[float], difference: float) -> list[tuple[float, float]]:
    """Find the groups of sorted `means` that differ by at most `difference`, and return their ends.

    For example, [1, 1.5, 2, 4] with a difference of 1 gives [(1, 2)]. A group of one, or a group
    that lies inside another, is left out.
    """
    groups: list[tuple[float, float]] = []
    for first in means:
        members = [mean for mean in means if 0 <= mean - first <= difference]
        is_inside_previous_group = groups and members[-1] <= groups[-1][1]
        if len(members) > 1 and not is_inside_previous_group:
            groups.append((first, members[-1]))
    return groups


def _draw_rank_labels(ax: Axes, labels: list[str], means: list[float], first_row: float) -> None:
    """Draw a line from each mean rank to its recipe's label. The better half goes on the left."""
    count = len(labels)
    width = max(9, int(characters_across(ax, font_scale=0.83) * 0.36))
    for index, (label, mean) in enumerate(zip(labels, means)):
        on_left = index < ceil(count / 2)
        if on_left:
            x = 0.97
            y = first_row + index
        else:
            x = count + 0.03
            y = first_row + (count - 1 - index)
        ax.plot(
            [mean, mean, x],
            [0, y, y],
            color=text_color(),
            linewidth=0.8 * line_scale(),
            linestyle="-",
            gid=label,
        )
        text = display_text(f"{label} ({mean:.2f})", width, max_lines=4)
        ax.annotate(
            text,
            xy=(x, y),
            xytext=(-3 if on_left else 3, 0),
            textcoords="offset points",
            ha="right" if on_left else "left",
            va="center",
            fontsize="small",
            **font_options(text),
        )


def _draw_rank_bars(ax: Axes, bars: list[tuple[float, float]], overhang: float) -> None:
    for number, (first, last) in enumerate(bars, 1):
        y = _BAR_SPACING * number
        ax.plot(
            [first - overhang, last + overhang],
            [y, y],
            color=color_of("social"),
            linewidth=3 * line_scale(),
            linestyle="-",
            solid_capstyle="round",
            gid="bar",
        )


def ecdf(
    comparison: Comparison,
    problem: str | None = None,
    *,
    targets: ArrayLike | Mapping[str, ArrayLike] | None = None,
    ax: Axes | None = None,
) -> PlotAxes:
    """Draw the share of targets that each recipe has reached, against the number of evaluations.

    A target is a cost to reach. With 10 runs and 5 targets, a share of 0.5 means that 25 of the 50
    pairs of a run and a target have succeeded. In statistics, this curve is called the empirical
    cumulative distribution function (ECDF) of the evaluations that were needed.

    Args:
        comparison: The result of `compare`.
        problem: The name of the one problem to use. Default: all problems, with equal weights.
        targets: A list of costs, or a dict with a list for each problem. Default: if the optimum
            is known, 51 costs whose errors run from 100 to 1e-8. If it is not known, the `target`
            given to `compare`. Without either, the final cost of each run of each recipe.
        ax: The axes to draw on. Default: a new figure.

    Returns:
        The axes.
    """
    names = chosen_problems(comparison, problem)
    ax = one_axes(ax, height=1.1)
    target_costs = {}
    descriptions = []
    for name in names:
        target_costs[name], description = _targets_of(comparison, name, targets)
        if description not in descriptions:
            descriptions.append(description)

    budget = comparison.evaluations
    first_rise: float = budget
    highest_share = 0.0
    entries: LegendEntries = {}
    for number, label in enumerate(comparison.labels):
        evaluations, weights = _target_hits(comparison, label, target_costs)
        # Two points without weight make the curve run from 1 to the end of the budget.
        x, step_of_hit = np.unique([1, *evaluations, budget], return_inverse=True)
        step_heights = np.bincount(step_of_hit, [0, *weights, 0])
        shares = np.cumsum(step_heights)
        highest_share = max(highest_share, shares[-1])
        first_rise = min([first_rise, *x[shares >= _VISIBLE_SHARE]])
        (curve,) = ax.plot(x, shares, drawstyle="steps-post", **line_style(number))
        entries[label_text(label)] = curve

    if comparison.indicator:  # Fronts are measured only at the evenly spaced checkpoints.
        ax.set_xlim(0, 1.02 * budget)
        ax.locator_params(axis="x", nbins=4)
    else:
        left = max(1, min(first_rise, budget / 10) / 2)
        ax.set(xscale="log", xlim=(left, budget))
        if budget < 100 * left:  # Such a short axis may have only one power of ten.
            ax.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
            ax.xaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
        ax.xaxis.set_minor_formatter(NullFormatter())  # On a short axis these labels overlap.
    top = min(1.0, 1.1 * highest_share) or 1.0
    ax.set_ylim(-0.02 * top, 1.02 * top)
    ax.locator_params(axis="y", nbins=5, min_n_ticks=3)
    ax.grid(alpha=0.25)
    title = names[0] if len(names) == 1 else f"{len(names)} problems"
    y_label = "share of targets reached"
    if comparison.indicator:
        y_label += f"\n({quantity_of(comparison)})"
    set_labels(ax, title, x="evaluations", y=y_label)
    note = f"Targets: {'; or '.join(descriptions)}."
    finish_figure(ax, entries, [note])
    return ax


def _target_hits(
    comparison: Comparison, label: Hashable, target_costs: dict[str, Array]
) -> tuple[list[float], list[float]]:
    """Return two lists, with an item for each time that a run of recipe `label` reached a target.

    The first list holds the number of evaluations that the run needed. The second holds the weight
    of that success. The weights add up to 1 if every run reaches every target.
    """
    evaluations = []
    weights = []
    for name, targets in target_costs.items():
        runs = runs_of(comparison, label, name)
        weight = 1 / (len(target_costs) * len(runs) * len(targets))
        # A binary search needs rising values, and the best cost falls when it is minimized.
        sign = 1 if comparison.maximizes(name) else -1
        for run in runs:
            counts, best_costs = np.reshape(run.records, (-1, 2)).T
            for index in np.searchsorted(sign * best_costs, sign * targets):
                if index < len(counts):
                    evaluations.append(counts[index])
                    weights.append(weight)
    return evaluations, weights


def _targets_of(comparison: Comparison, name: str, given: Any) -> tuple[Array, str]:
    """Return the targets for the problem `name`, and a few words that describe them."""
    values = f"{quantity_of(comparison)} values" if comparison.indicator else "costs"
    if given is not None:
        own = given.get(name, []) if hasattr(given, "get") else given
        costs = np.ravel(np.array(own, dtype=float))
        if not costs.size:
            raise ValueError(f"targets has no cost for {name!r}. Give a list, such as [1, 0.1].")
        return costs, f"the given {values}"

    optimum = data_of(comparison).optima.get(name)
    if optimum is not None:
        sign = -1 if comparison.maximizes(name) else 1
        description = "51 errors from 100 to 1e-8, on a log scale"
        return optimum + sign * np.logspace(2, -8, 51), description

    success_cost = data_of(comparison).targets[name]
    if success_cost is not None:
        return np.array([success_cost]), "the cost that counts as a success"

    description = f"the final {values} of all the runs (rounding errors are ignored)"
    return _targets_from_runs(comparison, name), description


def _targets_from_runs(comparison: Comparison, name: str) -> Array:
    """Return the final cost of each run, or the single target 0 if no run has a finite cost.

    These targets lie where the recipes differ, whatever the scale of the costs is.
    """
    first_costs = []
    final_costs = []
    for label in comparison.labels:
        for run in runs_of(comparison, label, name):
            best_costs = [cost for _, cost in run.records if isfinite(cost)]
            if best_costs:
                first_costs.append(best_costs[0])
                final_costs.append(best_costs[-1])
    if not final_costs:
        return np.zeros(1)

    # Each target is made a little easier, so that rounding errors do not decide which run wins.
    typical_progress = median(first - final for first, final in zip(first_costs, final_costs))
    return np.array([cost + _TARGET_TOLERANCE * typical_progress for cost in final_costs])
