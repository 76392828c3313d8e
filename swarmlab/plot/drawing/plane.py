"""Draws the search space as a plane, with one coordinate of the problem along each axis.

A position may have many coordinates, and its point is the (x, y) at which it is drawn. With only
one variable, y is the cost. The landscape is the picture of the cost behind the swarm. Its contours
are lines of equal cost. Legend entries are a dict from each label to its symbol.

A frame is the recorded state of the swarm after one iteration. With several objectives, the Pareto
front takes the place of the global best. It holds the positions found for which no other is better
in one objective and at least as good in all the others.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ...fronts.problem import first_cost
from ...problem import Trial
from ...record.frames import Frame
from ...record.history import History
from ...record.landscape import Landscape
from ...vector import Vector
from ..best_point.gains import is_drawn_as_best_path
from ..common.inputs import checked_history, restart_indices
from ..common.user_values import rounded_position
from ..common.view import Coordinates, View, has_extent
from . import Array, LegendEntries, PlotAxes
from .contours import Contours
from .layout import figure_of, one_axes, set_labels
from .markers import draw_markers
from .scales import drawable
from .ticks import set_variable_ticks, variable_label


class ProblemPlane(View):
    """Draws the axes and the landscape of a problem, and converts positions to points (x, y)."""

    def project(self, vector: Vector) -> Array:
        """Return only those coordinates of `vector` that the picture shows."""
        return np.array([vector[d] for d in self.coordinates])

    def on_page(self, projected: Any) -> Array:
        """Rescale a vector (x, y) so that its length and angle are as they look in the picture.

        This changes the vector only if the two axes have different scales.
        """
        rescaled: Array = np.divide(projected, self.units, dtype=float)
        return rescaled

    def in_widths(self, points: Array) -> Array:
        """Return the points with each coordinate divided by the width of its bounds.

        If the points also hold a cost, the cost is left out.
        """
        widths = [self.width(axis) for axis in range(len(self.coordinates))]
        return np.array(points[..., : len(widths)] / widths, dtype=float)

    def point(self, position: Vector, cost: float) -> Array:
        """Return the point (x, y) where a position is drawn. With one variable, y is the cost."""
        if self.is_line:
            return np.array([position[self.coordinates[0]], drawable(first_cost(cost))])
        return self.project(position)

    def zoom(self, ax: Axes, centre: Array, half_width: float) -> None:
        """Set the limits of the axes so that they show a square region around `centre`."""
        half_sizes = half_width * np.array(self.units)
        left, bottom = centre - half_sizes
        right, top = centre + half_sizes
        ax.set(xlim=(left, right), ylim=(bottom, top), aspect=self.units[0] / self.units[1])
        self.label_axes(ax)

    def label_axes(self, ax: Axes) -> None:
        """Label the axes with the variables' names and values. The limits must be set already."""
        for axis, d in zip((ax.xaxis, ax.yaxis), self.coordinates):
            set_variable_ticks(axis, self.problem.kinds[d])
        labels = [variable_label(self.names[d], self.problem.kinds[d]) for d in self.coordinates]
        set_labels(ax, x=labels[0])
        if not self.is_line:
            set_labels(ax, y=labels[1])

    def contours(self, landscape: Landscape | None) -> Contours | None:
        """Return an object that can draw the landscape, or None if there is nothing to draw."""
        if landscape is None or not has_extent(landscape):
            return None
        return Contours(landscape, self.maximize, self.cost_label)

    def shape(self) -> float | None:
        """Return the height of the picture divided by its width, or None if any shape will do.

        The shape is fixed if the two ranges are similar, because both axes then get the same scale.
        """
        if self.is_line:
            return None
        ratio = self.width(1) / self.width(0)
        return ratio if 0.5 <= ratio <= 2 else None

    def fitting_axes(self, ax: Axes | None, height: float) -> PlotAxes:
        """Return `ax`, or the Axes of a new figure that has the shape of the search space.

        `height` suits a square search space. It is a multiple of the usual height of a figure.
        """
        shape = self.shape() or 1.0
        if ax is not None or shape == 1:
            return one_axes(ax, height)
        if shape < 1:
            return one_axes(None, height - 0.85 * (1 - shape))
        new_axes = one_axes(None, height + 0.25 * (shape - 1))
        figure = figure_of(new_axes)
        figure.set_figwidth(figure.get_figwidth() * (1 - 0.25 * (shape - 1)))
        return new_axes

    def draw_search_space(
        self, ax: Axes, landscape: Landscape | None, colorbar: bool
    ) -> LegendEntries:
        """Fit the axes to the bounds, draw the landscape, and return its legend entries."""
        ax.set_xlim(self.limits(0))
        if self.is_line:
            set_labels(ax, y=self.cost_label)
        else:
            ax.set_ylim(self.limits(1))
            if self.shape() is not None:
                ax.set_aspect("equal")
        self.label_axes(ax)
        contours = self.contours(landscape)
        return contours.draw(ax, colorbar) if contours else {}


class RunPlane(ProblemPlane):
    """Draws the search space of a recorded run, and converts its frames to points (x, y).

    In the landscape, the coordinates that are not shown keep their values at the best position.
    """

    def __init__(self, history: History, coordinates: Coordinates = None) -> None:
        super().__init__(checked_history(history).problem, coordinates)
        self.history = history

    @cached_property
    def shows_best_path(self) -> bool:
        """Whether the figures of this run follow the best point, and not the particles."""
        return is_drawn_as_best_path(self.history)

    def best_name(self, frame: Frame) -> str:
        """Return the legend's name for the best point, which the swarm may not have found."""
        name = best_label(frame)
        return "best point" if self.shows_best_path and name == "swarm best" else name

    def positions(self, frame: Frame) -> Array:
        """Return the point (x, y) of each particle in this frame."""
        return np.array([self.point(state.position, state.cost) for state in frame.particles])

    def personal_bests(self, frame: Frame) -> Array:
        """Return the point (x, y) of each particle's personal best in this frame."""
        points = [self.point(state.best_position, state.best_cost) for state in frame.particles]
        return np.array(points)

    def trials(self, frames: Iterable[Frame]) -> Array:
        """Return the point (x, y) of each trial in these frames.

        A trial is an extra position that was evaluated, for example by a local search.
        """
        points = []
        for frame in frames:
            points += [self.point(trial.position, trial.cost) for trial in frame.trials]
        return np.reshape(points, (-1, 2))

    def bests(self, frame: Frame) -> Array:
        """Return rows of (x, y): one for the global best, or one for each member of the front.

        A position whose cost is not finite is left out.
        """
        points = []
        for best in best_trials(frame):
            if np.isfinite(first_cost(best.cost)):
                position = best.position
                if self.shows_best_path:  # That path has the rounded values of discrete variables.
                    position = rounded_position(self.problem, position)
                points.append(self.point(position, best.cost))
        return np.reshape(points, (-1, 2))

    def force_vectors(self, frame: Frame, name: str) -> Array:
        """Return the force `name` of each particle as a row (x, y), or (0, 0) if it has none.

        A force is one named part of a move, such as the "inertia" term of the velocity equation.
        """
        vectors = np.zeros((len(frame.particles), 2))
        for index, state in enumerate(frame.particles):
            if name in state.forces:
                vectors[index, : len(self.coordinates)] = self.project(state.forces[name])
        return vectors

    def paths(self) -> Array:
        """Return the points of all particles in all frames, as `paths[frame, particle, axis]`."""
        return np.array([self.positions(frame) for frame in self.history])

    def draw_bests(self, ax: Axes, frame: Frame, **changes: Any) -> Line2D:
        """Mark the global best, or the members of the Pareto front.

        `changes` are matplotlib options for the markers. For a front, `markersize` is ignored.
        """
        if frame.front:
            changes.pop("markersize", None)
        return draw_markers(ax, best_marker_kind(frame), self.bests(frame), **changes)

    def draw_background(self, ax: Axes, landscape: bool, colorbar: bool = True) -> LegendEntries:
        """Draw the axes, and the landscape if `landscape` is true. Return the legend entries."""
        return self.draw_search_space(ax, self.landscape_of_run(self.history, landscape), colorbar)

    def background_notes(self, landscape: bool, colorbar: bool = True) -> list[str]:
        """Return the sentences that explain the landscape, to be printed under the figure."""
        return self.landscape_notes(self.landscape_of_run(self.history, landscape), colorbar)


def break_at_restarts(values: Array, history: History) -> Array:
    """Return `values` (a row for each frame) with a row of NaN inserted before each restart.

    A restart puts particles at new positions. matplotlib breaks a line at NaN, so the jump is not
    drawn.
    """
    return np.insert(values, restart_indices(history), np.nan, axis=0)


def best_trials(frame: Frame) -> list[Trial]:
    """Return the members of the Pareto front, or with one objective a list of the global best.

    Each item is a `Trial`, which holds a position and its cost.
    """
    return list(frame.front or [Trial(frame.best_position, frame.best_cost)])


def best_marker_kind(frame: Frame) -> str:
    return "front" if frame.front else "swarm best"


def best_label(frame: Frame) -> str:
    """Return the legend's name for the best point or points: "swarm best" or "front".

    If the best point does not satisfy the constraints, return "least violation".
    """
    return "least violation" if frame.best_violation else best_marker_kind(frame)


def best_summary(frame: Frame) -> str:
    """Return a few words for a title that say what has been found so far, such as "best 0.25"."""
    if not np.isfinite(first_cost(best_trials(frame)[0].cost)):
        return "no finite cost"
    if frame.best_violation:
        return "none feasible"
    if frame.front:
        return f"front of {len(frame.front)}"
    return f"best {frame.best_cost:.4g}"
