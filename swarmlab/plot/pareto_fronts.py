"""Several objectives: a front among its costs."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.ticker import MaxNLocator

from ..problem.front import Front
from ..record.history import History
from .common.inputs import recorded
from .common.wording import cost_label, say
from .drawing.colors import color_of, ink, paper, series
from .drawing.contours import Array, distinct_labels
from .drawing.fonts import typeset
from .drawing.layout import (
    add_colorbar,
    finish,
    letters,
    new_figure,
    one_axes,
    set_text,
    set_ticks,
)
from .drawing.scales import drawable
from .drawing.styles import weight

Fronts = Front | History | Mapping[str, Front | History]


def pareto(
    source: Fronts,
    iteration: int = -1,
    *,
    objectives: Sequence[int | str] | None = None,
    true_front: Any = None,
    ax: Any = None,
) -> Any:
    """A front, a history's front at an `iteration`, or a dict of either, among the objectives.

    Two objectives are drawn in the plane, three in space, and more as parallel coordinates, as
    are three on a flat `ax`. `objectives` picks some, by index or name. A test problem's true front
    is drawn too: give `true_front` rows of costs for any other, or False for none.
    """
    given = source if isinstance(source, Mapping) and source else {"front": source}
    fronts = {str(label): front_in(each, iteration) for label, each in given.items()}
    view = CostSpace(list(fronts.values()), objectives, true_front, ax)
    entries = dict(view.entries)
    for number, (label, front) in enumerate(fronts.items()):
        name = label + " (infeasible)" * (not front.feasible)
        entries[name] = view.add(front, number if len(fronts) > 1 else None)
    first = next(iter(fronts.values()))
    counts = {front.evaluations for front in fronts.values()}
    subject = f"front after {counts.pop():,} evaluations" if len(counts) == 1 else ""
    name = first._name if len({front._name for front in fronts.values()}) == 1 else ""
    set_text(view.ax, ": ".join(filter(None, [name, subject])))
    notes = [f"{label}: no finite costs." for label, front in fronts.items() if not front.costs]
    finish(view.ax, entries if list(entries) != ["front"] else {}, view.notes + notes)
    return view.ax


def front_in(source: Any, iteration: int = -1) -> Front:
    if isinstance(source, Front):
        return source
    if not isinstance(source, History):
        raise TypeError(
            "This draws the Front that pareto returns, or the History of such a run, not a "
            f"{type(source).__name__}."
        )
    return recorded(source).front(iteration)


class CostSpace:
    """Axes that have room for all these fronts, with the true front on them."""

    def __init__(
        self, fronts: list[Front], objectives: Sequence[int | str] | None, true: Any, ax: Any
    ) -> None:
        first, self.notes = max(fronts, key=len), list[str]()
        count = len(first.objectives)
        names = {front.objectives for front in fronts if front._is_named}
        if len(names) > 1 or any(f.costs and f.maximize != first.maximize for f in fronts):
            raise ValueError(
                "These fronts have different objectives. Give them the same names, order and "
                "senses, or draw each by itself."
            )
        self.columns = _chosen(first.objectives, objectives)
        self.names = [first.objectives[i] for i in self.columns]
        self.maximize = [first.maximize[i] for i in self.columns]
        if len(self.columns) < count:
            self.notes.append(f"{len(self.columns)} of {count} objectives are shown.")
        if true is None or true is True or true is False:
            known: Any = first._true_front if true is not False else ()
        else:
            known = first._rows("true_front", true)
        truth = self.table(known)
        points = np.concatenate([truth, *(self.table(front.costs) for front in fronts)])
        points = points if len(points) else np.array([[0.0], [1.0]]).repeat(len(self.columns), 1)
        self.low, self.high = points.min(axis=0), points.max(axis=0)
        solid = len(self.columns) == 3 and (ax is None or ax.name == "3d")
        if ax is not None and getattr(ax, "name", "") == "3d" and not solid:
            raise ValueError("A 3-D Axes needs three objectives: give a plain one.")
        self.kind = "space" if solid else "plane" if len(self.columns) == 2 else "lines"
        self.ax: Any = ax if solid else one_axes(ax, tall=1.1)
        {"plane": self._plane, "space": self._space, "lines": self._lines}[self.kind]()
        self.entries = {"true front": self._truth(truth)} if len(truth) else {}

    def table(self, costs: Sequence[Sequence[float]]) -> Array:
        rows = drawable([[row[i] for i in self.columns] for row in costs])
        rows = rows.reshape(-1, len(self.columns))
        if not np.isfinite(rows).all():
            self.notes.append("Costs past 1e200 are left out.")
        return rows[np.isfinite(rows).all(axis=1)]  # type: ignore[no-any-return]

    def add(self, front: Front, number: int | None = None) -> Any:
        """Draw a front: the only one, or that with this `number` among several."""
        color = color_of("particle") if number is None else series(number)["color"]
        if self.kind != "lines":
            marker = "os^Dv"[(number or 0) % 5]
            look = {"ms": 4.5 * weight() ** 0.8, "mec": paper(), "mew": 0.4 * weight()}
            empty: list[list[float]] = [[] for _ in self.columns]
            (artist,) = self.ax.plot(*empty, marker, color=color, zorder=3, gid="front", **look)
            if number:  # hollow, so that those before it show through
                artist.set(mfc="none", mec=color, mew=0.8 * weight())
        else:
            artist = LineCollection([], linewidths=0.9 * weight(), alpha=0.6, gid="front")
            self.ax.add_collection(artist, autolim=False)
            if number is None and front.feasible:
                shades = mpl.colormaps["viridis"](np.linspace(0, 0.85, 64))
                artist.set(cmap=mpl.colors.ListedColormap(shades), clim=(self.low[0], self.high[0]))
                add_colorbar(self.ax, artist, self.names[0])
                artist.set_array([])
            else:
                artist.set_color(color)
        self.show(artist, front)
        return artist

    def show(self, artist: Any, front: Front) -> None:
        points = self.table(front.costs)
        if self.kind == "lines":
            artist.set_segments(self._polylines(points))
            if artist.get_array() is not None:
                artist.set_array(points[:, 0])
        elif self.kind == "space":
            artist.set_data_3d(
                *points[(points <= self.high).all(1) & (points >= self.low).all(1)].T
            )
        else:
            artist.set_data(*points.T)

    def _labels(self) -> list[str]:
        return list(map(cost_label, self.names, self.maximize))

    def _limits(self, axis: int) -> tuple[float, float]:
        low, high = self.low[axis], self.high[axis]
        margin = 0.05 * (high - low if high - low > 1e-12 * abs(high) else abs(high) or 1.0)
        return low - margin, high + margin

    def _plane(self) -> None:
        used = self.ax.has_data()
        self.ax.update_datalim(np.transpose([self._limits(0), self._limits(1)]))
        self.ax.margins(*(self.ax.margins() if used else (0, 0)))
        self.ax.autoscale_view()
        self.ax.grid(alpha=0.25)
        self.ax.locator_params(axis="x", nbins=max(3, min(8, letters(self.ax) // 8)))
        set_text(self.ax, "", *self._labels())

    def _space(self) -> None:
        if self.ax is None:
            figure = new_figure(tall=1.25)
            figure.set_layout_engine("none")  # before matplotlib 3.11 it misplaces words in 3-D
            self.ax = figure.add_axes((0.06, 0.12, 0.9, 0.8), projection="3d")
        ax = self.ax
        ax.set(xlim=self._limits(0), ylim=self._limits(1), zlim=self._limits(2))
        for axis, label in zip((ax.xaxis, ax.yaxis, ax.zaxis), self._labels()):
            axis.set_label_text(said := say(label, 24, 3), **typeset(said))
            axis.labelpad = (5 + 7 * said.count("\n")) * weight()
            axis.set_pane_color((ink(), 0.04))
            axis.set_major_locator(MaxNLocator(4, prune="upper"))
            axis.get_major_formatter().set_powerlimits((-3, 4))
        ax.zaxis.set_rotate_label(False)
        ax.zaxis.label.set_rotation(90)
        ax.tick_params(pad=1, labelsize="small")
        # A front faces its worst corner, so look from there.
        x, y, z = (-1 if highest else 1 for highest in self.maximize)
        ax.view_init(elev=28 if z > 0 else 18, azim=np.degrees(np.arctan2(y * z, x * z)) - 8)
        ax.set_box_aspect(None, zoom=0.9)
        ax.computed_zorder = False

    def _lines(self) -> None:
        ax: Axes = self.ax
        count = len(self.columns)
        ax.set(xlim=(-0.5, count - 0.5), ylim=(-0.1, 1.1), yticks=[])
        ax.vlines(range(count), 0, 1, color=ink(), lw=0.8 * weight(), zorder=3)
        ax.spines[:].set_visible(False)
        set_ticks(ax.xaxis, range(count), self._labels())
        if letters(ax, size=0.7) < 7 * count:
            set_ticks(ax.yaxis, [0, 1], ["lowest", "highest"])
            return
        for place, ends in enumerate(zip(self.low, self.high)):
            close = np.ptp(ends) < 0.2 * max(np.abs(ends))
            texts = distinct_labels(np.array(ends)) if close else [f"{end:.3g}" for end in ends]
            for height, side, text in zip((-0.015, 1.015), ("top", "bottom"), texts):
                ax.text(place, height, text, ha="center", va=side, fontsize="x-small")

    def _polylines(self, points: Array) -> list[Array]:
        span = self.high - self.low
        heights = np.where(span > 0, (points - self.low) / np.where(span > 0, span, 1), 0.5)
        return [np.column_stack([range(len(row)), row]) for row in heights]

    def _truth(self, points: Array) -> Any:
        look: dict[str, Any] = {"color": ink(0.5), "zorder": 2, "gid": "true front"}
        if self.kind == "lines":
            lines = self._polylines(points[:: 1 + len(points) // 200])
            return self.ax.add_collection(LineCollection(lines, lw=0.3, alpha=0.5, **look), False)
        order = points[np.argsort(points[:, 0])]
        steps = np.diff(order / np.where(self.high > self.low, self.high - self.low, 1), axis=0)
        if self.kind == "space" or len(points) < 200 or len(set(np.sign(steps[:, 1])) - {0}) > 1:
            return self.ax.plot(*points.T, ".", ms=3.5 * weight(), mew=0, **look)[0]
        gaps = 1 + np.flatnonzero(np.hypot(*steps.T) > 0.04)  # a front may be in pieces
        pieces = np.insert(order, gaps, np.nan, axis=0)
        return self.ax.plot(*pieces.T, ls="-", lw=weight(), **look)[0]


def _chosen(names: Sequence[str], wanted: Sequence[int | str] | None) -> list[int]:
    places: dict[Any, int] = {key: i for i, name in enumerate(names) for key in (i, name)}
    chosen = [
        places.get(each, -1)
        for each in (names if wanted is None else np.ravel(np.array(wanted, dtype=object)))
    ]
    if -1 in chosen or not 2 <= len(set(chosen)) == len(chosen):
        raise ValueError(f"objectives takes two or more of {list(names)}, not {wanted!r}.")
    return chosen
