"""Draws the positions of the swarm at a few moments of a run, side by side.

Each moment has its own panel (drawing area). A frame is the recorded state of the swarm after one
iteration.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..record.frames import Frame
from ..record.history import History
from .best_point.best_path import BestPath
from .best_point.zoom import zoomed_to_path
from .common.inputs import is_noisy, is_restart
from .common.user_values import rounded_position
from .common.view import Coordinates
from .common.wording import cost_label
from .drawing import LegendEntries, Options, SeveralAxes
from .drawing.layout import figure_of, set_labels, several_axes, top_edge
from .drawing.legends import finish_figure
from .drawing.markers import draw_markers
from .drawing.plane import RunPlane, best_summary
from .drawing.ticks import number_the_choices
from .drawing.visibility import without_hidden

_DEFAULT_PANEL_COUNT = 4
_CONVERGED_SPREAD = 0.03  # A swarm that covers a smaller share of each axis looks like one dot.
_VISIBLE_MOVE = 0.01  # as a share of the width of the search space
_TWO_PANEL_WIDTH = 0.7  # for square panels, as a share of the usual width
_CLEAR_MOVE = 0.15  # as a share of the size of the whole path


def snapshots(
    history: History,
    iterations: Sequence[int] | None = None,
    *,
    coordinates: Coordinates = None,
    landscape: bool = True,
    zoom: bool = True,
    ax: SeveralAxes | None = None,
) -> Figure:
    """Draw the swarm at several iterations, with one panel for each.

    In a run with local searches, such as a run of `minimize`, each panel also shows the path of the
    best point so far. If the particles rest between two panels, the panels show the points that
    were evaluated since the panel before, in place of the particles.

    Args:
        history: The recorded run.
        iterations: The iterations to show. Default: four, or one for each Axes in `ax`. They are
            closer together at the start of the run, when the swarm changes most. With local
            searches, they are iterations in which the best point clearly moved, and there may be
            fewer than four.
        coordinates: The two variables to show, by index or name. Default: the first two whose
            bounds are not equal.
        landscape: Whether to draw the contours of the objective. Default: True.
        zoom: Whether to show only the region around the path of the best point, if that path is
            small and the particles are not shown. Default: True.
        ax: A list of axes to draw on, one for each iteration. Default: a new figure.

    Returns:
        The figure.

    Example:
        >>> from swarmlab import History, functions, plot, presets
        >>> history = History()
        >>> result = presets.tutorial(functions.sphere.problem(), observers=[history]).run(10)
        >>> len(plot.snapshots(history, [0, 5, 10]).axes)
        3
    """
    plane = RunPlane(history, coordinates)
    if iterations is None:
        if ax is None and plane.shows_best_path:
            indices = _frames_with_moves(plane, _DEFAULT_PANEL_COUNT)
        elif ax is None:
            indices = sorted(set(_interesting_frames(plane, _DEFAULT_PANEL_COUNT)))
        else:
            indices = _interesting_frames(plane, np.array(ax, dtype=object).size)
        iterations = [history.iterations[index] for index in indices]
    frames = [history[iteration] for iteration in iterations]
    hides_particles = plane.shows_best_path and _particles_rest(frames)
    if hides_particles and plane.is_slice:
        landscape = False  # The points are not in the slice, which would give them the wrong costs.
    if hides_particles and zoom:
        plane = zoomed_to_path(plane, landscape)
    path = BestPath(plane) if plane.shows_best_path else None
    axes = several_axes(ax, len(frames), _row_height(plane, len(frames)))
    if ax is None and len(frames) > 1:
        _fit_figure(figure_of(axes[0]), plane, len(frames))

    # One legend entry stands for the best points of all the panels.
    best_labels = [plane.best_name(frame) for frame in reversed(frames)]
    shared_best_label = " or ".join(dict.fromkeys(best_labels))

    entries: LegendEntries = {}
    notes = []
    for index, (panel, frame) in enumerate(zip(axes, frames)):
        background_entries = plane.draw_background(panel, landscape, colorbar=False)
        ticks_are_slanted = any(label.get_rotation() for label in panel.get_xticklabels())
        if len(axes) > 1 and ticks_are_slanted:
            notes += number_the_choices(panel.xaxis, plane.problem.kinds[plane.coordinates[0]])
        if path and hides_particles:
            earlier = [other.iteration for other in frames if other.iteration < frame.iteration]
            dots = path.draw_evaluated_points(panel, max(earlier, default=-1), frame.iteration)
            if dots:
                entries["evaluated since the previous panel"] = dots["evaluated point"]
        else:
            entries.update(_draw_swarm(panel, plane, frame))
        is_outside = not plane.problem.contains(frame.best_position)
        entries[shared_best_label] = plane.draw_bests(
            panel, frame, markersize=10, clip_on=is_outside, in_layout=False
        )
        set_labels(panel, _title(plane, frame))
        if path:
            entries.update(without_hidden(panel, path.draw(panel, until=frame.iteration)))
        if index > 0 and top_edge(panel) == top_edge(axes[index - 1]):
            _hide_y_labels(panel)

    # With one variable the y axis shows the cost, and the panels would have different limits.
    y_limits = [panel.get_ylim() for panel in axes]
    for panel in axes:
        panel.set_ylim(np.min(y_limits), np.max(y_limits))
    if path:
        notes += path.notes() + _last_gain_notes(path)
    notes += plane.background_notes(landscape, colorbar=False)
    finish_figure(axes, entries | background_entries, notes)
    return figure_of(axes[0])


def _particles_rest(frames: list[Frame]) -> bool:
    """Return whether most particles are at the same place in two neighbouring panels."""
    for before, after in pairwise(frames):
        pairs = zip(before.particles, after.particles)
        resting = sum(old.position == new.position for old, new in pairs)
        if before.iteration != after.iteration and resting > len(after.particles) / 2:
            return True
    return False


def _fit_figure(figure: Figure, plane: RunPlane, count: int) -> None:
    """Give the panels of a new figure equal sizes, and make a figure with two panels narrower."""
    if plane.shows_best_path:
        figure.set_layout_engine("constrained")  # The compressed layout can make them unequal.
    if count == 2:
        share = _TWO_PANEL_WIDTH / (plane.shape() or 1.0) ** 0.5
        figure.set_figwidth(share * figure.get_figwidth())


def _row_height(plane: RunPlane, count: int) -> float:
    """Return the height of a row of panels, as a multiple of the usual height of a figure."""
    shape = plane.shape() or 1.0
    if count <= 2:  # Fewer panels are wider, so they need more height.
        return 1.1 + 0.2 * (shape - 1)
    if count == 3:
        return 1.0 + 0.45 * (shape - 1)
    return 0.8 + 0.45 * (shape - 1)


def _last_gain_notes(path: BestPath) -> list[str]:
    last_iteration = path.plane.history[-1].iteration
    if not path.gains or path.visible_gains[-1].iteration >= last_iteration:
        return []
    iteration = path.visible_gains[-1].iteration
    return [f"The best point hardly moved after iteration {iteration} of {last_iteration}."]


def _frames_with_moves(plane: RunPlane, count: int) -> list[int]:
    """Return the indices of at most `count` frames whose best points are clearly apart.

    They run from the first frame to that of the last visible move, or else to the last frame.
    """
    frames = list(plane.history)
    visible_gains = BestPath(plane).visible_gains
    arrival = visible_gains[-1].iteration if visible_gains else 0
    last = min(bisect_left(plane.history.iterations, arrival), len(frames) - 1) or len(frames) - 1
    positions = [rounded_position(plane.problem, frame.best_position) for frame in frames]
    points = plane.in_widths(np.array([plane.project(each) for each in positions[: last + 1]]))
    clear_move = max(_VISIBLE_MOVE, _CLEAR_MOVE * np.ptp(points, axis=0).max())

    chosen = {0, last}
    while len(chosen) < count:
        # The next frame is the one whose best point is furthest from those that are shown.
        distances = np.linalg.norm(points[:, None] - points[list(chosen)], axis=2).min(axis=1)
        if distances.max() <= clear_move:
            break
        chosen.add(int(distances.argmax()))
    return sorted(chosen)


def _filled_up(indices: list[int], count: int, frame_count: int) -> list[int]:
    """Return `count` indices: those given, and others in the largest gaps between them."""
    indices = list(indices)
    while len(indices) < count:
        if indices[-1] < frame_count - 1:
            indices.append(frame_count - 1)
        else:
            start, end = max(pairwise([0, *indices]), key=lambda pair: pair[1] - pair[0])
            indices = sorted([*indices, (start + end) // 2])
    return indices


def _interesting_frames(plane: RunPlane, count: int) -> list[int]:
    """Return the indices of `count` frames to show, starting with the first frame of the run.

    If `count` is above 1, the last frame is included too. The frames in between come mostly from
    early in the run, while the swarm is still spread out.
    """
    if count == 1:
        return [0]
    if plane.shows_best_path:
        return _filled_up(_frames_with_moves(plane, count), count, len(plane.history))
    points = plane.in_widths(plane.paths())
    spreads = np.ptp(points, axis=1).max(axis=1)
    last = len(spreads) - 1
    last_spread_out = np.flatnonzero(spreads > _CONVERGED_SPREAD).max(initial=0)
    end = min(last, max(count**2, 1.5 * last_spread_out))
    fractions = np.linspace(0, 1, count) ** 2.5  # The power moves them towards the start.
    indices = [int(index) for index in np.ceil(fractions[:-1] * end)]
    return [*indices, last]


def _draw_swarm(ax: Axes, plane: RunPlane, frame: Frame) -> LegendEntries:
    """Draw the particles and the trials of one frame. Return the legend entries."""
    # Clipping would cut a particle on a bound in half, so it is used only if some are outside.
    all_inside = all(plane.problem.contains(state.position) for state in frame.particles)
    clipping: Options = {"clip_on": not all_inside, "in_layout": False}
    positions = plane.positions(frame)
    entries = {"particle": draw_markers(ax, "particle", positions, markersize=4.5, **clipping)}
    if frame.trials:
        entries["trial"] = draw_markers(ax, "trial", plane.trials([frame]))
    return entries


def _title(plane: RunPlane, frame: Frame) -> str:
    moment = f"iteration {frame.iteration}"
    if is_restart(frame):
        moment += " (restart)"
    summary = best_summary(frame)
    if is_noisy(plane.history) and summary.startswith("best") and frame.iteration > 0:
        summary = cost_label(f"mean cost {frame.best_cost:.4g}", plane.maximize)
    return f"{moment}\n{summary}"


def _hide_y_labels(ax: Axes) -> None:
    ax.set_ylabel("")
    ax.tick_params(labelleft=False)
    ax.yaxis.offsetText.set_visible(False)
