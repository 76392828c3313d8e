"""The plane of two coordinates, on which the pictures of the search space are drawn."""

from __future__ import annotations

from collections.abc import Iterable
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
from ..common.inputs import checked_history, restart_indices
from ..common.view import Coordinates, View, has_extent
from ..common.wording import cost_label
from . import Array, LegendEntries
from .contours import Contours
from .layout import set_labels
from .markers import draw_markers
from .scales import drawable
from .ticks import set_variable_ticks


class ProblemPlane(View):
    """Draws the axes and the landscape of a problem, and finds where a point lies on them."""

    def project(self, vector: Vector) -> Array:
        """The coordinates of a vector that are shown."""
        return np.array([vector[d] for d in self.coordinates])

    def on_page(self, projected: Any) -> Array:
        """Rescale a projected vector so that its length and angle are those seen on the page."""
        rescaled: Array = np.divide(projected, self.units, dtype=float)
        return rescaled

    def in_widths(self, points: Array) -> Array:
        """Divide the coordinates of points by the widths of the bounds. A cost is left out."""
        widths = [self.width(axis) for axis in range(len(self.coordinates))]
        return np.array(points[..., : len(widths)] / widths, dtype=float)

    def point(self, position: Vector, cost: float) -> Array:
        """Where a position is drawn. With one variable, the cost is the height."""
        if self.is_line:
            return np.array([position[self.coordinates[0]], drawable(first_cost(cost))])
        return self.project(position)

    def zoom(self, ax: Axes, centre: Array, half_width: float) -> None:
        """Show a region around `centre` that is square on the page."""
        half_sizes = half_width * np.array(self.units)
        left, bottom = centre - half_sizes
        right, top = centre + half_sizes
        ax.set(xlim=(left, right), ylim=(bottom, top), aspect=self.units[0] / self.units[1])
        self.label_axes(ax)

    def label_axes(self, ax: Axes) -> None:
        """Label the axes with the names and values of the variables. Set their limits first."""
        for axis, d in zip((ax.xaxis, ax.yaxis), self.coordinates):
            set_variable_ticks(axis, self.problem.kinds[d])
        set_labels(ax, x=self.names[self.coordinates[0]])
        if not self.is_line:
            set_labels(ax, y=self.names[self.coordinates[1]])

    def contours(self, landscape: Landscape | None) -> Contours | None:
        """The contours of a landscape, or None if there is nothing to draw."""
        if landscape is None or not has_extent(landscape):
            return None
        return Contours(landscape, self.maximize, self.cost_name)

    def draw_search_space(
        self, ax: Axes, landscape: Landscape | None, colorbar: bool
    ) -> LegendEntries:
        """Fit the axes to the bounds, draw the landscape, and return its legend entries."""
        ax.set_xlim(self.limits(0))
        if self.is_line:
            set_labels(ax, y=cost_label(self.cost_name, self.maximize))
        else:
            ax.set_ylim(self.limits(1))
            if 0.5 <= self.width(0) / self.width(1) <= 2:
                ax.set_aspect("equal")
        self.label_axes(ax)
        contours = self.contours(landscape)
        return contours.draw(ax, colorbar) if contours else {}


class RunPlane(ProblemPlane):
    """The plane of a recorded run. Its landscape is the slice through the best point."""

    def __init__(self, history: History, coordinates: Coordinates = None) -> None:
        super().__init__(checked_history(history).problem, coordinates)
        self.history = history

    def positions(self, frame: Frame) -> Array:
        """The point of each particle."""
        return np.array([self.point(state.position, state.cost) for state in frame.particles])

    def personal_bests(self, frame: Frame) -> Array:
        """The point of each particle's personal best."""
        points = [self.point(state.best_position, state.best_cost) for state in frame.particles]
        return np.array(points)

    def trials(self, frames: Iterable[Frame]) -> Array:
        """The points that were evaluated besides the particles, for example by a local search."""
        points = []
        for frame in frames:
            points += [self.point(trial.position, trial.cost) for trial in frame.trials]
        return np.reshape(points, (-1, 2))

    def bests(self, frame: Frame) -> Array:
        """The point of the global best, or with several objectives those of the Pareto front."""
        points = []
        for best in best_trials(frame):
            if np.isfinite(first_cost(best.cost)):
                points.append(self.point(best.position, best.cost))
        return np.reshape(points, (-1, 2))

    def force_vectors(self, frame: Frame, name: str) -> Array:
        """One force of each particle, as rows of (x, y). It is zero where the force did not act."""
        vectors = np.zeros((len(frame.particles), 2))
        for index, state in enumerate(frame.particles):
            if name in state.forces:
                vectors[index, : len(self.coordinates)] = self.project(state.forces[name])
        return vectors

    def paths(self) -> Array:
        """The points of all the particles in all the frames, as `paths[frame, particle, axis]`."""
        return np.array([self.positions(frame) for frame in self.history])

    def draw_bests(self, ax: Axes, frame: Frame, **changes: Any) -> Line2D:
        """Mark the global best, or the Pareto front. The markers of a front keep their size."""
        if frame.front:
            changes.pop("markersize", None)
        return draw_markers(ax, best_marker_kind(frame), self.bests(frame), **changes)

    def draw_background(self, ax: Axes, landscape: bool, colorbar: bool = True) -> LegendEntries:
        """Draw the axes, with the landscape if it is wanted, and return its legend entries."""
        return self.draw_search_space(ax, self.landscape_of_run(self.history, landscape), colorbar)

    def background_notes(self, landscape: bool, colorbar: bool = True) -> list[str]:
        """The notes that go with `draw_background`."""
        return self.landscape_notes(self.landscape_of_run(self.history, landscape), colorbar)


def break_at_restarts(values: Array, history: History) -> Array:
    """Insert a row of NaN before each restart, so that no line is drawn along that jump."""
    return np.insert(values, restart_indices(history), np.nan, axis=0)


def best_trials(frame: Frame) -> list[Trial]:
    """The members of the Pareto front, or with one objective only the global best."""
    return list(frame.front or [Trial(frame.best_position, frame.best_cost)])


def best_marker_kind(frame: Frame) -> str:
    return "front" if frame.front else "swarm best"


def best_label(frame: Frame) -> str:
    """What the legend calls the best point or points of a frame."""
    return "least violation" if frame.best_violation else best_marker_kind(frame)


def best_summary(frame: Frame) -> str:
    """A few words for a title on what has been found so far, such as "best 0.25"."""
    if not np.isfinite(first_cost(best_trials(frame)[0].cost)):
        return "no finite cost"
    if frame.best_violation:
        return "none feasible"
    if frame.front:
        return f"front of {len(frame.front)}"
    return f"best {frame.best_cost:.4g}"
