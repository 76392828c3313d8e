"""Draws figures that explain why particles moved, with an arrow for each force.

A force is one named part of a particle's move, such as the inertia, cognitive or social term of the
velocity equation. The forces add up to the move. An arrow starts at its tail and ends at its head.
The arrows have two arrangements: all start at the particle, or each starts at the head of the one
before it ("head to tail").

An attractor is a point that a force pulls towards, such as the personal best p or the guide g. The
guide is the best personal best among the particle's neighbours. A note is a sentence under the
figure.
"""

from __future__ import annotations

import re
from typing import Any, Literal, overload

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..record.attractors import attractors_of
from ..record.explanation import terms
from ..record.frames import Frame, Move
from ..record.history import History
from ..record.packing import force_names
from .common.phrases import phrase
from .common.view import Coordinates
from .common.wording import display_text, label_text
from .drawing import Array, LegendEntries, PlotAxes, SeveralAxes
from .drawing.arrows import Arrow, draw_arrows, force_styles, move_arrow
from .drawing.colors import color_of, grey, text_color
from .drawing.fonts import escape_label, write_text
from .drawing.label_placement import LabelPlacer
from .drawing.layout import axes_or_figure, figure_of, one_axes, set_labels, several_axes
from .drawing.legends import finish_figure
from .drawing.markers import draw_markers
from .drawing.plane import RunPlane
from .drawing.styles import line_scale
from .drawing.ticks import set_whole_number_ticks
from .move_selection import clearest_iteration, is_of_kind, pick_move

Arrangement = Literal["head to tail", "from the particle"]

_ARRANGEMENTS: tuple[Arrangement, ...] = ("from the particle", "head to tail")
_SHORTEST_ARROW = 0.015  # as a share of the width of the picture
_MAX_LABELLED_ATTRACTORS = 4
_SYMBOLS = {"particle": "x", "personal best": "p", "guide": "g"}


@overload
def forces(
    history: History,
    particle: int | None = ...,
    iteration: int | None = ...,
    *,
    pick: str = ...,
    view: None = ...,
    symbols: bool = ...,
    coordinates: Coordinates = ...,
    ax: SeveralAxes | None = ...,
) -> Figure: ...
@overload
def forces(
    history: History,
    particle: int | None = ...,
    iteration: int | None = ...,
    *,
    pick: str = ...,
    view: None = ...,
    symbols: bool = ...,
    coordinates: Coordinates = ...,
    ax: Axes,
) -> PlotAxes: ...
@overload
def forces(
    history: History,
    particle: int | None = ...,
    iteration: int | None = ...,
    *,
    pick: str = ...,
    view: Arrangement,
    symbols: bool = ...,
    coordinates: Coordinates = ...,
    ax: Axes | SeveralAxes | None = ...,
) -> PlotAxes: ...
def forces(
    history: History,
    particle: int | None = None,
    iteration: int | None = None,
    *,
    pick: str = "instructive",
    view: Arrangement | None = None,
    symbols: bool = False,
    coordinates: Coordinates = None,
    ax: Axes | SeveralAxes | None = None,
) -> Axes | Figure:
    """Draw an arrow for each force of one move of one particle, at the scale of the axes.

    In the left panel every arrow starts at the particle. In the right panel the arrows are placed
    head to tail, which shows that they add up to the move.

    Args:
        history: The recorded run.
        particle: The index of the particle. Default: one with a clear move is picked.
        iteration: The iteration of the move. Default: one with a clear move is picked.
        pick: The kind of move to pick: "instructive" (all forces are easy to see), "exploring"
            (the social force is small) or "converging" (the social force is larger than the
            others together). Default: "instructive".
        view: "from the particle" or "head to tail", to draw only that panel. Default: both
            panels, or "head to tail" if `ax` is a single Axes.
        symbols: Whether to add each force's term of the velocity equation, where the recorded
            numbers agree with that term. Default: False.
        coordinates: The two variables to show, by index or name. Default: the first two whose
            bounds are not equal.
        ax: The axes to draw on, one for each panel. Default: a new figure.

    Returns:
        The axes if there is one panel, and the figure if there are several.

    Example:
        >>> from swarmlab import History, functions, plot, presets
        >>> history = History()
        >>> result = presets.tutorial(functions.sphere.problem(), observers=[history]).run(5)
        >>> figure = plot.forces(history, particle=2, iteration=3)
        >>> [ax.get_title() for ax in figure.axes]
        ['Forces from the particle', 'Forces head to tail']
    """
    arrangements = _chosen_arrangements(view, ax)
    plane = RunPlane(history, coordinates)
    move = pick_move(history, pick, particle=particle, iteration=iteration, coordinates=coordinates)
    axes = several_axes(ax, len(arrangements), row_height=0.9 if plane.is_line else 1.15)

    heading = f"Particle {move.particle}, iteration {move.iteration}"
    notes = []
    was_picked = particle is None or iteration is None
    if was_picked and pick != "instructive":
        if is_of_kind(move, pick, plane):
            heading += f" ({pick})"
        else:
            notes.append(f"No {pick} move was found, so this is an ordinary one.")
    if plane.is_slice:
        notes.append(f"{plane.slice_text()}.")

    diagram_type = _LineDiagram if plane.is_line else _PlaneDiagram
    for panel, arrangement in zip(axes, arrangements):
        diagram = diagram_type(panel, plane, move, symbols)
        notes += diagram.draw(arrangement)
        if len(axes) == 1:
            set_labels(panel, heading)
        elif ax is None:
            set_labels(panel, f"Forces {arrangement}")
        else:  # The title of the user's own figure must be left alone.
            set_labels(panel, f"{heading}: {arrangement}")
    if len(axes) > 1 and ax is None:
        write_text(figure_of(axes[0]).suptitle, heading)

    if not move.forces:
        notes = ["The particle did not move."]
    finish_figure(axes, notes=notes)
    return axes_or_figure(axes)


def _chosen_arrangements(view: Arrangement | None, ax: object) -> tuple[Arrangement, ...]:
    if view is None:
        return ("head to tail",) if isinstance(ax, Axes) else _ARRANGEMENTS
    if view not in _ARRANGEMENTS:
        raise ValueError(f"view must be 'from the particle' or 'head to tail', not {view!r}.")
    return (view,)


class _Diagram:
    """Holds the data and methods that the 1-D and the 2-D diagram of a move both need."""

    def __init__(self, ax: Axes, plane: RunPlane, move: Move, symbols: bool) -> None:
        self.ax = ax
        self.plane = plane
        self.move = move
        self.symbols = symbols
        self.origin = plane.project(move.origin)
        self.destination = plane.project(move.position)
        self.styles = force_styles(plane.history)
        attractors = attractors_of(plane.history, move)
        self.attractors = [(kind, plane.project(point)) for kind, point in attractors]
        self.centre, self.half_width = self._window()
        self.shortest_arrow = 2 * _SHORTEST_ARROW * self.half_width
        self.labels = LabelPlacer(ax)

    def arrow_ends(self, arrangement: Arrangement) -> dict[str, tuple[Array, Array]]:
        """Return a dict from the name of each force to the tail and the head of its arrow."""
        ends = {}
        tail = self.origin
        for name, force in self.move.forces.items():
            head = tail + self.plane.project(force)
            ends[name] = (tail, head)
            if arrangement == "head to tail":
                tail = head
        return ends

    def _window(self) -> tuple[Array, float]:
        """Return the centre and half the width of the square region that the diagram shows.

        The region holds the arrows in both arrangements, and the attractors that are nearby.
        """
        points = [self.origin, self.destination]
        for arrangement in _ARRANGEMENTS:
            points += [head for _, head in self.arrow_ends(arrangement).values()]
        size = self.plane.on_page(np.ptp(points, axis=0)).max()
        # A distant attractor is left out, because the arrows would become too small.
        for _, point in self.attractors:
            distance = np.abs(self.plane.on_page(point - self.origin)).max()
            if distance < 2.5 * size or size == 0:
                points.append(point)
        return _square_around(self.plane, points, 0.7)

    def point_label(self, kind: str) -> str:
        if self.symbols and kind in _SYMBOLS:
            return f"{kind} {_SYMBOLS[kind]}"
        return kind

    def label_arrow(self, name: str, tail: Array, head: Array, suffix: str = "") -> None:
        """Label an arrow with the name of its force.

        If `self.symbols` is true and the force's formula is known, add it, such as c1 r1 (p - x).
        """
        text = name + suffix
        color = self.styles[name].color if name in self.styles else text_color()
        term = terms(self.move).get(name) if self.symbols else None
        if term is None or term.factor is None:
            self.labels.add(text, color, tail, head, fontweight="bold")
            return
        formula = rf"{term.symbol}\,{term.draw}\,{term.direction}"
        formula = re.sub(r"(\d+)", r"_{\1}", formula)  # The 1 of c1 becomes a subscript.
        text = f"{escape_label(display_text(text))}\n${formula}$"
        self.labels.add_prepared(text, color, tail, head, fontweight="bold", parse_math=True)


class _PlaneDiagram(_Diagram):
    """Draws the forces of one move as arrows in a plane."""

    def draw(self, arrangement: Arrangement) -> list[str]:
        """Draw the arrows, the particle and its attractors. Return the notes for the figure."""
        notes = []
        if self.plane.is_stretched:
            notes.append("Each axis is scaled to its variable's range.")
        self.plane.zoom(self.ax, self.centre, self.half_width)

        for name, (tail, head) in self.arrow_ends(arrangement).items():
            if np.linalg.norm(self.plane.on_page(head - tail)) < self.shortest_arrow:
                notes.append(self._missing_arrow_note(name))
            else:
                self.ax.add_patch(Arrow(name, tail, head, self.styles[name]))
                self.label_arrow(name, tail, head)
        has_moved = (self.destination != self.origin).any()
        if arrangement == "head to tail" and has_moved:
            color = text_color()
            self.ax.add_patch(move_arrow(self.origin, self.destination))
            self.labels.add(
                "move (the sum)", color, self.origin, self.destination, fontweight="bold"
            )

        self._draw_points(dotted_lines=arrangement == "from the particle")
        self.ax.grid(alpha=0.2)
        return notes

    def _missing_arrow_note(self, name: str) -> str:
        force = self.move.forces[name]
        if np.linalg.norm(self.plane.project(force)):
            return phrase("{} is too short to see.", name)
        if any(force):
            return phrase("{} = 0 in these coordinates.", name)
        if name == "cognitive" and self.move.origin == self.move.personal_best:
            return phrase("{} = 0 (it is on its personal best).", name)
        return phrase("{} = 0.", name)

    def _draw_points(self, dotted_lines: bool) -> None:
        """Mark the particle and its attractors. Points at the same place share one label."""
        draw_markers(self.ax, "particle", self.origin, markersize=7, markerfacecolor=text_color())
        labels_at = {tuple(self.origin): [self.point_label("particle")]}
        for index, (kind, point) in enumerate(self.attractors):
            if dotted_lines:
                self._draw_dotted_line(kind, point)
            label = self.point_label(kind)
            is_in_view = np.abs(self.plane.on_page(point - self.centre)).max() < self.half_width
            if is_in_view:
                draw_markers(self.ax, kind, point, markersize=17 if kind == "guide" else 7)
            else:
                point = self._draw_pointer(kind, point)
                label = f"to {label}"
            if index < _MAX_LABELLED_ATTRACTORS:
                labels_here = labels_at.setdefault(tuple(point), [])
                if label not in labels_here:
                    labels_here.append(label)
        for position, labels_here in labels_at.items():
            self.labels.add(",\n".join(labels_here), grey(0.7), position)

    def _draw_dotted_line(self, kind: str, attractor: Array) -> None:
        color = color_of("cognitive" if kind == "personal best" else "social")
        x, y = np.transpose([self.origin, attractor])
        self.ax.plot(x, y, color=color, linestyle=":", linewidth=0.8 * line_scale(), zorder=2)

    def _draw_pointer(self, kind: str, attractor: Array) -> Array:
        """Draw a triangle that points to an attractor outside the picture. Return where it is."""
        direction = attractor - self.origin
        # Go from the particle towards the attractor, until either coordinate is near the edge.
        half_sizes = 0.9 * self.half_width * np.array(self.plane.units)
        corner = self.centre + half_sizes * np.sign(direction)
        changing = direction != 0
        fraction = ((corner - self.origin)[changing] / direction[changing]).min()
        position: Array = self.origin + fraction * direction

        dx, dy = self.plane.on_page(direction)
        triangle = (3, 0, np.degrees(np.arctan2(dy, dx)) - 90)  # corners, style and rotation
        draw_markers(self.ax, kind, position, marker=triangle, markersize=9)
        return position


class _LineDiagram(_Diagram):
    """Draws the forces of one move along one variable, with a separate row for each arrow."""

    def draw(self, arrangement: Arrangement) -> list[str]:
        """Draw the arrows, the particle and its attractors, and return an empty list of notes.

        No notes are needed, because each label gives the value of its force.
        """
        ends = self.arrow_ends(arrangement)
        if arrangement == "head to tail":
            ends["move"] = (self.origin, self.destination)
        for row, (name, (start, end)) in enumerate(ends.items(), 1):
            tail = np.array([start[0], row])
            head = np.array([end[0], row])
            value = end[0] - start[0]
            if abs(value) >= self.shortest_arrow:
                style = self.styles.get(name)
                arrow = Arrow(name, tail, head, style) if style else move_arrow(tail, head)
                self.ax.add_patch(arrow)
            self.label_arrow(name, tail, head, suffix=f" = {value:.3g}")
        self._draw_points()

        centre = self.centre[0]
        self.ax.set_xlim(centre - self.half_width, centre + self.half_width)
        self.ax.set_ylim(len(self.move.forces) + 2, -1)
        self.ax.set_yticks([])
        self.plane.label_axes(self.ax)
        return []

    def _draw_points(self) -> None:
        """Mark the particle and its attractors in the top row.

        An attractor outside the picture is shown as a triangle at the edge that points towards it.
        """
        left = self.centre[0] - 0.95 * self.half_width
        right = self.centre[0] + 0.95 * self.half_width
        labels_at: dict[float, list[str]] = {}
        for kind, (x,) in [("particle", self.origin), *self.attractors]:
            label = self.point_label(kind)
            shown_x = float(np.clip(x, left, right))
            if shown_x == x:
                draw_markers(self.ax, kind, (x, 0))
            else:
                pointer = ">" if x > shown_x else "<"
                draw_markers(self.ax, kind, (shown_x, 0), marker=pointer, markersize=7)
                label = f"{label} at {x:.3g}"
            labels_at.setdefault(shown_x, []).append(label)
        for x, labels_here in labels_at.items():
            self.ax.axvline(x, color=grey(0.3), linestyle=":", linewidth=0.8, zorder=1)
            self.labels.add(",\n".join(labels_here), grey(0.7), (x, 0))


def _square_around(plane: RunPlane, points: Any, scale: float) -> tuple[Array, float]:
    """Return the centre and half the width of a square around the points.

    With a `scale` of 0.5 the points just fit, and a larger `scale` leaves a margin.
    """
    low = np.min(points, axis=0)
    high = np.max(points, axis=0)
    half_width = scale * plane.on_page(high - low).max() or 1.0
    # In a narrower square, floating-point numbers could not tell the two edges apart.
    narrowest = max(1e-12 * np.abs(plane.on_page(high)).max(), 1e-150)
    return (low + high) / 2, max(half_width, narrowest)


def swarm_forces(
    history: History,
    iteration: int | None = None,
    *,
    coordinates: Coordinates = None,
    landscape: bool = True,
    ax: Axes | None = None,
) -> PlotAxes:
    """Draw an arrow for each force on each particle in one iteration, at the scale of the axes.

    The arrows start where the particles were before they moved.

    Args:
        history: The recorded run.
        iteration: The iteration to show. Default: an early one in which the arrows are clear.
        coordinates: The two variables to show, by index or name. Default: the first two whose
            bounds are not equal.
        landscape: Whether to draw the contours of the objective. Default: True.
        ax: The axes to draw on. Default: a new figure.

    Returns:
        The axes.

    Example:
        >>> from swarmlab import History, functions, plot, presets
        >>> history = History()
        >>> result = presets.tutorial(functions.sphere.problem(), observers=[history]).run(5)
        >>> ax = plot.swarm_forces(history, 4)
        >>> ax.get_title()
        'sphere: forces in iteration 4'
    """
    plane = RunPlane(history, coordinates)
    if iteration is None:
        iteration = clearest_iteration(plane)
    first_move = history.move(0, iteration)  # This raises an error if the iteration has no moves.
    frame = history[first_move.iteration]
    moves = [history.move(index, frame.iteration) for index in range(len(frame.particles))]
    origins = np.array([plane.project(move.origin) for move in moves])

    ax = one_axes(ax, height=1.25)
    if plane.is_line:  # Each particle has its own row.
        origins = np.column_stack([origins, range(len(moves))])
        background_entries = {}
        set_labels(ax, y="particle")
        set_whole_number_ticks(ax.yaxis)
    else:
        background_entries = plane.draw_background(ax, landscape, colorbar=False)

    entries, heads = _draw_all_forces(ax, plane, frame, origins)
    notes = [] if entries else ["No particle moved."]
    entries["particle"] = draw_markers(
        ax, "particle", origins, markerfacecolor=text_color(), markersize=4
    )
    points_in_view = [origins, *heads]
    if plane.is_line:
        ax.update_datalim(np.concatenate(points_in_view))
        ax.autoscale_view()
        plane.label_axes(ax)
    else:
        guides = _distinct_guides(plane, moves)
        if len(guides):
            size = 14 if len(guides) < 4 else 9
            entries["guide"] = draw_markers(
                ax, "guide", guides, markeredgecolor=text_color(), markersize=size, zorder=6
            )
            points_in_view.append(guides)
        if frame.trials:
            entries["trial"] = draw_markers(ax, "trial", plane.trials([frame]))
        centre, half_width = _square_around(plane, np.concatenate(points_in_view), 0.56)
        plane.zoom(ax, centre, half_width)
        notes += plane.background_notes(landscape, colorbar=False)

    set_labels(ax, plane.title(f"forces in iteration {frame.iteration}"))
    finish_figure(ax, entries | background_entries, notes)
    return ax


def _draw_all_forces(
    ax: Axes, plane: RunPlane, frame: Frame, origins: Array
) -> tuple[LegendEntries, list[Array]]:
    """Draw an arrow for each force on each particle, in the iteration that `frame` recorded.

    Return a dict from legend label to symbol, and for each force the points where its arrows end.
    """
    styles = force_styles(plane.history)
    names = force_names([frame])
    entries: LegendEntries = {}
    heads = []
    for index, name in enumerate(names):
        vectors = plane.force_vectors(frame, name)
        tails = origins.copy()
        if plane.is_line:  # The forces are spread over the height of the particle's row.
            tails[:, 1] += 0.6 * ((index + 0.5) / len(names) - 0.5)
        draw_arrows(ax, name, tails, vectors, styles[name])
        heads.append(tails + vectors)

        label = label_text(name)
        if not vectors.any():
            label = phrase("{} = 0 here", label) if plane.is_slice else f"{label} = 0"
        entries[label] = styles[name].legend_symbol()
    return entries, heads


def _distinct_guides(plane: RunPlane, moves: list[Move]) -> Array:
    """Return the point (x, y) of each guide that pulled a particle in these moves, once each."""
    guides = []
    for move in moves:
        attractors = attractors_of(plane.history, move)
        guides += [plane.project(point) for kind, point in attractors if kind == "guide"]
    return np.unique(np.reshape(guides, (-1, 2)), axis=0)
