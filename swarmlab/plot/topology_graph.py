"""Draws a topology as a graph, with a circle for each particle and lines between them.

A topology says which particles share their personal bests. If particle B can see the personal best
of particle A, then A informs B, and A is an informant of B. A link is the line that shows this.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise
from math import isqrt
from typing import NamedTuple

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch

from ..core import Optimizer, Topology
from ..problem import Problem
from ..record.frames import Frame
from ..record.history import History
from .common.inputs import checked_history
from .drawing import Array, LegendEntries, Options, PlotAxes
from .drawing.colors import background_color, color_of, grey
from .drawing.layout import CHARACTER_WIDTH, characters_across, characters_up, one_axes, set_labels
from .drawing.legends import finish_figure
from .drawing.styles import line_scale, marker_scale

_SMALLEST_NUMBERED_NODE = 7.5  # in points


class _Link(NamedTuple):
    """Says that the particle `receiver` can see the personal best of the particle `informant`."""

    informant: int
    receiver: int


def topology(
    source: History | Topology,
    iteration: int = -1,
    *,
    particles: int = 12,
    highlight: int | None = 0,
    ax: Axes | None = None,
) -> PlotAxes:
    """Draw which particles inform which, as a graph.

    A plain line joins two particles that inform each other. If the information flows only one way,
    an arrow points to the particle that receives it.

    Args:
        source: A recorded run, or a topology such as `Ring()`.
        iteration: For a recorded run, the iteration to show. Default: -1, the last.
        particles: For a topology, the number of particles. Default: 12.
        highlight: The index of the particle whose incoming links are coloured, or None for no
            colour. Default: 0.
        ax: The axes to draw on. Default: a new figure.

    Returns:
        The axes.
    """
    if isinstance(source, Topology):
        informants = _informants_in_new_swarm(source, particles)
        title = type(source).__name__
    else:
        frame = _frame_with_informants(source, iteration)
        informants = [state.informants for state in frame.particles]
        title = f"{_class_name(source.settings['topology'])}, iteration {frame.iteration}"

    ax = one_axes(ax)
    graph = _Graph(ax, informants, prefer_grid=title.startswith("VonNeumann"))
    graph.draw_links(highlight)
    graph.draw_nodes()
    set_labels(ax, title)

    entries: LegendEntries = {}
    if any(link.receiver == highlight for link in graph.links):
        symbol = Line2D([], [], color=color_of("social"), linestyle="-")
        entries[f"informs particle {highlight}"] = symbol
    notes = []
    if graph.is_grid:
        notes.append("Dashed links wrap round.")
    if not graph.links:
        notes.append("No particle has a neighbour.")
    finish_figure(ax, entries, notes)
    return ax


def _informants_in_new_swarm(topology: Topology, particles: int) -> list[Sequence[int]]:
    """Return the indices of each particle's informants under this topology.

    A topology needs a swarm to work on, so a simple swarm is created first.
    """
    problem = Problem(lambda x: 0.0, [(0, 1), (0, 1)])
    optimizer = Optimizer(problem, particles=particles, seed=0)
    optimizer.step()
    return [list(topology.neighbours(i, optimizer.swarm)) for i in range(particles)]


def _frame_with_informants(history: History, iteration: int) -> Frame:
    frame = checked_history(history)[iteration]
    if "topology" not in history.settings:
        raise ValueError(
            "This run was recorded by hand, so its topology is not known. Give a topology "
            "instead, such as Ring()."
        )
    if frame.front:
        raise ValueError(
            "With several objectives, guides come from the archive and not from neighbours, so "
            "there is no topology to draw."
        )
    if iteration == -1:
        # The evaluations may have run out before every particle had moved in the last iteration.
        for candidate in reversed(list(history)):
            if all(state.informants for state in candidate.particles):
                return candidate
    return frame


def _class_name(description: str) -> str:
    """Return the name of the class in a text: "Ring(k=1)" gives "Ring".

    A text such as "<module.MyTopology object>" gives "MyTopology".
    """
    dotted_name = re.split(r"\(| object", description)[0]
    return dotted_name.split(".")[-1]


class _Graph:
    """Chooses where each particle's circle goes, and draws the circles and the links."""

    def __init__(self, ax: Axes, informants: list[Sequence[int]], prefer_grid: bool) -> None:
        self.ax = ax
        self.links: set[_Link] = set()
        for receiver, own in enumerate(informants):
            self.links.update(_Link(int(other), receiver) for other in own if other != receiver)

        count = len(informants)
        rows = max(n for n in range(1, isqrt(count) + 1) if count % n == 0)
        self.is_grid = prefer_grid and rows > 1
        has_hub = count > 3 and len(self.links) > 3 and all(0 in link for link in self.links)
        if self.is_grid:
            self.points = _grid_points(rows, count // rows)
        elif has_hub:
            self.points = np.vstack([[0.0, 0.0], _circle_points(count - 1)])
        else:
            self.points = _circle_points(count)

        distances = [np.hypot(*(first - second)) for first, second in pairwise(self.points)]
        self.spacing = min(distances, default=1.0)
        characters = min(characters_across(ax), characters_up(ax))
        size_in_points = CHARACTER_WIDTH * mpl.rcParams["font.size"] * characters
        self.node_size = min(17 * marker_scale(), 0.33 * self.spacing * size_in_points)

    def draw_links(self, highlight: int | None) -> None:
        for informant, receiver in sorted(self.links):
            is_mutual = _Link(receiver, informant) in self.links
            if is_mutual and informant > receiver:  # It has been drawn from the other end.
                continue
            is_highlighted = receiver == highlight or (is_mutual and informant == highlight)
            start = self.points[informant]
            end = self.points[receiver]
            patch = FancyArrowPatch(
                start,
                end,
                arrowstyle="-" if is_mutual else "-|>",
                shrinkA=self.node_size / 2,
                shrinkB=self.node_size / 2,
                mutation_scale=9 * line_scale(),
                gid=f"{informant} {'with' if is_mutual else 'to'} {receiver}",
                in_layout=False,
                **self._link_options(is_highlighted, length=np.hypot(*(start - end))),
            )
            self.ax.add_artist(patch)

    def _link_options(self, is_highlighted: bool, length: float) -> Options:
        """Return the matplotlib options for a link, such as its colour and width.

        The more links there are, the thinner each link is.
        """
        options: Options
        if is_highlighted:
            width = 1.6 if len(self.links) < 300 else 0.9
            options = {"color": color_of("social"), "linewidth": width * line_scale(), "zorder": 2}
        else:
            width = min(0.9, 100 / len(self.links) + 0.05)
            options = {"color": grey(0.45), "linewidth": width * line_scale(), "zorder": 1}
        if self.is_grid and length > 1.5 * self.spacing:  # It joins opposite edges of the grid.
            options["connectionstyle"] = f"arc3,rad={0.85 * self.spacing / length}"
            options["linestyle"] = "--"
        return options

    def draw_nodes(self) -> None:
        """Draw a circle for each particle, and set the axis limits so that all circles fit."""
        self.ax.plot(
            self.points[:, 0],
            self.points[:, 1],
            "o",
            markersize=self.node_size,
            markerfacecolor=background_color(),
            markeredgecolor=color_of("particle"),
            markeredgewidth=min(1, self.node_size / 12),
            zorder=3,
        )
        if self.node_size > _SMALLEST_NUMBERED_NODE:
            size = 0.58 * self.node_size
            for index, (x, y) in enumerate(self.points):
                self.ax.text(x, y, str(index), ha="center", va="center_baseline", fontsize=size)

        margin = 0.14
        if self.is_grid:  # The curved links need room too.
            margin = max(margin, 0.55 * self.spacing)
        left, bottom = self.points.min(axis=0) - margin
        right, top = self.points.max(axis=0) + margin
        self.ax.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")
        self.ax.set_axis_off()


def _grid_points(rows: int, columns: int) -> Array:
    """Return the points (x, y) of a grid between -1 and 1, row by row from the top left."""
    row, column = np.divmod(np.arange(rows * columns), columns)
    points = np.column_stack([column - column.mean(), row.mean() - row])
    return np.array(points / np.abs(points).max())


def _circle_points(count: int) -> Array:
    """Return `count` evenly spaced points on a circle of radius 1, clockwise from the top."""
    angles = np.pi / 2 - 2 * np.pi * np.arange(count) / count
    return np.column_stack([np.cos(angles), np.sin(angles)])
