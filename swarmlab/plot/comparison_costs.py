"""Figures of many runs. Each draws one panel for each problem, or only the `problem` named."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure

from ..checks import suggest
from .common.landscape_heights import LARGEST
from .common.wording import cost_label
from .drawing.colors import color_of, ink, series
from .drawing.layout import (
    add_colorbar,
    figure_of,
    finish,
    letters,
    set_text,
    set_ticks,
    several_axes,
)
from .drawing.scales import cost_scale, drawable
from .drawing.styles import weight

if TYPE_CHECKING:
    from ..study.comparison import Comparison


def median_curves(
    comparison: Comparison, problem: str | None = None, *, error: bool = False, ax: Any = None
) -> Axes | Figure:
    """The median best cost against evaluations, in a band from the lower to the upper quartile.

    With `error`, it is the distance from the optimum: a test function's, or one given to `compare`.
    """
    panels, entries = _panels(comparison, problem, ax), {}
    notes = ["Bands run between the quartiles."]
    for name, panel in panels.items():
        x, bands = comparison.checkpoints, []
        for number, label in enumerate(comparison.labels):
            low, middle, high = _measured(
                comparison, name, comparison.quartile_curves(label, name), error
            )
            look = series(number)
            (entries[str(label)],) = panel.plot(x, drawable(middle), **look)
            if np.isfinite(drawable(middle)).sum() == 1:
                entries[str(label)].set_marker("o")
            bands.append((low, high, np.isfinite(drawable(middle)), look["color"]))
            notes += _failures(
                comparison,
                label,
                name,
                len(panels) > 1,
                ", so it has no curve" * bool(np.isnan(drawable(middle[-1]))),
            )
        edges = np.array(
            [np.where(shown, drawable(edge), np.nan) for *pair, shown, _ in bands for edge in pair]
        )
        panel.update_datalim(np.column_stack([np.resize(x, edges.size), edges.ravel()]))
        cost_scale(panel, [*edges, *(line.get_ydata() for line in panel.lines[-len(bands) :])])
        panel.autoscale_view()
        bottom, top = panel.set_ylim(panel.get_ylim())
        for low, high, shown, color in bands:  # a quartile that has found nothing is off the chart
            edges = np.clip([low, high], bottom, top)
            panel.fill_between(
                x, edges[0], edges[1], where=list(shown), color=color, alpha=0.17, lw=0
            )
        panel.set_xlim(0, comparison.evaluations)
        panel.locator_params(axis="x", nbins=4)
        what = (
            "median error" if error else cost_label("median best cost", comparison.maximizes(name))
        )
        set_text(panel, name, "evaluations", what)
    finish(list(panels.values()), entries, _few(notes), inside=True)
    return _outcome(panels)


def box_plot(
    comparison: Comparison, problem: str | None = None, *, error: bool = False, ax: Any = None
) -> Axes | Figure:
    """The final costs: a box from quartile to quartile, whiskers to the extremes, a dot per run.

    As in the table, a run that found nothing feasible is infinitely bad: it lies on the edge.
    """
    panels, entries = _panels(comparison, problem, ax), {}
    for name, panel in panels.items():
        columns, maximize = [], comparison.maximizes(name) and not error
        for place, label in enumerate(comparison.labels):
            costs = _measured(comparison, name, comparison.costs(label, name), error)
            row = comparison.summary(label, name)
            box = np.sort(_measured(comparison, name, [row.q1, row.median, row.q3], error))
            spread, shown = place + np.linspace(-0.18, 0.18, len(costs)), np.abs(costs) <= LARGEST
            dots: dict[str, Any] = {
                "color": color_of("dots"),
                "ms": 4 * weight(),
                "alpha": 0.7,
                "mew": 0,
            }
            panel.plot(spread[shown], costs[shown], "o", gid=f"runs {place}", **dots)
            columns.append((costs, box, spread[~shown], costs[~shown]))
        cost_scale(panel, [costs for costs, *_ in columns])
        bottom, top = panel.set_ylim(panel.get_ylim())
        if not any(np.isfinite(drawable(costs)).any() for costs, *_ in columns):
            panel.set_yticks([])
        line: dict[str, Any] = {"color": ink(), "ls": "-", "lw": 0.7 * weight()}
        for place, (costs, box, spread, beyond) in enumerate(columns):
            ends = dict(
                zip(
                    ("whislo", "q1", "med", "q3", "whishi"),
                    np.clip([min(costs), *box, max(costs)], bottom, top),
                )
            )
            parts: dict[str, Any] = {
                f"{part}props": {**line} for part in ("box", "whisker", "cap", "median")
            }
            parts["medianprops"].update(lw=2 * weight(), gid=f"median {place}")
            panel.bxp([ends], [place], widths=0.55, showfliers=False, manage_ticks=False, **parts)
            if beyond.size:
                cross: dict[str, Any] = {
                    "color": color_of("bad"),
                    "ms": 4.5 * weight(),
                    "clip_on": False,
                    "zorder": 5,
                }
                (marks,) = panel.plot(spread, np.clip(beyond, bottom, top), "x", **cross)
                entries[
                    "off the scale" if np.isfinite(beyond).all() else "found nothing feasible"
                ] = marks
        failed = [int(np.isinf(costs).sum()) for costs, *_ in columns]
        words = (
            f"{label} ({n} failed)" if n else label for label, n in zip(comparison.labels, failed)
        )
        panel.set_xlim(-0.6, len(columns) - 0.4)
        set_ticks(panel.xaxis, range(len(columns)), words)
        panel.grid(False, axis="x")
        set_text(panel, name, y="final error" if error else cost_label("final cost", maximize))
        if any(beyond.size for *_, beyond in columns):
            panel.set_title(
                panel.get_title(),
                pad=8 * weight(),
                fontsize="medium",
                parse_math=panel.title.get_parse_math(),
            )
    note = "Boxes show the median and quartiles, whiskers the extremes, and dots the runs."
    finish(list(panels.values()), entries, [note])
    return _outcome(panels)


def _measured(comparison: Comparison, name: str, costs: Any, error: bool) -> Any:
    """The costs, or their distances from the optimum."""
    if not error:
        return np.array(costs, dtype=float)
    if (best := comparison._optima.get(name)) is None:
        raise ValueError(f"The optimum of {name!r} is not known. Give it to compare as optimum=.")
    return (np.array(costs, dtype=float) - best) * (-1 if comparison.maximizes(name) else 1)


def _failures(
    comparison: Comparison, label: Hashable, name: str, say_where: bool, result: str
) -> list[str]:
    costs = np.array(comparison.costs(label, name))
    failed, who = int(np.isinf(costs).sum()), f"{label} on {name}" if say_where else label
    if failed:
        return [f"{who}: {failed} of {len(costs)} runs found nothing feasible{result}."]
    return [f"{who}: the costs are off the scale{result}."] * bool(result)


def _few(notes: list[str]) -> list[str]:
    return (
        notes
        if len(notes) <= 4
        else [*notes[:3], f"So did runs of {len(notes) - 3} more: see the table."]
    )


def heat_map(
    comparison: Comparison,
    problem: str | None = None,
    *,
    names: Sequence[str] = ("first parameter", "second parameter"),
    ax: Any = None,
) -> Axes | Figure:
    """The median final cost of a sweep whose labels are pairs, such as (w, c). Light is better."""
    labels: list[Any] = list(comparison.labels)
    if not all(isinstance(label, tuple) and len(label) == 2 for label in labels):
        raise ValueError("A heat map needs recipes labelled by pairs, as in {(w, c): recipe, ...}.")
    xs, ys = (list(dict.fromkeys(values)) for values in zip(*labels))
    panels = _panels(comparison, problem, ax, columns=2)
    for name, panel in panels.items():
        grid = np.full((len(ys), len(xs)), np.nan)
        for x, y in labels:
            grid[ys.index(y), xs.index(x)] = comparison.summary((x, y), name).median
        grid = drawable(grid)
        finite = grid[np.isfinite(grid)]
        positive, norm = finite[finite > 0], Normalize()
        if positive.size and finite.min() >= 0 and positive.max() / 50 > positive.min():
            norm = LogNorm(positive.min(), positive.max(), clip=True)
        colors = "cividis" if comparison.maximizes(name) else "cividis_r"
        shown = np.maximum(grid, positive.min()) if isinstance(norm, LogNorm) else grid
        image = panel.imshow(shown, origin="lower", aspect="auto", cmap=colors, norm=norm)
        plain = {} if isinstance(norm, LogNorm) else {"format": "%.8g"}
        add_colorbar(
            panel, image, cost_label("median final cost", comparison.maximizes(name)), **plain
        )
        # Enough digits to tell the best from the worst.
        digits = (
            3 + int(np.clip(np.log10(np.abs(finite).max() / np.ptp(finite)) - 0.5, 0, 6))
            if np.unique(finite).size > 1
            else 3
        )
        roomy = letters(panel, size=0.7) >= max(9, digits + 3) * len(xs) and len(ys) <= 12
        for (row, column), value in np.ndenumerate(grid if roomy else np.empty((0, 0))):
            dark = np.mean(image.to_rgba(shown)[row, column, :3]) < 0.5
            color = ("white" if dark else "black") if np.isfinite(value) else ink()
            text = (
                f"{float(f'{value:.{digits}g}'):.{max(digits, 6)}g}"
                if np.isfinite(value)
                else "none"
            )
            panel.text(column, row, text, color=color, ha="center", va="center", fontsize="x-small")
        for axis, values in ((panel.xaxis, xs), (panel.yaxis, ys)):
            ticks = range(0, len(values), 1 + len(values) // 11)
            set_ticks(
                axis,
                ticks,
                (f"{values[i]:g}" if isinstance(values[i], float) else values[i] for i in ticks),
            )
        set_text(panel, name, *names)
    finish(list(panels.values()))
    return _outcome(panels)


def chosen_problems(comparison: Comparison, problem: str | None) -> list[str]:
    if not hasattr(comparison, "checkpoints"):
        raise TypeError(f"This plot draws what compare returns, not a {type(comparison).__name__}.")
    if problem is not None and problem not in comparison.problems:
        raise ValueError(
            f"There is no problem {problem!r}. {suggest(problem, comparison.problems)}"
        )
    return comparison.problems if problem is None else [problem]


def _panels(
    comparison: Comparison, problem: str | None, ax: Any, columns: int = 3
) -> dict[str, Axes]:
    names = chosen_problems(comparison, problem)
    tall = {1: 1.1, 2: 1.0, 3: 0.95}.get(len(names), 0.9)
    return dict(zip(names, several_axes(ax, len(names), tall, columns)))


def _outcome(panels: dict[str, Axes]) -> Axes | Figure:
    first, *others = panels.values()
    return figure_of(first) if others else first
