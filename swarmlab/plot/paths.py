"""Draws the paths of the particles or the path of the best point, seen from above or in 3-D.

The first moves of up to three paths are bold, which means that they are drawn with a thick line. A
frame is the recorded state of the swarm after one iteration. A restart puts particles at new
positions. A note is a sentence under the figure. Legend entries are a dict from label to symbol.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ..fronts import ParetoProblem
from ..fronts.problem import first_cost
from ..problem import has_equalities, has_inequalities
from ..record.history import History
from .best_point.best_path import BestPath
from .best_point.gains import evaluation_count
from .best_point.zoom import zoomed_to_path
from .common.inputs import restart_indices, skipped_iteration_notes
from .common.phrases import phrase
from .common.view import Coordinates
from .common.wording import cost_label
from .drawing import Array, LegendEntries, Options, PlotAxes
from .drawing.arrows import PathArrowheads
from .drawing.colors import color_of, grey, readable, text_color
from .drawing.contours import Contours
from .drawing.label_placement import LabelPlacer
from .drawing.layout import is_3d, new_3d_axes, set_3d_labels, set_labels
from .drawing.legends import finish_figure
from .drawing.markers import draw_markers, marker_options
from .drawing.plane import (
    RunPlane,
    best_marker_kind,
    best_trials,
    break_at_restarts,
)
from .drawing.scales import drawable
from .drawing.styles import line_scale, marker_scale
from .drawing.ticks import (
    number_the_choices,
    set_variable_ticks,
    shortest_distinct_texts,
    variable_label,
)
from .drawing.visibility import without_hidden

_MAX_BOLD_PATHS = 3
_BOLD_DISTANCE = 2.2  # A path is bold until it has gone this many widths of the search space.
_MIN_BOLD_POINTS = 4
_MAX_MARKED_POINTS = 6  # The numbered points and the best point, together.
_MIN_NUMBER_DISTANCE = 0.13  # as a share of the size of the picture


def trajectories(
    history: History,
    *,
    particles: Sequence[int] | None = None,
    coordinates: Coordinates = None,
    landscape: bool = True,
    zoom: bool = True,
    ax: Axes | None = None,
) -> PlotAxes:
    """Draw the path of each particle over the contours (lines of equal cost) of the objective.

    The first moves of up to three particles are bold, with arrowheads that show their direction.
    The numbers along the first of those paths are iterations.

    In a run with local searches, such as a run of `minimize`, the particles often do not find the
    answer. The figure then shows the path of the best point, with a mark for the method that found
    each point of it, and its numbers are evaluations. Give `particles` to see the particles.

    With several objectives, the figure shows where the front lies, which of its points is the best
    in each objective, and the first moves of one particle.

    Args:
        history: The recorded run.
        particles: The indices of the particles to draw. Default: all of them, or the path of the
            best point if the run has local searches or is noisy, or one particle if it has a front.
        coordinates: The two variables to show, by index or name. Default: the first two whose
            bounds are not equal.
        landscape: Whether to draw the contours of the objective. They are left out under a front or
            the path of the best point if some variables are not shown. Default: True.
        zoom: Whether to show only the region around the path of the best point, if that path is
            small. Default: True.
        ax: The axes to draw on. Default: a new figure.

    Returns:
        The axes.

    Example:
        >>> from swarmlab import History, functions, plot, presets
        >>> history = History()
        >>> result = presets.tutorial(functions.sphere.problem(), observers=[history]).run(10)
        >>> ax = plot.trajectories(history, particles=[0, 1])
        >>> ax.get_title()
        'sphere: 10 iterations'
    """
    plane = RunPlane(history, coordinates)
    if particles is None and plane.shows_best_path:
        # The points of the path are not in the slice, which would give them the wrong costs.
        landscape = landscape and not plane.is_slice
        if zoom:
            plane = zoomed_to_path(plane, landscape)
        return _trajectory_of_best(plane, landscape, ax)
    if particles is None and history[-1].front:
        return _place_of_front(plane, landscape and not plane.is_slice, ax)
    points = plane.paths()
    paths = _Paths(plane, points, particles)
    last = history[-1]
    ax = plane.fitting_axes(ax, height=1.1 if plane.is_line else 1.25)
    background_entries = plane.draw_background(ax, landscape)

    entries = paths.draw(ax)
    start_size = 5 if len(paths.chosen) < 10 else 3
    entries["start"] = draw_markers(ax, "start", points[0, paths.chosen], markersize=start_size)
    restart_points = paths.restart_points()
    if len(restart_points):
        entries["restart"] = draw_markers(ax, "restart", restart_points)
    trials = plane.trials(history)
    if len(trials):
        alpha = np.clip(12 / np.sqrt(len(trials)), 0.15, 0.7)
        entries["trial"] = draw_markers(
            ax, "trial", trials, alpha=alpha, zorder=2.5, markersize=3.5
        )
    personal_bests = plane.personal_bests(last)[paths.chosen]
    entries["personal best"] = draw_markers(ax, "personal best", personal_bests)
    entries[plane.best_name(last)] = plane.draw_bests(ax, last, clip_on=False, in_layout=False)
    entries = without_hidden(ax, entries)

    notes = _number_iterations(ax, paths)
    notes += paths.notes()
    notes += plane.background_notes(landscape)
    notes += skipped_iteration_notes(history)
    set_labels(ax, plane.title(f"{last.iteration} iterations"))
    finish_figure(ax, entries | without_hidden(ax, background_entries), notes)
    return ax


def _trajectory_of_best(plane: RunPlane, landscape: bool, ax: Axes | None) -> PlotAxes:
    """Draw the path of the best point over the contours and over all the evaluated points."""
    path = BestPath(plane)
    ax = plane.fitting_axes(ax, height=1.1 if plane.is_line else 1.25)
    background_entries = plane.draw_background(ax, landscape)
    entries = path.draw(ax) | path.draw_end(ax)
    dots = path.draw_evaluated_points(ax)
    entries = without_hidden(ax, entries)
    notes = path.notes() + path.number_evaluations(ax, entries)
    entries |= dots
    notes += plane.background_notes(landscape) + _constraint_notes(plane, landscape)
    set_labels(ax, plane.title(f"{evaluation_count(plane.history, path.gains):,} evaluations"))
    finish_figure(ax, entries | without_hidden(ax, background_entries), notes)
    return ax


def _place_of_front(plane: RunPlane, landscape: bool, ax: Axes | None) -> PlotAxes:
    """Draw the members of the last front in the search space, and the first moves of a particle.

    The particles of such a run never converge to one point, so all their paths would hide the rest.
    """
    last = plane.history[-1]
    ax = plane.fitting_axes(ax, height=1.1 if plane.is_line else 1.25)
    background_entries = plane.draw_background(ax, landscape)
    entries: LegendEntries = {}
    entries[plane.best_name(last)] = plane.draw_bests(ax, last, clip_on=False, in_layout=False)

    paths = _Paths(plane, plane.paths(), particles=[0])
    moves = paths.bold_part(paths.lines[:, 0])
    if len(moves) > 1 and not plane.is_line:
        (line,) = ax.plot(*moves.T, "-", color=color_of("particle"), linewidth=0.8 * line_scale())
        ax.add_artist(PathArrowheads(line))
        entries["particle 0, first moves"] = line
        entries["start"] = draw_markers(ax, "start", moves[0])
    if not last.best_violation:
        _label_ends_of_front(ax, plane)

    notes = plane.background_notes(landscape) + _constraint_notes(plane, landscape)
    notes += skipped_iteration_notes(plane.history)
    set_labels(ax, plane.title(f"front after {last.evaluations:,} evaluations"))
    finish_figure(ax, entries | without_hidden(ax, background_entries), notes)
    return ax


def _label_ends_of_front(ax: Axes, plane: RunPlane) -> None:
    """Mark and name the member of the front that is the best in each objective."""
    front = plane.history.front()
    members = plane.history[-1].front
    labels = LabelPlacer(ax)
    for point in plane.bests(plane.history[-1]):
        labels.avoid(point)
    costs = np.array([list(cast(Any, member.cost)) for member in members])
    for name, is_maximized, column in zip(front.objectives, front.maximize, costs.T):
        if np.isfinite(column).all():
            best = members[column.argmax() if is_maximized else column.argmin()]
            point = plane.point(best.position, best.cost)
            draw_markers(ax, "front", point, markersize=9, zorder=5, clip_on=False, in_layout=False)
            labels.add(phrase("best {}", name), text_color(), point)


def _constraint_notes(plane: RunPlane, are_drawn: bool) -> list[str]:
    if has_inequalities(plane.problem) or has_equalities(plane.problem):
        return [] if are_drawn else ["The constraints are not drawn."]
    return []


class _Paths:
    """Holds the paths of the particles, and draws them in 2-D or 3-D.

    Attributes:
        points: All the points, as `points[frame, particle, axis]`.
        lines: The same points, with a row of NaN before each restart. NaN breaks a drawn line.
        chosen: The indices of the particles that are drawn.
        leader: The index of the particle with the best personal best, or None with several
            objectives or with local searches.
        bold: The indices of the particles whose first moves are bold. The leader comes first,
            if it is drawn.
    """

    def __init__(self, plane: RunPlane, points: Array, particles: Sequence[int] | None) -> None:
        self.plane = plane
        self.points = points
        self.lines = break_at_restarts(points, plane.history)
        self.chosen = _chosen_particles(plane.history, particles)
        self.leader = None if plane.shows_best_path else _leader(plane.history)
        leader_first = sorted(self.chosen, key=lambda index: index != self.leader)
        self.bold = leader_first[:_MAX_BOLD_PATHS]

    def draw(self, ax: Axes) -> LegendEntries:
        """Draw each path as a pale line, and the bold parts on top. Return the legend entries."""
        bold_colors = [text_color(), readable("#C77C00"), readable("#1B8AC4")]
        color_of_bold = dict(zip(self.bold, bold_colors))
        all_are_bold = len(self.chosen) <= _MAX_BOLD_PATHS
        faint = self._faint_options(ax)
        for index in self.chosen:
            options = faint
            if all_are_bold:
                options = faint | {"color": color_of_bold[index], "alpha": 0.5}
            elif index == self.bold[0]:  # This path has the numbers, so it must not seem to end.
                options = faint | {"color": color_of_bold[index], "alpha": 0.75, "zorder": 2.2}
            ax.plot(*self.lines[:, index].T, gid=f"path {index}", **options)

        entries: LegendEntries = {}
        for order, index in enumerate(self.bold):
            (line,) = ax.plot(
                *self.bold_part(self.lines[:, index]).T,
                color=color_of_bold[index],
                linestyle="-",
                linewidth=1.2 * line_scale(),
                zorder=3.2 - order / 9,
            )
            ax.add_artist(PathArrowheads(line))
            label = "leader's path" if index == self.leader else f"particle {index}"
            is_whole = len(self.bold_part(self.lines[:, index])) == len(self.lines)
            if not all_are_bold and not is_whole:
                owner = "leader" if index == self.leader else label
                label = f"{owner}, first moves"
            entries[label] = line
        if not all_are_bold:
            width = 0.6 * line_scale()
            entries["other moves"] = Line2D(
                [], [], color=color_of("particle"), linestyle="-", linewidth=width, alpha=0.5
            )
        return entries

    def _faint_options(self, ax: Axes) -> Options:
        """Return the `ax.plot` options for a path that is not bold.

        The more crowded the picture is, the paler the path is.
        """
        # Only long steps crowd the picture. A swarm that has converged adds nothing to it.
        step_sizes = np.abs(np.diff(self.lines[:, self.chosen, 0], axis=0))
        long_steps = (step_sizes > 0.03 * self.plane.width(0)).sum()
        alpha = np.clip(6 / np.sqrt(1 + long_steps), 0.07, 0.45)
        if is_3d(ax):
            alpha *= 1.4
        options: Options = {"color": color_of("particle"), "linestyle": "-", "zorder": 2}
        if self.plane.is_line:  # On a curve, the points say more than the lines between them.
            return options | {"linewidth": 0.2 * line_scale(), "alpha": 2 * alpha, "marker": "."}
        return options | {"linewidth": 0.6 * line_scale(), "alpha": alpha}

    def bold_part(self, path: Array) -> Array:
        """Return the first points of `path`, which are the ones to draw bold.

        They cover a distance of about twice the width of the search space. A longer bold line would
        be hard to follow.
        """
        steps = np.diff(self.plane.in_widths(path), axis=0)
        distance_so_far = np.cumsum(np.nan_to_num(np.linalg.norm(steps, axis=1)))
        count = 1 + int(np.searchsorted(distance_so_far, _BOLD_DISTANCE))
        return path[: max(_MIN_BOLD_POINTS, count)]

    def restart_points(self) -> Array:
        """Return where the particles with bold paths were just after each restart."""
        restart_frames = self.points[restart_indices(self.plane.history)]
        axis_count = self.points.shape[2]
        return restart_frames[:, self.bold].reshape(-1, axis_count)

    def notes(self) -> list[str]:
        for index in self.bold:
            path = self.lines[:, index]
            if len(self.bold_part(path)) < len(path):
                return ["Bold paths fade after their first moves."]
        return []


def _chosen_particles(history: History, particles: Sequence[int] | None) -> list[int]:
    everyone = range(len(history[-1].particles))
    chosen = list(everyone if particles is None else np.ravel(particles))
    if not chosen or not set(chosen) <= set(everyone):
        raise ValueError(f"particles takes indices from 0 to {everyone[-1]}, not {particles!r}.")
    return list(dict.fromkeys(int(index) for index in chosen))


def _leader(history: History) -> int | None:
    problem = history.problem
    if isinstance(problem, ParetoProblem):
        return None
    ranks = [problem.rank(state.best_cost, state.best_violation) for state in history[-1].particles]
    return ranks.index(min(ranks))


def _number_iterations(ax: Axes, paths: _Paths) -> list[str]:
    """Write the iteration number beside some points of the first bold path.

    Return a list with a note that explains the numbers, or an empty list if none was written.
    """
    history = paths.plane.history
    labels = LabelPlacer(ax)
    for index in paths.bold:
        for start, end in pairwise(paths.bold_part(paths.lines[:, index])):
            labels.avoid(start, end)
    marked = list(paths.plane.bests(history[-1])[:1])
    for best in marked:
        labels.avoid(best)

    low, high = np.transpose([ax.get_xlim(), ax.get_ylim()])
    first_path = paths.bold_part(paths.points[:, paths.bold[0]])
    notes = []
    for iteration, point in zip(history.iterations, first_path):
        is_in_view = ((low <= point) & (point <= high)).all()
        distances = [np.hypot(*((point - other) / (high - low))) for other in marked]
        is_crowded = any(distance < _MIN_NUMBER_DISTANCE for distance in distances)
        if is_in_view and not is_crowded and len(marked) < _MAX_MARKED_POINTS:
            labels.add(str(iteration), text_color(), point)
            ax.plot(*point, "o", color=text_color(), markersize=3.2 * marker_scale(), zorder=3.9)
            marked.append(point)
            notes = ["Numbers are iterations."]
    return notes


def surface(
    history: History,
    *,
    particles: Sequence[int] | None = None,
    coordinates: Coordinates = None,
    landscape: bool = True,
    zoom: bool = True,
    ax: Axes | None = None,
) -> Any:
    """Draw the objective as a 3-D surface whose height is the cost, with the particles' paths.

    Each point of a path is drawn at the height of its cost. With one variable, the paths are drawn
    in 2-D, over the curve of the objective. For a run with local searches, such as a run of
    `minimize`, the path is that of the best point, as in `trajectories`.

    Args:
        history: The recorded run.
        particles: The indices of the particles to draw. Default: all of them, or the path of the
            best point if the run has local searches or is noisy, or one particle if it has a front.
        coordinates: The two variables to show, by index or name. Default: the first two whose
            bounds are not equal.
        landscape: Whether to draw the surface, or only the paths. Default: True.
        zoom: Whether to show only the region around the path of the best point, if that path is
            small. Default: True.
        ax: The 3-D axes to draw on. Default: a new figure.

    Returns:
        The axes.

    Example:
        >>> from swarmlab import History, functions, plot, presets
        >>> history = History()
        >>> result = presets.tutorial(functions.sphere.problem(), observers=[history]).run(5)
        >>> plot.surface(history).get_zlabel()
        'cost'
    """
    plane = RunPlane(history, coordinates)
    if plane.is_line:
        if is_3d(ax):
            raise ValueError("The surface of one variable is a curve. Give ax a 2-D Axes.")
        return trajectories(history, particles=particles, landscape=landscape, ax=ax)

    if ax is not None and not is_3d(ax):
        raise ValueError("surface needs a 3-D Axes: figure.add_subplot(projection='3d').")
    if zoom and particles is None and plane.shows_best_path:
        plane = zoomed_to_path(plane, landscape)
    ax3d: Any = ax or new_3d_axes(height=1.3, rectangle=(0.02, 0.14, 0.92, 0.8))
    plane.shows_constraints = False
    ax3d.computed_zorder = False  # Or the surface would hide the paths.

    contours = plane.contours(plane.landscape_of_run(history, landscape))
    if contours and np.isfinite(contours.costs).any():
        _draw_surface(ax3d, contours)
    entries, path_notes = _draw_3d_paths(ax3d, plane, particles)
    notes = _label_3d_axes(ax3d, plane)
    elevation = 12 if contours and contours.is_plateau() else 38
    ax3d.view_init(elev=elevation, azim=-58)
    ax3d.set_box_aspect(None, zoom=0.9)

    notes += path_notes
    notes += plane.background_notes(landscape)
    if plane.is_slice and contours:
        notes.append(cost_label("Paths are at their true costs.", plane.maximize))
    notes += _constraint_notes(plane, are_drawn=False)
    finish_figure(ax3d, without_hidden(ax3d, entries), notes)
    return ax3d


def _draw_3d_paths(
    ax: Any, plane: RunPlane, particles: Sequence[int] | None
) -> tuple[LegendEntries, list[str]]:
    """Draw the paths with each point at the height of its cost. Return legend entries and notes."""
    if particles is None and plane.shows_best_path:
        path = BestPath(plane)
        return path.draw(ax) | path.draw_end(ax), path.notes()
    if particles is None and plane.history[-1].front:
        particles = [0]  # More paths would hide the front.
    costs = []
    for frame in plane.history:
        costs.append([first_cost(state.cost) for state in frame.particles])
    paths = _Paths(plane, np.dstack([plane.paths(), drawable(costs)]), particles)
    entries = paths.draw(ax) | _draw_3d_markers(ax, paths)
    return entries, paths.notes() + skipped_iteration_notes(plane.history)


def _draw_surface(ax: Any, contours: Contours) -> None:
    x, y = np.meshgrid(*contours.grid)
    ax.plot_surface(
        x,
        y,
        contours.costs,
        rcount=40,
        ccount=40,
        edgecolor=grey(0.4),
        lw=0.12,
        alpha=0.85,
        zorder=1,
        **contours.color_options(),
    )


def _draw_3d_markers(ax: Any, paths: _Paths) -> LegendEntries:
    """Mark the starts and restarts of the bold paths, and the best point. Return legend entries."""

    def draw(kind: str, points: Any) -> Any:
        x, y, z = np.transpose(points)
        (markers,) = ax.plot(x, y, z, **marker_options(kind))
        return markers

    entries = {"start": draw("start", paths.points[0, paths.bold])}
    restart_points = paths.restart_points()
    if len(restart_points):
        entries["restart"] = draw("restart", restart_points)

    last = paths.plane.history[-1]
    best_points = []
    for best in best_trials(last):
        x, y = paths.plane.project(best.position)
        best_points.append([x, y, drawable(first_cost(best.cost))])
    entries[paths.plane.best_name(last)] = draw(best_marker_kind(last), best_points)
    return entries


def _set_cost_ticks(ax: Any) -> None:
    """Write each cost on the z axis in full.

    matplotlib would write a common factor such as "1e6" only once, on top of the axis label.
    """
    ax.locator_params(axis="z", nbins=4)
    low, high = ax.get_zlim()
    ticks = np.array([tick for tick in ax.get_zticks() if low <= tick <= high])
    extra_characters = 0
    if not 1e-2 <= max(-low, high) < 1e4 or high - low < 1e-3 * max(-low, high):
        in_full = [f"{tick:.12g}" for tick in ticks]
        choices = [in_full, shortest_distinct_texts(np.array(in_full, dtype=float))]
        # A rounded text may be used only if it is still exact.
        exact = [texts for texts in choices if list(map(float, texts)) == list(map(float, in_full))]
        texts = min(exact, key=lambda texts: len("".join(texts)))
        ax.set_zticks(ticks, texts)
        extra_characters = max(0, max(map(len, texts), default=0) - 4)
    ax.zaxis.labelpad = (11 + 4 * extra_characters) * line_scale()
    ax.zaxis.set_tick_params(pad=(5 + 2 * extra_characters) * line_scale())


def _label_3d_axes(ax: Any, plane: RunPlane) -> list[str]:
    """Set the limits, the title, the axis labels and the values along the axes of a 3-D plot.

    If an axis shows numbers in place of words, return notes such as "1 = steel, 2 = wood.".
    """
    ax.set(xlim=plane.limits(0), ylim=plane.limits(1))
    set_labels(ax, plane.title())
    x_name, y_name = [
        variable_label(plane.names[d], plane.problem.kinds[d]) for d in plane.coordinates
    ]
    set_3d_labels(ax, [x_name, y_name, plane.cost_label])
    _set_cost_ticks(ax)

    notes = []
    for axis, d in zip((ax.xaxis, ax.yaxis), plane.coordinates):
        variable = plane.problem.kinds[d]
        set_variable_ticks(axis, variable)
        notes += number_the_choices(axis, variable)  # In 3-D, words would overlap.
    return notes
