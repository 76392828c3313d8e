"""Draws a Pareto front, which is the result of a run with several objectives.

A point dominates another if it is better in one objective and worse in none. The front holds the
points found that no other found point dominates. The true front is the best possible one.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import Any

from matplotlib.axes import Axes

from ..fronts.front import Front, problem_name_of
from ..record.history import History
from .common.inputs import checked_history
from .common.view import join_title
from .common.wording import label_text
from .drawing.layout import set_labels, several_axes
from .drawing.legends import finish_figure
from .drawing.objective_space import objective_space

Fronts = Front | History | Mapping[Any, Front | History]


def pareto(
    source: Fronts,
    iteration: int = -1,
    *,
    objectives: Sequence[int | str] | None = None,
    true_front: Any = None,
    compromise: bool = False,
    ax: Axes | None = None,
) -> Any:
    """Draw the costs of the points of a Pareto front.

    Two objectives are drawn in a plane, and three in 3-D, where the colour repeats the third. With
    more objectives, or with three on a 2-D `ax`, each objective gets a vertical axis and each point
    is a line across those axes. That kind of plot is called parallel coordinates.

    Args:
        source: A front, the history of a run with several objectives, or a dict of either.
        iteration: For a history, the iteration whose front is drawn. Default: -1, the last.
        objectives: Two or more objectives to show, by index or name. Default: all of them.
        true_front: The true Pareto front as rows of costs, or False to leave it out. Default: the
            known front for a built-in test problem, and none for any other problem.
        compromise: Whether to mark the point `front.compromise()` with a star. Default: False.
        ax: The axes to draw on. Default: a new figure.

    Returns:
        The axes, which may be 3-D.

    Example:
        >>> from swarmlab import pareto, plot
        >>> def costs(x):
        ...     return x[0] ** 2, (x[0] - 2) ** 2
        >>> front = pareto(costs, [(-5, 5)], evaluations=200, seed=0)
        >>> ax = plot.pareto(front)
        >>> ax.get_xlabel(), ax.get_ylabel()
        ('f1', 'f2')
    """
    sources = source if isinstance(source, Mapping) and source else {"front": source}
    fronts = {label_text(label): _front_of(each, iteration) for label, each in sources.items()}
    space = objective_space(list(fronts.values()), ax, objectives, true_front)

    entries = dict(space.entries)
    stars = {}
    empty_notes = []
    for number, (label, front) in enumerate(fronts.items()):
        name = label if front.feasible else f"{label} (infeasible)"
        entries[name] = space.draw_front(front, number if len(fronts) > 1 else None)
        if not front.costs:
            empty_notes.append(f"{label}: no finite costs.")
        elif compromise:
            stars["compromise"] = space.draw_star(front.compromise().costs)
    entries.update(stars)
    if list(entries) == ["front"]:  # A legend with only this entry would say nothing.
        entries = {}

    set_labels(space.ax, _title(list(fronts.values())))
    finish_figure(space.ax, entries, space.notes + empty_notes)
    return space.ax


def draw_pairs(front: Front) -> Axes:
    """Draw a panel for each pair of objectives, with the compromise. Return the first panel."""
    pairs = list(combinations(range(len(front.objectives)), 2))
    axes = several_axes(None, len(pairs), row_height=0.85)
    entries = {}
    for panel, pair in zip(axes, pairs):
        space = objective_space([front], panel, pair, true_front=False)
        entries["front" if front.feasible else "front (infeasible)"] = space.draw_front(front)
        entries["compromise"] = space.draw_star(front.compromise().costs)
    finish_figure(axes, entries)
    return axes[0]


def _front_of(source: object, iteration: int) -> Front:
    if isinstance(source, Front):
        return source
    if not isinstance(source, History):
        raise TypeError(
            "This plot draws the Front that pareto returns, or the History of such a run, not a "
            f"{type(source).__name__}."
        )
    return checked_history(source).front(iteration)


def _title(fronts: list[Front]) -> str:
    """Return a title such as "zdt1: front after 2,000 evaluations".

    The problem's name, or the number of evaluations, is left out if it differs between the fronts.
    """
    names = {problem_name_of(front) for front in fronts}
    counts = {front.evaluations for front in fronts}
    name = names.pop() if len(names) == 1 else ""
    subject = f"front after {counts.pop():,} evaluations" if len(counts) == 1 else ""
    return join_title(name, subject)
