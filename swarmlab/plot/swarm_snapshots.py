"""Draws the positions of the swarm at a few moments of a run, side by side.

Each moment has its own panel (drawing area). A frame is the recorded state of the swarm after one
iteration.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..record.frames import Frame
from ..record.history import History
from .common.inputs import is_restart
from .common.view import Coordinates
from .drawing import LegendEntries, Options, SeveralAxes
from .drawing.layout import figure_of, set_labels, several_axes, top_edge
from .drawing.legends import finish_figure
from .drawing.markers import draw_markers
from .drawing.plane import RunPlane, best_label, best_summary
from .drawing.ticks import number_the_choices

_DEFAULT_PANEL_COUNT = 4
_CONVERGED_SPREAD = 0.03  # A swarm that covers a smaller share of each axis looks like one dot.


def snapshots(
    history: History,
    iterations: Sequence[int] | None = None,
    *,
    coordinates: Coordinates = None,
    landscape: bool = True,
    ax: SeveralAxes | None = None,
) -> Figure:
    """Draw the swarm at several iterations, with one panel for each.

    Args:
        history: The recorded run.
        iterations: The iterations to show. Default: four, or one for each Axes in `ax`. They are
            closer together at the start of the run, when the swarm changes most.
        coordinates: The two variables to show, by index or name. Default: the first two whose
            bounds are not equal.
        landscape: Whether to draw the contours of the objective. Default: True.
        ax: A list of axes to draw on, one for each iteration. Default: a new figure.

    Returns:
        The figure.
    """
    plane = RunPlane(history, coordinates)
    if iterations is None:
        if ax is None:
            indices = sorted(set(_interesting_frames(plane, _DEFAULT_PANEL_COUNT)))
        else:
            indices = _interesting_frames(plane, np.array(ax, dtype=object).size)
        iterations = [history.iterations[index] for index in indices]
    frames = [history[iteration] for iteration in iterations]
    axes = several_axes(ax, len(frames), row_height=0.8)

    # One legend entry stands for the best points of all the panels.
    best_labels = [best_label(frame) for frame in reversed(frames)]
    shared_best_label = " or ".join(dict.fromkeys(best_labels))

    entries: LegendEntries = {}
    notes = []
    for index, (panel, frame) in enumerate(zip(axes, frames)):
        background_entries = plane.draw_background(panel, landscape, colorbar=False)
        ticks_are_slanted = any(label.get_rotation() for label in panel.get_xticklabels())
        if len(axes) > 1 and ticks_are_slanted:
            notes += number_the_choices(panel.xaxis, plane.problem.kinds[plane.coordinates[0]])
        entries.update(_draw_swarm(panel, plane, frame, shared_best_label))
        if index > 0 and top_edge(panel) == top_edge(axes[index - 1]):
            _hide_y_labels(panel)

    # With one variable the y axis shows the cost, and the panels would have different limits.
    y_limits = [panel.get_ylim() for panel in axes]
    for panel in axes:
        panel.set_ylim(np.min(y_limits), np.max(y_limits))
    notes += plane.background_notes(landscape, colorbar=False)
    finish_figure(axes, entries | background_entries, notes)
    return figure_of(axes[0])


def _interesting_frames(plane: RunPlane, count: int) -> list[int]:
    """Return the indices of `count` frames to show, starting with the first frame of the run.

    If `count` is above 1, the last frame is included too. The frames in between come mostly from
    early in the run, while the swarm is still spread out.
    """
    if count == 1:
        return [0]
    points = plane.in_widths(plane.paths())
    spreads = np.ptp(points, axis=1).max(axis=1)
    last = len(spreads) - 1
    last_spread_out = np.flatnonzero(spreads > _CONVERGED_SPREAD).max(initial=0)
    end = min(last, max(count**2, 1.5 * last_spread_out))
    fractions = np.linspace(0, 1, count) ** 2.5  # The power moves them towards the start.
    indices = [int(index) for index in np.ceil(fractions[:-1] * end)]
    return [*indices, last]


def _draw_swarm(ax: Axes, plane: RunPlane, frame: Frame, best_name: str) -> LegendEntries:
    """Draw the particles, the best point and the title of one frame.

    Return a dict from legend label to symbol.
    """
    # Clipping would cut a particle on a bound in half, so it is used only if some are outside.
    all_inside = all(plane.problem.contains(state.position) for state in frame.particles)
    clipping: Options = {"clip_on": not all_inside, "in_layout": False}
    positions = plane.positions(frame)
    entries = {
        "particle": draw_markers(ax, "particle", positions, markersize=4.5, **clipping),
        best_name: plane.draw_bests(ax, frame, markersize=10, **clipping),
    }
    if frame.trials:
        entries["trial"] = draw_markers(ax, "trial", plane.trials([frame]))

    moment = f"iteration {frame.iteration}"
    if is_restart(frame):
        moment += " (restart)"
    set_labels(ax, f"{moment}\n{best_summary(frame)}")
    return entries


def _hide_y_labels(ax: Axes) -> None:
    ax.set_ylabel("")
    ax.tick_params(labelleft=False)
    ax.yaxis.offsetText.set_visible(False)
