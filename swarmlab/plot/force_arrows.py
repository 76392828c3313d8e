"""Why a particle moved, as arrows."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch
from matplotlib.quiver import Quiver

from ..record.explanation import terms
from ..record.frames import Frame, Move
from ..record.history import History
from .common.view import Coordinates
from .common.wording import say
from .drawing.colors import color_of, force_colors, ink
from .drawing.contours import Array
from .drawing.fonts import inert, write
from .drawing.label_placement import Labels
from .drawing.layout import figure_of, finish, one_axes, set_text, several_axes
from .drawing.plane import Plane, mark
from .drawing.scales import count_axis
from .drawing.styles import weight
from .move_selection import clear_iteration, is_of_kind, pick_move

View = Literal["head to tail", "from the particle"]
_TOO_SHORT = 0.015  # of the picture's width


def forces(
    history: History,
    particle: int | None = None,
    iteration: int | None = None,
    *,
    pick: str = "instructive",
    view: View | None = None,
    symbols: bool = False,
    coordinates: Coordinates = None,
    ax: Axes | Sequence[Axes] | None = None,
) -> Axes | Figure:
    """The forces of one move, to scale: from the particle, and head to tail.

    Leave out `particle` or `iteration` to have an "instructive", "exploring" or "converging" move
    picked. With a `view` or a single `ax` it draws one panel and returns its Axes. `symbols` adds
    each force's term of the equation, where the recorded numbers bear one out.
    """
    views: list[View] = ["from the particle", "head to tail"]
    if view is not None and view not in views:
        raise ValueError(f"view must be {views[0]!r} or {views[1]!r}, not {view!r}.")
    if view is not None or isinstance(ax, Axes):
        views = [view or "head to tail"]
    plane = Plane(history, coordinates)
    move = pick_move(history, pick, particle=particle, iteration=iteration, coordinates=coordinates)
    axes = several_axes(ax, len(views), tall=0.9 if plane.is_line else 1.15)
    heading, notes = f"Particle {move.particle}, iteration {move.iteration}", []
    if pick != "instructive" and None in (particle, iteration):
        if is_of_kind(move, pick, plane):
            heading += f" ({pick})"
        else:
            notes.append(f"No {pick} move was found, so this is an ordinary one.")
    notes += [f"{plane.share()}."] * plane.is_partial
    own_title = len(axes) > 1 and ax is None
    for panel, name in zip(axes, views):
        draw = _draw_in_lanes if plane.is_line else _draw_in_plane
        notes += draw(panel, _Drawing(plane, move, symbols), name)
        title = heading if len(axes) == 1 else f"{heading}: {name}"
        set_text(panel, f"Forces {name}" if own_title else title)
    if own_title:
        write(figure_of(axes[0]).suptitle, heading)
    finish(axes, notes=notes if move.forces else ["The particle did not move."])
    return axes[0] if len(axes) == 1 else figure_of(axes[0])


class _Arrow(FancyArrowPatch):
    """Runs exactly from tail to head. A short one gets a small head, so it is not all head."""

    def __init__(self, ax: Axes, name: str, tail: Array, head: Array, color: str) -> None:
        look: dict[str, Any] = {
            "lw": 2 * weight(),
            "zorder": 3,
            "joinstyle": "miter",
            "capstyle": "butt",
        }
        if name == "move":
            look.update(lw=1.1 * weight(), zorder=3.5, linestyle=(0, (4, 2)))
        super().__init__(
            tuple(tail),
            tuple(head),
            arrowstyle="-|>",
            shrinkA=0,
            shrinkB=0,
            color=color,
            gid=name,
            **look,
        )
        self.ends = np.array([tail, head])
        self._to_screen = ax.transData.transform
        ax.add_patch(self)

    def draw(self, renderer: Any) -> None:
        length = np.hypot(
            *np.diff(self._to_screen(self.ends), axis=0)[0]
        ) / renderer.points_to_pixels(1)
        self.set_mutation_scale(max(0.1, min(13 * weight() ** 0.8, 0.9 * length)))
        super().draw(renderer)


class _Drawing:
    """One move, as it lies in the plane."""

    def __init__(self, plane: Plane, move: Move, symbols: bool) -> None:
        self.plane, self.move, self.symbols = plane, move, symbols
        self.origin, self.end = plane.project(move.origin), plane.project(move.position)
        self.colors = force_colors(plane.history)
        self.goals = [(kind, plane.project(goal)) for kind, goal in plane.history._pulls(move)]

    def arrows(self, view: View) -> dict[str, tuple[Array, Array]]:
        tail, ends = self.origin, {}
        for name, force in self.move.forces.items():
            ends[name] = tail, tail + self.plane.project(force)
            tail = ends[name][view == "head to tail"]
        return ends

    def window(self) -> tuple[Array, float]:
        """A centre and half-width for both views. A distant goal must not shrink the arrows."""
        plane, points = self.plane, [self.origin, self.end]
        for view in ("head to tail", "from the particle"):
            points += [head for _, head in self.arrows(view).values()]
        reach = plane.seen(np.ptp(points, axis=0)).max()
        for _, goal in self.goals:
            if np.abs(plane.seen(goal - self.origin)).max() < 2.5 * reach or not reach:
                points.append(goal)
        return _around(plane, points, 0.7)

    def point_name(self, kind: str) -> str:
        letter = {"particle": " x", "personal best": " p", "guide": " g"}.get(kind, "")
        return kind + letter * self.symbols

    def label(self, labels: Labels, name: str, tail: Array, head: Array, value: str = "") -> None:
        term, look = terms(self.move).get(name) if self.symbols else None, dict[str, Any]()
        text = name + value
        if term and term.factor is not None:
            formula = re.sub(r"(\d+)", r"_{\1}", rf"{term.symbol}\,{term.draw}\,{term.direction}")
            text, look = f"{inert(say(text))}\n${formula}$", {"parse_math": True, "said": True}
        labels.add(text, self.colors.get(name, ink()), tail, head, fontweight="bold", **look)


def _around(plane: Plane, points: Any, margin: float) -> tuple[Array, float]:
    low, high = np.min(points, axis=0), np.max(points, axis=0)
    half = margin * plane.seen(high - low).max() or 1.0
    return (low + high) / 2, max(half, 1e-12 * np.abs(plane.seen(high)).max(), 1e-150)


def _note(name: str, move: Move, drawn: Array) -> str:
    force = move.forces[name]
    if not any(force):
        own = name == "cognitive" and move.origin == move.personal_best
        return f"{name} = 0" + (" (it is on its personal best)" if own else "") + "."
    size = float(np.linalg.norm(drawn))
    return f"{name} is too short to see." if size else f"{name} = 0 in these coordinates."


def _draw_in_plane(ax: Axes, drawing: _Drawing, view: View) -> list[str]:
    """Returns its notes."""
    plane, move, origin = drawing.plane, drawing.move, drawing.origin
    (centre, half), labels = drawing.window(), Labels(ax)
    notes = ["Each axis is scaled to its variable's range."] * plane.stretched
    plane.zoom(ax, centre, half)
    for name, (tail, head) in drawing.arrows(view).items():
        if np.linalg.norm(plane.seen(head - tail)) < 2 * _TOO_SHORT * half:
            notes.append(_note(name, move, plane.project(move.forces[name])))
        else:
            _Arrow(ax, name, tail, head, drawing.colors[name])
            drawing.label(labels, name, tail, head)
    if view == "head to tail" and (drawing.end != origin).any():
        _Arrow(ax, "move", origin, drawing.end, ink())
        labels.add("move (the sum)", ink(), origin, drawing.end, fontweight="bold")
    spots = {tuple(origin): [drawing.point_name("particle")]}
    mark(ax, "particle", origin, ms=7, mfc=ink())
    for number, (kind, goal) in enumerate(drawing.goals):
        color, way = color_of("cognitive" if kind == "personal best" else "social"), goal - origin
        name = drawing.point_name(kind)
        if view == "from the particle":
            ax.plot(*np.transpose([origin, goal]), color=color, ls=":", lw=0.8 * weight(), zorder=2)
        if np.abs(plane.seen(goal - centre)).max() < half:
            mark(ax, kind, goal, ms=17 if kind == "guide" else 7)
        else:  # a pointer at the edge
            room = (centre + 0.9 * half * plane.units * np.sign(way) - origin)[way != 0]
            goal, name = origin + (room / way[way != 0]).min() * way, f"to {name}"
            pointer: Any = (3, 0, np.degrees(np.arctan2(*plane.seen(way)[::-1])) - 90)
            mark(ax, kind, goal, marker=pointer, ms=9)
        if number < 4 and name not in spots.setdefault(tuple(goal), []):
            spots[tuple(goal)].append(name)
    for spot, names in spots.items():
        labels.add(",\n".join(names), ink(0.7), spot)
    ax.grid(alpha=0.2)
    return notes


def _draw_in_lanes(ax: Axes, drawing: _Drawing, view: View) -> list[str]:
    """In one dimension the arrows would lie on top of each other, so each gets a lane."""
    ((centre,), half), lanes, labels = drawing.window(), drawing.arrows(view), Labels(ax)
    if view == "head to tail":
        lanes["move"] = drawing.origin, drawing.end
    for lane, (name, ((tail,), (head,))) in enumerate(lanes.items(), 1):
        ends = np.array([tail, lane]), np.array([head, lane])
        if abs(head - tail) >= 2 * _TOO_SHORT * half:
            _Arrow(ax, name, *ends, drawing.colors.get(name, ink()))
        drawing.label(labels, name, *ends, f" = {head - tail:.3g}")
    spots: dict[float, list[str]] = {}
    for kind, (x,) in [("particle", drawing.origin), *drawing.goals]:
        shown, name = (
            float(np.clip(x, centre - 0.95 * half, centre + 0.95 * half)),
            drawing.point_name(kind),
        )
        mark(
            ax,
            kind,
            (shown, 0),
            **({} if shown == x else {"marker": "<>"[bool(x > shown)], "ms": 7}),
        )
        spots.setdefault(shown, []).append(name if shown == x else f"{name} at {x:.3g}")
    for x, names in spots.items():
        ax.axvline(x, color=ink(0.3), ls=":", lw=0.8, zorder=1)
        labels.add(",\n".join(names), ink(0.7), (x, 0))
    ax.set(xlim=(centre - half, centre + half), ylim=(len(drawing.move.forces) + 2, -1), yticks=[])
    drawing.plane.label_axes(ax)
    return []


def swarm_forces(
    history: History,
    iteration: int | None = None,
    *,
    coordinates: Coordinates = None,
    landscape: bool = True,
    ax: Axes | None = None,
) -> Axes:
    """Every particle's forces in one iteration, to scale, each drawn from where it set off."""
    plane = Plane(history, coordinates)
    frame = history[
        clear_iteration(plane) if iteration is None else history.move(0, iteration).iteration
    ]
    ax = one_axes(ax, tall=1.25)
    moves = [history.move(index, frame.iteration) for index in range(len(frame.particles))]
    origins = np.array([plane.project(move.origin) for move in moves])
    if plane.is_line:
        origins, shades = np.column_stack([origins, range(len(moves))]), {}
        set_text(ax, y="particle")
        count_axis(ax.yaxis)
    else:
        shades = plane.background(ax, landscape, colorbar=False)
    points, entries, colors = [origins], {}, force_colors(history)
    for lane, name in enumerate(names := frame._force_names()):
        arrows, tails = force_vectors(plane, frame, name), origins.copy()
        tails[:, 1] += plane.is_line * 0.6 * ((lane + 0.5) / len(names) - 0.5)
        quiver(ax, name, tails, arrows, colors[name])
        points.append(tails + arrows)
        key = Line2D([], [], color=colors[name], lw=2 * weight(), ls="-")
        entries[name if arrows.any() else f"{name} = 0{' here' * plane.is_partial}"] = key
    entries["particle"] = mark(ax, "particle", origins, mfc=ink(), ms=4)
    notes = ["Every particle rested."] * (not names)
    if plane.is_line:
        ax.update_datalim(np.concatenate(points))
        plane.label_axes(ax)
    else:
        pulls = (pull for move in moves for pull in history._pulls(move))
        if guides := [plane.project(goal) for kind, goal in pulls if kind == "guide"]:
            points.append(np.unique(guides, axis=0))
            size = 14 if len(points[-1]) < 4 else 9
            entries["guide"] = mark(ax, "guide", points[-1], mec=ink(), zorder=6, ms=size)
        if frame.trials:
            entries["trial"] = mark(ax, "trial", plane.trials([frame]))
        plane.zoom(ax, *_around(plane, np.concatenate(points), 0.56))
        notes += plane.notes(landscape, colorbar=False)
    set_text(ax, plane.title(f"forces in iteration {frame.iteration}"))
    finish(ax, entries | shades, notes)
    return ax


def force_vectors(plane: Plane, frame: Frame, name: str) -> Array:
    arrows = np.zeros((len(frame.particles), 2))
    for row, state in zip(arrows, frame.particles):
        if name in state.forces:
            row[: len(plane.coordinates)] = plane.project(state.forces[name])
    return arrows


def quiver(ax: Axes, name: str, tails: Array, arrows: Array, color: str) -> Quiver:
    """Many arrows in true data units."""
    units: dict[str, Any] = {"angles": "xy", "scale_units": "xy", "scale": 1, "minlength": 0}
    return ax.quiver(*tails.T, *arrows.T, color=color, width=0.005, zorder=3, gid=name, **units)
