"""Makes an animation of a recorded run.

A panel is one drawing area (a matplotlib Axes), which shows one run. A force is one named part of a
particle's move, such as the inertia term of the velocity equation. With several objectives, the
Pareto front holds the points found for which no other is better in one objective and at least as
good in all the others.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from contextvars import copy_context

import numpy as np
from attrs import evolve
from matplotlib.animation import FuncAnimation
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from ..checks import check_whole
from ..files import FilePath
from ..fronts import ParetoProblem
from ..fronts.front import Front
from ..record.frames import Frame
from ..record.history import History
from .best_so_far import DrawFunction, animate_best
from .common.inputs import Histories, histories_by_label, restart_indices, skipped_iteration_notes
from .common.view import Coordinates
from .common.wording import display_text
from .drawing import LegendEntries, SeveralAxes
from .drawing.animation_writer import Panel, RunAnimation, close_figure, writer_name_for
from .drawing.arrows import ArrowStyle, draw_arrows, force_styles
from .drawing.colors import color_of
from .drawing.fonts import font_options
from .drawing.layout import characters_across, several_axes
from .drawing.legends import finish_figure
from .drawing.markers import draw_markers
from .drawing.objective_space import objective_space
from .drawing.plane import RunPlane, best_summary
from .drawing.styles import line_scale

_USUAL_MAX_FRAMES = 200
_USUAL_MAX_FRAMES_WITH_DRAW = 40


def animate(
    history: Histories,
    path: FilePath | None = None,
    *,
    draw: DrawFunction | None = None,
    trail: int = 3,
    forces: bool = False,
    front: bool = False,
    fps: float = 8,
    max_frames: int = _USUAL_MAX_FRAMES,
    coordinates: Coordinates = None,
    landscape: bool = True,
    ax: Axes | SeveralAxes | None = None,
) -> FuncAnimation:
    """Animate a run, or several runs side by side.

    The animation shows the swarm. With `draw`, it shows your own picture of the best solution so
    far instead, beside the convergence curve.

    Args:
        history: The recorded run, or a list or dict of runs.
        path: The file to write. A .gif or an .html page always works, and an .mp4 needs ffmpeg.
            Default: no file is written.
        draw: A function `draw(ax, best)` that draws one solution. `ax` is an empty Axes, and `best`
            has the same form as `result.best_position`. The function may be called several times
            for each frame. `trail`, `coordinates` and `landscape` then have no effect.
            Default: the swarm is drawn.
        trail: How many of its latest moves are drawn behind each particle. Default: 3.
        forces: Whether to draw the forces of each particle's next move. Default: False.
        front: With several objectives, whether to show the Pareto front in place of the swarm.
            Default: False.
        fps: The number of frames (pictures) per second. Default: 8.
        max_frames: The largest number of frames. From a longer run, evenly spaced iterations are
            taken. With `draw`, the frames follow the improvements of the best point.
            Default: 200, which is lowered to 40 with `draw`. Any other number is used as it is.
        coordinates: The two variables to show, by index or name. Default: the first two whose
            bounds are not equal.
        landscape: Whether to draw the contours of the objective. Default: True.
        ax: The axes to draw on, one for each run, or two with `draw`. Default: a new figure.

    Returns:
        The animation. It plays in a notebook, and its `save` method writes a file.

    Example:
        >>> from swarmlab import History, functions, plot, presets
        >>> history = History()
        >>> result = presets.tutorial(functions.sphere.problem(), observers=[history]).run(3)
        >>> animation = plot.animate(history, forces=True, landscape=False)
        >>> animation.save("swarm.gif")  # doctest: +SKIP
        >>> def draw_bars(ax, best):
        ...     ax.bar(["x", "y"], best)
        >>> animation = plot.animate(history, draw=draw_bars)
    """
    check_whole("trail", trail, 0)
    check_whole("max_frames", max_frames, 2)
    if not fps > 0:
        raise ValueError(f"fps must be above 0, not {fps!r}.")
    runs = histories_by_label(history)
    if path is not None:
        writer_name_for(path)  # This raises any error about the format before the work is done.

    if draw is not None:
        if forces or front:
            raise ValueError("draw replaces the picture of the swarm. Leave out forces and front.")
        if max_frames == _USUAL_MAX_FRAMES:
            max_frames = _USUAL_MAX_FRAMES_WITH_DRAW
        animation = animate_best(list(runs.values()), draw, fps, max_frames, ax)
    elif front:
        animation = _animate_panels(_front_panels(runs, ax), runs, {}, fps, max_frames)
    else:
        styles = force_styles(*runs.values()) if forces else {}
        panels = _swarm_panels(runs, ax, coordinates, trail, styles, landscape)
        animation = _animate_panels(panels, runs, styles, fps, max_frames)

    if path is not None:
        try:
            animation.save(path)
        finally:
            if ax is None:
                close_figure(animation)
    return animation


def _animate_panels(
    panels: list[Panel],
    runs: dict[str, History],
    styles: dict[str, ArrowStyle],
    fps: float,
    max_frames: int,
) -> RunAnimation:
    iterations = _iterations_to_show(runs, max_frames)
    entries: LegendEntries = {}
    notes = []
    for panel in panels:
        entries.update(panel.entries)
        notes += panel.notes
        panel.show(iterations[-1])  # This tells `plot.labels` the phrases of the last title.
        panel.show(0)
    notes += skipped_iteration_notes(*runs.values())
    finish_figure([panel.ax for panel in panels], entries, notes)

    return RunAnimation(panels, iterations, fps, [style.color for style in styles.values()])


def _iterations_to_show(runs: dict[str, History], max_frames: int) -> list[int]:
    recorded: set[int] = set()
    for run in runs.values():
        recorded.update(run.iterations)
    iterations = sorted(recorded)
    count = min(max_frames, len(iterations))
    indices = np.linspace(0, len(iterations) - 1, count).round()
    return [iterations[int(index)] for index in indices]


def _swarm_panels(
    runs: dict[str, History],
    ax: Axes | SeveralAxes | None,
    coordinates: Coordinates,
    trail: int,
    styles: dict[str, ArrowStyle],
    landscape: bool,
) -> list[Panel]:
    planes = {label: RunPlane(run, coordinates) for label, run in runs.items()}
    row_height = 1.1 if len(runs) < 3 else 0.9
    axes = several_axes(ax, len(runs), row_height, max_columns=3)
    panels: list[Panel] = []
    for panel_ax, (label, plane) in zip(axes, planes.items()):
        panels.append(_SwarmPanel(panel_ax, plane, label, trail, styles, landscape))
    return panels


def _front_panels(runs: dict[str, History], ax: Axes | SeveralAxes | None) -> list[Panel]:
    final_fronts = [run.front() for run in runs.values()]
    # A single panel is given no Axes. It then creates its own, which may be 3-D.
    axes: Sequence[Axes | None] = [None]
    if ax is not None or len(runs) > 1:
        axes = several_axes(ax, len(runs), max_columns=3)
    panels: list[Panel] = []
    for panel_ax, (label, run) in zip(axes, runs.items()):
        panels.append(_FrontPanel(panel_ax, run, label, final_fronts))
    return panels


class _SwarmPanel:
    """Shows the particles of one run as they move over a picture of the objective."""

    def __init__(
        self,
        ax: Axes,
        plane: RunPlane,
        label: str,
        trail: int,
        styles: dict[str, ArrowStyle],
        landscape: bool,
    ) -> None:
        self.ax = ax
        self.plane = plane
        self.trail_length = trail
        self.frames = list(plane.history)
        self.paths = plane.paths()
        self.restarts = restart_indices(plane.history)
        self.title = _Title(ax, label or plane.title())
        self.notes = plane.background_notes(landscape, colorbar=False)

        background_entries = plane.draw_background(ax, landscape, colorbar=False)
        self.trails = LineCollection(
            [], colors=color_of("particle"), alpha=0.35, linewidths=0.9 * line_scale()
        )
        ax.add_collection(self.trails, autolim=False)
        ax.update_datalim(self.paths.reshape(-1, 2))
        starts = self.paths[0]
        self.particles = draw_markers(ax, "particle", starts, markersize=6)
        self.bests = plane.draw_bests(ax, self.frames[0])
        self.trials = draw_markers(ax, "trial", [])
        self.arrows = {}
        for name, style in styles.items():
            self.arrows[name] = draw_arrows(ax, name, starts, np.zeros_like(starts), style)
        self.moving_artists = [
            self.trails,
            self.trials,
            *self.arrows.values(),
            self.particles,
            self.bests,
            ax.title,
        ]

        best_name = "front" if isinstance(plane.problem, ParetoProblem) else "swarm best"
        self.entries: LegendEntries = {"particle": self.particles, best_name: self.bests}
        for name, style in styles.items():
            self.entries[name] = style.legend_symbol()
        self.entries.update(background_entries)
        if any(frame.trials for frame in self.frames):
            self.entries["trial"] = self.trials

    def show(self, iteration: int) -> None:
        index = _frame_index(self.plane.history, iteration)
        frame = self.frames[index]
        self.particles.set_data(self.paths[index].T)
        self.trials.set_data(self.plane.trials([frame]).T)
        self.bests.set_data(self.plane.bests(frame).T)
        self._show_trails(index)
        self._show_forces(index)
        self.title.show(frame)

    def _show_trails(self, index: int) -> None:
        """Draw a line behind each particle that shows its latest moves.

        Moves from before the last restart (a jump to new positions) are left out.
        """
        last_restart = max((restart for restart in self.restarts if restart <= index), default=0)
        first = max(index - self.trail_length, last_restart)
        by_particle = self.paths[first : index + 1].swapaxes(0, 1)
        self.trails.set_segments(list(by_particle))

    def _show_forces(self, index: int) -> None:
        """Draw an arrow for each force of each particle's next move.

        If the next iteration was not recorded, draw the forces of the move that has just been made.
        """
        frame = self.frames[index]
        following = self.frames[min(index + 1, len(self.frames) - 1)]
        next_is_recorded = following.iteration == frame.iteration + 1
        source = following if next_is_recorded else frame
        vectors = {name: self.plane.force_vectors(source, name) for name in self.arrows}

        tails = self.paths[index]
        if not next_is_recorded:  # The forces add up to the move, so this is where it began.
            tails = tails - sum(vectors.values())
        for name, arrows in self.arrows.items():
            arrows.set_offsets(tails)
            arrows.set_UVC(vectors[name][:, 0], vectors[name][:, 1])


class _FrontPanel:
    """Shows how the Pareto front of one run improves from one iteration to the next."""

    def __init__(
        self, ax: Axes | None, history: History, label: str, final_fronts: list[Front]
    ) -> None:
        self.history = history
        self.space = objective_space([*final_fronts, _early_front(history)], ax)
        self.ax: Axes = self.space.ax
        self.notes = self.space.notes
        self.title = _Title(self.ax, label or history.problem.name)
        self.members = self.space.draw_front(history.front())
        self.moving_artists = [self.members, self.ax.title]
        self.entries = {**self.space.entries, "front": self.members}

    def show(self, iteration: int) -> None:
        recorded_iteration = self.history.iterations[_frame_index(self.history, iteration)]
        self.space.update_front(self.members, self.history.front(recorded_iteration))
        self.title.show(self.history[recorded_iteration])


def _early_front(history: History) -> Front:
    """Return the front after the first 5% of the run, without points far from the final front.

    The axes are made long enough for this early front, so that the progress can be seen. With the
    far points, the final front would shrink to a dot.
    """
    early = history.front(history.iterations[len(history) // 20])
    final = history.front()
    if not final.costs:
        return early
    low = np.min(final.costs, axis=0)
    high = np.max(final.costs, axis=0)
    centre = (low + high) / 2
    reach = 3 * (high - low)
    nearby = [costs for costs in early.costs if (abs(np.array(costs) - centre) <= reach).all()]
    return evolve(early, costs=nearby)


def _frame_index(history: History, iteration: int) -> int:
    """Return the index of the last state that the history recorded at or before `iteration`."""
    return max(0, bisect_right(history.iterations, iteration) - 1)


class _Title:
    """Writes the title of a panel: a fixed label, above a line such as "iteration 5, best 0.25"."""

    def __init__(self, ax: Axes, label: str) -> None:
        self.ax = ax
        self.label = display_text(label, characters_across(ax))
        # The frames may be drawn after a `with plot.labels(...)` block has ended.
        self.context = copy_context()

    def show(self, frame: Frame) -> None:
        status = f"iteration {frame.iteration}, {best_summary(frame)}"
        status = self.context.run(display_text, status)
        text = f"{self.label}\n{status}".strip()
        self.ax.set_title(
            text,
            y=1,  # Otherwise matplotlib moves the title while it is hidden for a GIF's background.
            fontsize=self.ax.xaxis.label.get_fontsize(),
            **self.context.run(font_options, text),
        )
