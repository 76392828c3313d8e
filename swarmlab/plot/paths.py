"""Where the particles went."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.transforms import IdentityTransform

from ..problem import Trial
from ..problem.pareto import first_cost
from ..record.history import History
from .common.inputs import restarts, thinning
from .common.view import Coordinates
from .common.wording import cost_label, say
from .drawing.colors import color_of, ink, visible
from .drawing.contours import Array
from .drawing.fonts import typeset
from .drawing.label_placement import Labels
from .drawing.layout import figure_of, finish, new_figure, one_axes, set_text, several_axes
from .drawing.plane import Plane, best_label, best_text, look_of, mark
from .drawing.scales import drawable
from .drawing.styles import weight


def trajectories(
    history: History,
    *,
    particles: Sequence[int] | None = None,
    coordinates: Coordinates = None,
    landscape: bool = True,
    ax: Axes | None = None,
) -> Axes:
    """The paths of all the particles, or of some, over the contours of the landscape.

    Up to three stand out at first, with arrows for their direction. Numbers are iterations.
    """
    plane = Plane(history, coordinates)
    chosen, ax = _particles(history, particles), one_axes(ax, tall=1.1 if plane.is_line else 1.25)
    shades, paths = plane.background(ax, landscape), plane.paths()
    flights = plane.flights(paths)
    entries, bold = _draw_paths(ax, plane, flights, chosen)
    entries["start"] = mark(ax, "start", paths[0, chosen], ms=5 if len(chosen) < 10 else 3)
    if scatterings := restarts(history):
        entries["restart"] = mark(ax, "restart", paths[scatterings][:, bold])
    if len(trials := plane.trials(history)):
        faint = np.clip(12 / np.sqrt(len(trials)), 0.15, 0.7)
        entries["trial"] = mark(ax, "trial", trials, alpha=faint, zorder=2.5, ms=3.5)
    bests = plane.personal_bests(history[-1])[chosen]
    entries["personal best"] = mark(ax, "personal best", bests)
    entries[best_label(history[-1])] = plane.mark_bests(
        ax, history[-1], clip_on=False, in_layout=False
    )
    opening = paths[: _opening(plane, paths[:, bold[0]]), bold[0]]
    labels = Labels(ax)
    for path in flights[:, bold].swapaxes(0, 1):
        for start, end in pairwise(path[: _opening(plane, path)]):
            labels.avoid(start, end)
    numbered = _number(ax, labels, opening, history.iterations, plane.bests(history[-1])[:1])
    set_text(ax, plane.title(f"{history[-1].iteration} iterations"))
    notes = [
        *["Numbers are iterations."] * numbered,
        *_fading(plane, bold),
        *plane.notes(landscape),
        *thinning(history),
    ]
    finish(ax, entries | shades, notes)
    return ax


def _draw_paths(
    ax: Any, plane: Plane, paths: Array, chosen: list[int]
) -> tuple[dict[str, Any], list[int]]:
    """Returns the legend entries, and the particles whose paths stand out."""
    last, rank, leader = plane.history[-1].particles, plane.problem.rank, None
    if not plane.problem._several:
        leader = min(
            range(len(last)), key=lambda i: rank(last[i].best_cost, last[i].best_violation)
        )
    bold = sorted(chosen, key=lambda i: i != leader)[:3]
    colors = dict(zip(bold, (ink(), visible("#C77C00"), visible("#1B8AC4"))))
    # Only the long steps crowd the picture: a swarm at rest adds nothing to it.
    steps = np.abs(np.diff(paths[:, chosen, 0], axis=0)) > 0.03 * np.ptp(plane.limits(0))
    crowding = np.clip(6 / np.sqrt(1 + steps.sum()), 0.07, 0.45) * (1.4 if ax.name == "3d" else 1)
    faint: dict[str, Any] = {"color": color_of("particle"), "ls": "-", "lw": 0.6 * weight()}
    look = {**faint, "alpha": crowding, "zorder": 2}
    if plane.is_line:  # a chord across the curve says less than a path across a plane
        look |= {"lw": 0.2 * weight(), "marker": ".", "alpha": 2 * crowding}
    entries: dict[str, Any] = {}
    for index in chosen:
        own = {"color": colors[index], "alpha": 0.5} if len(chosen) < 4 else {}
        ax.plot(*paths[:, index].T, gid=f"path {index}", **look | own)
    for place, index in enumerate(bold):
        strong = {**faint, "color": colors[index], "lw": 1.2 * weight(), "zorder": 3.2 - place / 9}
        (line,) = ax.plot(*paths[: _opening(plane, paths[:, index]), index].T, **strong)
        entries["leader's path" if index == leader else f"particle {index}"] = line
        _Arrowheads.follow(line)
    return entries | {"other paths": Line2D([], [], **faint, alpha=0.5)} if len(
        chosen
    ) > 3 else entries, bold


def _in_widths(plane: Plane, points: Array) -> Array:
    """The points' coordinates, without any cost, in widths of the box."""
    widths = [np.ptp(plane.limits(axis)) for axis in range(len(plane.coordinates))]
    return np.array(points[..., : len(widths)] / widths, dtype=float)


def _opening(plane: Plane, path: Array) -> int:
    """How many points of a path can stand out before it turns into a tangle."""
    steps = np.linalg.norm(np.diff(_in_widths(plane, path), axis=0), axis=1)
    return max(4, 1 + int(np.searchsorted(np.cumsum(np.nan_to_num(steps)), 2.2)))


def _fading(plane: Plane, bold: list[int]) -> list[str]:
    paths = plane.flights(plane.paths())
    cut = any(_opening(plane, paths[:, index]) < len(paths) for index in bold)
    return ["Bold paths fade after their first moves."] * cut


class _Arrowheads(Line2D):
    """Heads on the longer steps of a path. Placed at each draw, they work in 3-D too."""

    @classmethod
    def follow(cls, path: Line2D) -> None:
        heads = cls([], [], color=path.get_color(), lw=path.get_linewidth(), ls="-")
        heads.set(zorder=path.get_zorder() + 0.01, transform=IdentityTransform(), in_layout=False)
        vars(heads)["_path_drawn"] = path
        assert path.axes is not None
        path.axes.add_artist(heads)

    def draw(self, renderer: Any) -> None:
        path, size = vars(self)["_path_drawn"], renderer.points_to_pixels(4.5 * weight() ** 0.8)
        points = path.get_transform().transform(path.get_xydata())
        steps = np.diff(points, axis=0)
        lengths = np.hypot(*steps.T)
        long = np.flatnonzero(lengths > 4 * size)[:12]
        tips, ahead = points[long] + 0.55 * steps[long], size * steps[long] / lengths[long, None]
        aside = 0.5 * ahead[:, ::-1] * (1, -1)
        barbs = np.stack([tips - ahead + aside, tips, tips - ahead - aside, np.nan * tips], axis=1)
        self.set_data(*barbs.reshape(-1, 2).T)
        super().draw(renderer)
        self.stale = False


def _number(ax: Axes, labels: Labels, path: Array, iterations: list[int], bests: Array) -> bool:
    """Write the iteration at the first few points of a path that lie well apart."""
    low, high = np.transpose([ax.get_xlim(), ax.get_ylim()])
    taken = list(bests)
    for best in bests:
        labels.avoid(best)
    for iteration, point in zip(iterations, path):
        apart = not any(np.hypot(*(point - other) / (high - low)) < 0.13 for other in taken)
        if apart and len(taken) < 6 and ((low <= point) & (point <= high)).all():
            labels.add(str(iteration), ink(), point)
            ax.plot(*point, "o", color=ink(), ms=3.2 * weight() ** 0.8, zorder=3.9)
            taken.append(point)
    return len(taken) > len(bests)


def snapshots(
    history: History,
    iterations: Sequence[int] | None = None,
    *,
    coordinates: Coordinates = None,
    landscape: bool = True,
    ax: Sequence[Axes] | None = None,
) -> Figure:
    """A strip of moments: by default four, closer together early on, when most happens."""
    plane = Plane(history, coordinates)
    if iterations is None:
        places = _moments(plane, 4 if ax is None else np.size(ax))  # type: ignore[arg-type]
        places = np.array(sorted(set(places))) if ax is None else places
        iterations = [history.iterations[place] for place in places]
    frames = [history[iteration] for iteration in iterations]
    axes, entries, keys = several_axes(ax, len(frames), tall=0.8), {}, []
    for place, (panel, frame) in enumerate(zip(axes, frames)):
        shades = plane.background(panel, landscape, colorbar=False)
        if len(axes) > 1 and any(label.get_rotation() for label in panel.get_xticklabels()):
            keys += plane.number_choices(panel.xaxis, plane.coordinates[0])
        inside = all(plane.problem.contains(state.position) for state in frame.particles)
        whole = {"clip_on": not inside, "in_layout": False}  # or a wall would cut them in half
        entries["particle"] = mark(panel, "particle", plane.positions(frame), ms=4.5, **whole)
        stars = " or ".join(dict.fromkeys(map(best_label, reversed(frames))))
        entries[stars] = plane.mark_bests(panel, frame, ms=10, **whole)
        if frame.trials:
            entries["trial"] = mark(panel, "trial", plane.trials([frame]))
        event = " (restart)" * ("restart" in frame._force_names())
        set_text(panel, f"iteration {frame.iteration}{event}\n{best_text(frame)}")
        if place and _row(panel) == _row(axes[place - 1]):
            panel.set_ylabel("")
            panel.tick_params(labelleft=False)
            panel.yaxis.offsetText.set_visible(False)
    limits = [panel.get_ylim() for panel in axes]  # with one variable, the costs set them
    for panel in axes:
        panel.set_ylim(np.min(limits), np.max(limits))
    finish(axes, entries | shades, keys + plane.notes(landscape, colorbar=False))
    return figure_of(axes[0])


def _moments(plane: Plane, count: int) -> Any:
    """Places in the history. Only the last comes after the swarm has shrunk to a dot."""
    spreads = np.ptp(_in_widths(plane, plane.paths()), axis=1).max(axis=1)
    last, seen = len(spreads) - 1, np.flatnonzero(spreads > 0.03).max(initial=0)
    places = np.ceil(np.linspace(0, 1, count) ** 2.5 * min(last, max(count**2, 1.5 * seen)))
    return np.append(places[:-1], last * (count > 1)).astype(int)


def _row(ax: Axes) -> float:
    return round(float(ax.get_position(original=True).y1), 6)


def surface(
    history: History,
    *,
    particles: Sequence[int] | None = None,
    coordinates: Coordinates = None,
    landscape: bool = True,
    ax: Any = None,
) -> Any:
    """The landscape in 3-D, with each path at the height of its recorded costs."""
    plane = Plane(history, coordinates)
    if plane.is_line:  # the surface of one variable is a curve
        if ax is not None and ax.name == "3d":
            raise ValueError("The surface of one variable is a curve: give it a plain Axes.")
        return trajectories(history, particles=particles, landscape=landscape, ax=ax)
    chosen = _particles(history, particles)
    if ax is None:
        figure = new_figure(tall=1.3)
        figure.set_layout_engine("none")  # before matplotlib 3.11 it misplaces words in 3-D
        ax = figure.add_axes((0.02, 0.14, 0.92, 0.8), projection="3d")
    elif ax.name != "3d":
        raise ValueError("surface needs a 3-D Axes: figure.add_subplot(projection='3d').")
    ax.computed_zorder = False  # or the surface would hide the paths
    if (ground := plane.ground(landscape)) and np.isfinite(ground.costs).any():
        look = {"edgecolor": ink(0.4), "lw": 0.12, "alpha": 0.85, **ground.colors()}
        grid = np.meshgrid(*ground.lines)
        ax.plot_surface(*grid, ground.costs, rcount=40, ccount=40, zorder=1, **look)
    heights = drawable([[first_cost(p.cost) for p in frame.particles] for frame in history])
    paths = np.dstack([plane.paths(), heights])
    entries, bold = _draw_paths(ax, plane, plane.flights(paths), chosen)
    (entries["start"],) = ax.plot(*paths[0, bold].T, **look_of("start"))
    if scatterings := restarts(history):
        landings = paths[scatterings][:, bold].reshape(-1, 3)
        (entries["restart"],) = ax.plot(*landings.T, **look_of("restart"))
    last = history[-1]
    bests = last.front or [Trial(last.best_position, last.best_cost)]
    spots = np.transpose(
        [[*plane.project(t.position), drawable(first_cost(t.cost))] for t in bests]
    )
    (entries[best_label(last)],) = ax.plot(
        *spots, **look_of("front" if last.front else "swarm best")
    )
    ax.set(xlim=plane.limits(0), ylim=plane.limits(1))
    set_text(ax, plane.title())
    names = [
        *(plane.names[d] for d in plane.coordinates),
        cost_label(plane.cost_name, plane.maximize),
    ]
    for axis, name in zip((ax.xaxis, ax.yaxis, ax.zaxis), names):
        axis.set_label_text(said := say(name, 24, 3), **typeset(said))
        axis.labelpad = (5 + 7 * said.count("\n")) * weight()
        axis.set_pane_color((ink(), 0.04))
    ax.zaxis.set_rotate_label(False)
    ax.zaxis.label.set_rotation(90)
    ax.zaxis.labelpad = 11 * weight()
    ax.locator_params(axis="z", nbins=4)
    ax.tick_params(pad=1, labelsize="small")
    ax.zaxis.set_tick_params(pad=5 * weight())
    ax.ticklabel_format(axis="z", scilimits=(-3, 4))
    keys = []
    for axis, d in zip((ax.xaxis, ax.yaxis), plane.coordinates):
        plane.tick(axis, d)
        keys += plane.number_choices(axis, d)  # words would collide in 3-D
    ax.view_init(elev=12 if ground and ground.is_plateau else 38, azim=-58)
    ax.set_box_aspect(None, zoom=0.9)
    off = ["Paths are at their true costs."] * bool(plane.is_partial and ground)
    if plane.problem.constraints or plane.problem.equalities:
        off.append("The constraints are not drawn.")
    notes = [*keys, *_fading(plane, bold), *plane.notes(landscape), *off, *thinning(history)]
    finish(ax, entries, notes)
    return ax


def _particles(history: History, particles: Sequence[int] | None) -> list[int]:
    everyone = range(len(history[-1].particles))
    chosen = list(everyone if particles is None else np.ravel(particles))
    if not chosen or not set(chosen) <= set(everyone):
        raise ValueError(f"particles takes indices from 0 to {everyone[-1]}, not {particles!r}.")
    return list(dict.fromkeys(map(int, chosen)))
