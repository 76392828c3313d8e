"""The layers from which pictures of the search space are built."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from ...problem import Choice, Integer, Log, Problem, Trial
from ...problem.encoding import plain_value
from ...problem.pareto import first_cost
from ...record.frames import Frame
from ...record.history import History
from ...record.landscape import Landscape, landscape_of
from ...vector import Vector
from ..common.inputs import recorded, restarts
from ..common.view import Coordinates, View, with_extent
from ..common.wording import cost_label
from .colors import color_of, ink, paper
from .contours import Array, Terrain
from .layout import letters, set_text, set_ticks
from .scales import drawable
from .styles import weight


def look_of(kind: str, **changes: Any) -> dict[str, Any]:
    marker, size, face, edge, height = {
        "particle": ("o", 5, color_of("particle"), paper(), 5),
        "trial": ("+", 4.5, "none", color_of("trial"), 3.5),
        "start": ("s", 5, paper(), ink(), 4),
        "restart": ("^", 5, paper(), ink(), 4),
        "personal best": ("D", 4.5, color_of("cognitive"), paper(), 4.5),
        "neighbour's best": ("D", 4.5, color_of("social"), paper(), 4.4),
        "guide": ("*", 14, color_of("social"), paper(), 4.4),
        "front": ("o", 4.5, color_of("gold"), "#222222", 4.8),
        "swarm best": ("*", 14, color_of("gold"), "#222222", 6),
    }[kind]
    look = {"marker": marker, "ms": size, "mfc": face, "mec": edge, "zorder": height, "gid": kind}
    look |= {"ls": "none", "mew": 0.7 * weight(), **changes}
    return {**look, "ms": look["ms"] * weight() ** 0.8}


def mark(ax: Axes, kind: str, points: Any, **changes: Any) -> Line2D:
    return ax.plot(*np.reshape(points, (-1, 2)).T, **look_of(kind, **changes))[0]


class Slice(View):
    """A view as matplotlib draws it."""

    def __init__(self, problem: Problem, coordinates: Coordinates = None) -> None:
        super().__init__(problem, coordinates)
        self.units = np.array(self.shape)

    def project(self, vector: Vector) -> Array:
        return np.array([vector[d] for d in self.coordinates])

    def seen(self, vector: Any) -> Array:
        """A projected vector, in units that are equally long on the page."""
        return np.array(vector / self.units, dtype=float)

    def point(self, position: Vector, cost: float) -> Array:
        if self.is_line:
            return np.array([position[self.coordinates[0]], drawable(first_cost(cost))])
        return self.project(position)

    def zoom(self, ax: Axes, centre: Array, half: float) -> None:
        """A square view, on equal axes unless the plane is `stretched`."""
        low, high = centre - half * self.units, centre + half * self.units
        ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect=self.units[0] / self.units[1])
        self.label_axes(ax)

    def label_axes(self, ax: Axes) -> None:
        """Name the axes, and tick them with the user's own values. Set their limits first."""
        for axis, d in zip((ax.xaxis, ax.yaxis), self.coordinates):
            self.tick(axis, d)
        across, up = self.names[self.coordinates[0]], self.names[self.coordinates[-1]]
        set_text(ax, x=across, y="" if self.is_line else up)

    def tick(self, axis: Any, d: int) -> None:
        variable, (low, high) = self.problem.kinds[d], sorted(axis.get_view_interval())
        if isinstance(variable, Choice):
            places = [i for i in range(len(variable.values)) if low <= i <= high]
            places = places[:: 1 + len(places) // 9]
            if places:
                set_ticks(axis, places, (plain_value(variable.values[i]) for i in places))
        elif isinstance(variable, Log):  # the coordinate is the exponent
            axis.set_major_locator(MaxNLocator(4, integer=True))
            axis.set_major_formatter(lambda power, _: _power_of_ten(power, axis))
        elif isinstance(variable, Integer):
            axis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 5, 10]))
        else:
            across, size = axis.axis_name == "x", max(-low, high)
            digits = 4 + np.clip(max(np.log10(size or 1) - 1, -np.log10(high - low or 1)), 0, 4)
            count = int(np.clip(letters(axis.axes) // (digits + 2), 2, 5)) if across else 5
            # Where two axes meet, their end labels would touch.
            corner = "upper" if axis.axes.name == "3d" else "lower" if low <= -100 else None
            prune: Any = corner if across else None
            steps = [1, 2, 2.5, 5, 10]
            axis.set_major_locator(
                MaxNLocator(count, steps=steps, min_n_ticks=min(3, count), prune=prune)
            )
            axis.get_major_formatter().set_powerlimits((-3, 5))

    def number_choices(self, axis: Any, d: int) -> list[str]:
        """Tick a `Choice` with numbers, where its words have no room. Returns the key to them."""
        if not isinstance(variable := self.problem.kinds[d], Choice):
            return []
        places = [round(place) for place in axis.get_ticklocs()]
        upright = {"rotation": 0, "ha": "center", "rotation_mode": "default"}
        axis.set_ticks(places, [str(place + 1) for place in places], **upright)
        return [", ".join(f"{n + 1} = {plain_value(variable.values[n])}" for n in places) + "."]

    def terrain(self, landscape: Landscape | None) -> Terrain | None:
        ground = with_extent(landscape)
        return Terrain(ground, self.maximize, self.cost_name) if ground else None

    def draw(self, ax: Axes, terrain: Terrain | None, colorbar: bool) -> dict[str, Any]:
        """Draw the box and the landscape. Returns their legend entries."""
        ax.set_xlim(self.limits(0))
        if self.is_line:
            set_text(ax, y=cost_label(self.cost_name, self.maximize))
        else:
            ax.set_ylim(self.limits(1))
            if 0.5 <= np.ptp(self.limits(0)) / np.ptp(self.limits(1)) <= 2:
                ax.set_aspect("equal")
        self.label_axes(ax)
        return terrain.draw(ax, colorbar) if terrain else {}


class Plane(Slice):
    """A slice of a run, through its best point."""

    def __init__(self, history: History, coordinates: Coordinates = None) -> None:
        super().__init__(recorded(history).problem, coordinates)
        self.history = history

    def positions(self, frame: Frame) -> Array:
        return np.array([self.point(p.position, p.cost) for p in frame.particles])

    def personal_bests(self, frame: Frame) -> Array:
        return np.array([self.point(p.best_position, p.best_cost) for p in frame.particles])

    def trials(self, frames: Iterable[Frame]) -> Array:
        points = [self.point(t.position, t.cost) for frame in frames for t in frame.trials]
        return np.reshape(points, (-1, 2))

    def bests(self, frame: Frame) -> Array:
        """The swarm's best, if it has one, or else all its front."""
        found = frame.front or [Trial(frame.best_position, frame.best_cost)]
        points = [self.point(t.position, t.cost) for t in found if np.isfinite(first_cost(t.cost))]
        return np.reshape(points, (-1, 2))

    def mark_bests(self, ax: Axes, frame: Frame, **changes: Any) -> Line2D:
        if frame.front:
            changes.pop("ms", None)
        return mark(ax, "front" if frame.front else "swarm best", self.bests(frame), **changes)

    def paths(self) -> Array:
        """Indexed by frame, particle and axis."""
        return np.array([self.positions(frame) for frame in self.history])

    def flights(self, paths: Array) -> Array:
        """The paths with a gap before each restart, since that is a jump and no flight."""
        return np.insert(paths, restarts(self.history), np.nan, axis=0)

    def ground(self, wanted: bool) -> Terrain | None:
        return self.terrain(landscape_of(self.history, self.coordinates) if wanted else None)

    def background(self, ax: Axes, landscape: bool, colorbar: bool = True) -> dict[str, Any]:
        return self.draw(ax, self.ground(landscape), colorbar)

    def notes(self, landscape: bool, colorbar: bool = True) -> list[str]:
        ground = with_extent(landscape_of(self.history, self.coordinates)) if landscape else None
        return self.remarks(ground, colorbar)


def best_label(frame: Frame) -> str:
    return "least violation" if frame.best_violation else "front" if frame.front else "swarm best"


def best_text(frame: Frame) -> str:
    if not np.isfinite(first_cost(frame.front[0].cost if frame.front else frame.best_cost)):
        return "no finite cost"
    if frame.front and not frame.best_violation:
        return f"front of {len(frame.front)}"
    return "none feasible" if frame.best_violation else f"best {frame.best_cost:.4g}"


def _power_of_ten(power: float, axis: Any) -> str:
    step = np.ptp(axis.get_view_interval()) or 1.0
    if power == round(power) and step > 1.5:
        return f"$10^{{{round(power)}}}$"
    return f"{10 ** min(power, 308):.{int(np.clip(2 - np.log10(step), 2, 15))}g}"
