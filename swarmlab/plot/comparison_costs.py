"""Draws the costs in a comparison, with one panel (drawing area) for each problem.

A comparison runs several algorithms, called recipes, many times on each problem. A quarter of the
runs have a cost below the lower quartile, half below the median, and three quarters below the upper
quartile. A point is feasible if it satisfies the constraints. A run has failed if it found no
feasible point with a finite cost. Legend entries are a dict from each label to its symbol.

With several objectives, the hypervolume or the IGD of a run's front takes the place of its cost.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any, overload

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from matplotlib.lines import Line2D

from ..record.comparison_data import data_of, quantity_of
from .common.inputs import chosen_problems
from .common.landscape_heights import LARGEST_DRAWABLE
from .common.wording import cost_label, label_text
from .drawing import Array, LegendEntries, PlotAxes, SeveralAxes
from .drawing.colors import color_of, line_style, text_color
from .drawing.layout import (
    add_colorbar,
    axes_or_figure,
    characters_across,
    set_labels,
    several_axes,
    with_scale,
)
from .drawing.legends import finish_figure
from .drawing.scales import LOG_SCALE_RATIO, cut_off_early_costs, drawable, set_cost_scale
from .drawing.styles import line_scale
from .drawing.ticks import set_text_ticks

if TYPE_CHECKING:
    from ..study.comparison import Comparison

_MAX_NOTES = 4


# If no problem is named, the type of the result depends on how many problems the comparison has.
# A type checker cannot know that, so the second overload of each plot returns Any.
@overload
def median_curves(
    comparison: Comparison, problem: str, *, error: bool = ..., ax: Axes | SeveralAxes | None = ...
) -> PlotAxes: ...
@overload
def median_curves(
    comparison: Comparison,
    problem: None = ...,
    *,
    error: bool = ...,
    ax: Axes | SeveralAxes | None = ...,
) -> Any: ...
def median_curves(
    comparison: Comparison,
    problem: str | None = None,
    *,
    error: bool = False,
    ax: Axes | SeveralAxes | None = None,
) -> Axes | Figure:
    """Draw the median best cost of each recipe against the number of evaluations.

    A band around each curve runs from the lower quartile to the upper quartile.

    Args:
        comparison: The result of `compare`.
        problem: The name of the one problem to draw. Default: a panel for each problem.
        error: Whether to draw the distance from the optimal cost in place of the cost. This needs
            a built-in test function, or an `optimum` given to `compare`. Default: False.
        ax: The axes to draw on, one for each panel. Default: a new figure.

    Returns:
        The axes if there is one panel, and the figure if there are several.

    Example:
        >>> from swarmlab import compare, functions, plot
        >>> recipes = {"textbook": "textbook", "classic": "classic"}
        >>> comparison = compare(recipes, functions.sphere.problem(), runs=3, evaluations=200)
        >>> ax = plot.median_curves(comparison)
        >>> ax.get_ylabel()
        'median best cost (log scale)'
    """
    panels = _panels(comparison, problem, ax)
    entries: LegendEntries = {}
    notes = ["Bands run between the quartiles."]
    scale_notes = []
    for name, panel in panels.items():
        curves, cut_notes = _draw_median_curves(panel, comparison, name, error)
        scale_notes += cut_notes
        for label, curve in zip(comparison.labels, curves):
            entries[label_text(label)] = curve
            subject = f"{label_text(label)} on {name}" if len(panels) > 1 else label_text(label)
            notes += _failure_notes(subject, comparison.costs(label, name), curve)

    if len(notes) > _MAX_NOTES:
        kept = _MAX_NOTES - 1
        notes = [*notes[:kept], f"{len(notes) - kept} more recipes had such runs."]
    axes = list(panels.values())
    finish_figure(axes, entries, notes + scale_notes)
    return axes_or_figure(axes)


def _draw_median_curves(
    ax: Axes, comparison: Comparison, name: str, error: bool
) -> tuple[list[Line2D], list[str]]:
    """Draw each recipe's median best cost on the problem `name`. Return the curves and notes.

    A band around each curve runs from the lower quartile to the upper quartile.
    """
    x = comparison.checkpoints
    curves = []
    bands = []
    values_to_fit = []
    for number, label in enumerate(comparison.labels):
        quartiles = comparison.quartile_curves(label, name)
        lower, median, upper = _costs_or_errors(comparison, name, quartiles, error)
        median = drawable(median)
        has_median = np.isfinite(median)
        (curve,) = ax.plot(x, median, **line_style(number))
        if has_median.sum() == 1:  # A line through one point would be invisible.
            curve.set_marker("o")
        curves.append(curve)
        bands.append((lower, upper, has_median))

        values_to_fit.append(median)
        for edge in (lower, upper):
            visible_edge = np.where(has_median, drawable(edge), np.nan)
            ax.update_datalim(np.column_stack([x, visible_edge]))
            values_to_fit.append(visible_edge)

    _set_scale(ax, comparison, values_to_fit, error)
    ax.autoscale_view()
    notes = cut_off_early_costs(ax, curves)
    bottom, top = _fix_y_limits(ax)
    for curve, (lower, upper, has_median) in zip(curves, bands):
        # A quartile is infinite while its runs have found nothing. It is drawn at the edge.
        ax.fill_between(
            x,
            np.clip(lower, bottom, top),
            np.clip(upper, bottom, top),
            where=list(has_median),
            color=curve.get_color(),
            alpha=0.17,
            linewidth=0,
        )

    ax.set_xlim(0, comparison.evaluations)
    ax.locator_params(axis="x", nbins=4)
    y_label = "median error" if error else _axis_label(comparison, name, "median", "best cost")
    set_labels(ax, name, x="evaluations", y=y_label)
    return curves, notes


def _failure_notes(subject: str, final_costs: Sequence[float], curve: Line2D) -> list[str]:
    """Return a list with a sentence that says why a curve is missing, or how many runs failed.

    The list is empty if no run failed and the curve can be drawn.
    """
    failures = int(np.isinf(final_costs).sum())
    curve_is_missing = np.isnan(np.asarray(curve.get_ydata())[-1])
    ending = ", so it has no curve." if curve_is_missing else "."
    if failures:
        return [f"{subject}: {failures} of {len(final_costs)} runs found nothing feasible{ending}"]
    if curve_is_missing:
        return [f"{subject}: the costs are off the scale{ending}"]
    return []


@overload
def box_plot(
    comparison: Comparison, problem: str, *, error: bool = ..., ax: Axes | SeveralAxes | None = ...
) -> PlotAxes: ...
@overload
def box_plot(
    comparison: Comparison,
    problem: None = ...,
    *,
    error: bool = ...,
    ax: Axes | SeveralAxes | None = ...,
) -> Any: ...
def box_plot(
    comparison: Comparison,
    problem: str | None = None,
    *,
    error: bool = False,
    ax: Axes | SeveralAxes | None = None,
) -> Axes | Figure:
    """Draw a box plot of the final costs of each recipe, with a dot for each run.

    A box runs from the lower to the upper quartile, and its whiskers (thin lines) reach the best
    and the worst run. A run that found no feasible point counts as infinitely bad, and is drawn as
    a cross on the edge of the plot.

    Args:
        comparison: The result of `compare`.
        problem: The name of the one problem to draw. Default: a panel for each problem.
        error: Whether to draw the distance from the optimal cost in place of the cost. This needs
            a built-in test function, or an `optimum` given to `compare`. Default: False.
        ax: The axes to draw on, one for each panel. Default: a new figure.

    Returns:
        The axes if there is one panel, and the figure if there are several.
    """
    panels = _panels(comparison, problem, ax)
    entries: LegendEntries = {}
    for name, panel in panels.items():
        entries.update(_draw_boxes(panel, comparison, name, error))
    note = "Boxes show the median and quartiles, whiskers the extremes, and dots the runs."
    axes = list(panels.values())
    finish_figure(axes, entries, [note])
    return axes_or_figure(axes)


def _draw_boxes(ax: Axes, comparison: Comparison, name: str, error: bool) -> LegendEntries:
    """Draw a box plot of each recipe's final costs on the problem `name`.

    Return the legend entries for the crosses that mark infinite or huge costs, if there are any.
    """
    all_costs = []
    for x, label in enumerate(comparison.labels):
        costs = _costs_or_errors(comparison, name, comparison.costs(label, name), error)
        _draw_run_dots(ax, x, costs)
        all_costs.append(costs)
    _set_scale(ax, comparison, all_costs, error)
    _fix_y_limits(ax)
    if not np.isfinite(drawable(all_costs)).any():
        ax.set_yticks([])

    entries: LegendEntries = {}
    tick_labels = []
    for x, (label, costs) in enumerate(zip(comparison.labels, all_costs)):
        summary = comparison.summary(label, name)
        quartiles = [summary.q1, summary.median, summary.q3]
        _draw_box(ax, x, costs, _costs_or_errors(comparison, name, quartiles, error))
        entries.update(_draw_off_scale_crosses(ax, x, costs))
        tick_labels.append(_label_with_failures(label, costs))

    ax.set_xlim(-0.6, len(tick_labels) - 0.4)
    set_text_ticks(ax.xaxis, range(len(tick_labels)), tick_labels)
    ax.grid(False, axis="x")
    y_label = "final error" if error else _axis_label(comparison, name, "final", "cost")
    set_labels(ax, name, y=y_label)
    if entries:  # Move the title up, because crosses may lie on the top edge.
        parse_math = ax.title.get_parse_math()
        ax.set_title(ax.get_title(), pad=8 * line_scale(), fontsize="medium", parse_math=parse_math)
    return entries


def _label_with_failures(label: Hashable, costs: Array) -> str:
    failures = int(np.isinf(costs).sum())
    return f"{label_text(label)} ({failures} failed)" if failures else label_text(label)


def _spread_around(x: int, count: int) -> Array:
    """Return `count` positions close to x, so that dots with equal costs do not hide each other."""
    return x + np.linspace(-0.18, 0.18, count)


def _draw_run_dots(ax: Axes, x: int, costs: Array) -> None:
    on_scale = np.abs(costs) <= LARGEST_DRAWABLE
    ax.plot(
        _spread_around(x, len(costs))[on_scale],
        costs[on_scale],
        "o",
        color=color_of("run"),
        markersize=4 * line_scale(),
        markeredgewidth=0,
        alpha=0.7,
        gid=f"runs {x}",
    )


def _draw_box(ax: Axes, x: int, costs: Array, quartiles: Array) -> None:
    bottom, top = ax.get_ylim()
    heights = np.clip([min(costs), *np.sort(quartiles), max(costs)], bottom, top)
    statistics = dict(zip(["whislo", "q1", "med", "q3", "whishi"], heights))
    thin = {"color": text_color(), "linestyle": "-", "linewidth": 0.7 * line_scale()}
    ax.bxp(
        [statistics],
        [x],
        widths=0.55,
        showfliers=False,
        manage_ticks=False,
        boxprops=thin.copy(),
        whiskerprops=thin.copy(),
        capprops=thin.copy(),
        medianprops=thin | {"linewidth": 2 * line_scale(), "gid": f"median {x}"},
    )


def _draw_off_scale_crosses(ax: Axes, x: int, costs: Array) -> LegendEntries:
    """Draw a cross on the plot's edge for each infinite or huge cost. Return legend entries."""
    off_scale = np.isnan(drawable(costs))
    if not off_scale.any():
        return {}
    bottom, top = ax.get_ylim()
    (crosses,) = ax.plot(
        _spread_around(x, len(costs))[off_scale],
        np.clip(costs[off_scale], bottom, top),
        "x",
        color=color_of("infeasible"),
        markersize=4.5 * line_scale(),
        clip_on=False,
        zorder=5,
    )
    if np.isfinite(costs[off_scale]).all():
        return {"off the scale": crosses}
    return {"found nothing feasible": crosses}


@overload
def heat_map(
    comparison: Comparison,
    problem: str,
    *,
    names: Sequence[str] = ...,
    ax: Axes | SeveralAxes | None = ...,
) -> PlotAxes: ...
@overload
def heat_map(
    comparison: Comparison,
    problem: None = ...,
    *,
    names: Sequence[str] = ...,
    ax: Axes | SeveralAxes | None = ...,
) -> Any: ...
def heat_map(
    comparison: Comparison,
    problem: str | None = None,
    *,
    names: Sequence[str] = ("first parameter", "second parameter"),
    ax: Axes | SeveralAxes | None = None,
) -> Axes | Figure:
    """Draw a table of coloured cells, with one cell for each pair of values of two parameters.

    The colour shows the median final cost with those values. A lighter colour is better.

    Args:
        comparison: The result of `compare`, for recipes that are labelled by pairs such as (w, c).
        problem: The name of the one problem to draw. Default: a panel for each problem.
        names: The labels of the two axes. Default: "first parameter" and "second parameter".
        ax: The axes to draw on, one for each panel. Default: a new figure.

    Returns:
        The axes if there is one panel, and the figure if there are several.
    """
    pairs: list[Any] = list(comparison.labels)
    if not all(isinstance(pair, tuple) and len(pair) == 2 for pair in pairs):
        raise ValueError("A heat map needs recipes labelled by pairs, as in {(w, c): recipe, ...}.")
    x_values = list(dict.fromkeys(x for x, _ in pairs))
    y_values = list(dict.fromkeys(y for _, y in pairs))

    panels = _panels(comparison, problem, ax, max_columns=2)
    for name, panel in panels.items():
        medians = np.full((len(y_values), len(x_values)), np.nan)
        for x, y in pairs:
            medians[y_values.index(y), x_values.index(x)] = comparison.summary((x, y), name).median
        scale_label = _axis_label(comparison, name, "median", "final cost")
        _draw_cells(panel, drawable(medians), comparison.maximizes(name), scale_label)
        _set_parameter_ticks(panel.xaxis, x_values)
        _set_parameter_ticks(panel.yaxis, y_values)
        set_labels(panel, name, *names)
    axes = list(panels.values())
    finish_figure(axes)
    return axes_or_figure(axes)


def _draw_cells(ax: Axes, medians: Array, maximize: bool, scale_label: str) -> None:
    """Draw a coloured cell for each median, and a scale that says which colour is which cost."""
    finite = medians[np.isfinite(medians)]
    positive = finite[finite > 0]
    can_be_log = positive.size and finite.min() >= 0
    if can_be_log and positive.max() / LOG_SCALE_RATIO > positive.min():
        norm: Normalize = LogNorm(positive.min(), positive.max(), clip=True)
        color_values = np.maximum(medians, positive.min())  # 0 has no logarithm.
        number_format = None
        scale_label = with_scale(scale_label, "log")
    else:
        norm = Normalize()
        color_values = medians
        number_format = "%.8g"
    colormap = "cividis" if maximize else "cividis_r"
    image = ax.imshow(color_values, origin="lower", aspect="auto", cmap=colormap, norm=norm)
    add_colorbar(ax, image, scale_label, format=number_format)
    _write_cell_values(ax, medians, image, color_values)


def _write_cell_values(ax: Axes, medians: Array, image: AxesImage, color_values: Array) -> None:
    """Write the median in each cell, if there is room."""
    finite = medians[np.isfinite(medians)]
    digits = 3
    if np.unique(finite).size > 1:  # Use enough digits to tell the best from the worst.
        shared_digits = np.log10(np.abs(finite).max() / np.ptp(finite))
        digits += int(np.clip(shared_digits - 0.5, 0, 6))
    row_count, column_count = medians.shape
    characters_needed = max(9, digits + 3) * column_count
    if characters_across(ax, font_scale=0.7) < characters_needed or row_count > 12:
        return

    cell_colors = image.to_rgba(color_values)
    for (row, column), median in np.ndenumerate(medians):
        if np.isfinite(median):
            rounded = float(f"{median:.{digits}g}")
            text = f"{rounded:.{max(digits, 6)}g}"  # This writes 1200, and not 1.2e+03.
            cell_is_dark = np.mean(cell_colors[row, column, :3]) < 0.5
            color = "white" if cell_is_dark else "black"
        else:
            text = "none"
            color = text_color()
        ax.text(column, row, text, color=color, ha="center", va="center", fontsize="x-small")


def _set_parameter_ticks(axis: Any, values: list[Any]) -> None:
    step = 1 + len(values) // 11
    texts = [f"{value:g}" if isinstance(value, float) else value for value in values[::step]]
    set_text_ticks(axis, range(0, len(values), step), texts)


def _panels(
    comparison: Comparison, problem: str | None, ax: Axes | SeveralAxes | None, max_columns: int = 3
) -> dict[str, Axes]:
    """Return a dict from the name of each problem to draw to the panel on which it is drawn."""
    names = chosen_problems(comparison, problem)
    row_height = {1: 1.1, 2: 1.0, 3: 0.95}.get(len(names), 0.9)
    axes = several_axes(ax, len(names), row_height, max_columns)
    return dict(zip(names, axes))


def _axis_label(comparison: Comparison, name: str, adjective: str, cost_words: str) -> str:
    """Return a label such as "median best cost". An indicator's name replaces `cost_words`."""
    if comparison.indicator == "hypervolume":
        return f"{adjective} hypervolume\n(higher is better)"
    noun = quantity_of(comparison) if comparison.indicator else cost_words
    if comparison.maximizes(name):
        return cost_label(f"{adjective} {noun}\n(higher is better)", maximize=True)
    return f"{adjective} {noun}"


def _set_scale(ax: Axes, comparison: Comparison, values: Any, are_errors: bool) -> None:
    # A logarithmic axis would hide the differences between the highest hypervolumes.
    log = False if comparison.indicator == "hypervolume" else None
    # One recipe that reaches 1e-200 would otherwise squeeze all the others into a single line.
    set_cost_scale(ax, values, log, most_decades=20, are_errors=are_errors)


def _costs_or_errors(comparison: Comparison, name: str, costs: Any, error: bool) -> Array:
    """Return the costs as an array. If `error` is true, return how far each is from the optimum."""
    values = np.array(costs, dtype=float)
    if not error:
        return values
    if comparison.indicator:
        raise ValueError("error=True needs one objective. Leave it out, or draw the IGD.")
    optimum = data_of(comparison).optima.get(name)
    if optimum is None:
        raise ValueError(f"The optimum of {name!r} is not known. Give it to compare as optimum=.")
    sign = -1 if comparison.maximizes(name) else 1
    errors: Array = sign * (values - optimum)
    return errors


def _fix_y_limits(ax: Axes) -> tuple[float, float]:
    """Keep the y axis at its present limits whatever is drawn next, and return those limits."""
    return ax.set_ylim(ax.get_ylim())
