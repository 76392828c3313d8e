"""A run as a film."""

from __future__ import annotations

from base64 import b64encode
from contextvars import copy_context
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from attrs import evolve
from matplotlib.animation import FuncAnimation, writers
from matplotlib.artist import setp
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgb
from matplotlib.lines import Line2D
from PIL import Image

from ..checks import check_whole
from ..problem.encoding import FilePath
from ..problem.front import Front
from ..record.frames import Frame
from ..record.history import History
from .common.inputs import Histories, labelled, restarts, thinning
from .common.view import Coordinates
from .common.wording import say
from .drawing.colors import color_of, force_colors
from .drawing.fonts import typeset
from .drawing.layout import figure_of, finish, letters, several_axes
from .drawing.plane import Plane, best_text, mark
from .drawing.styles import weight
from .force_arrows import force_vectors, quiver
from .pareto_fronts import CostSpace


def animate(
    history: Histories,
    path: FilePath | None = None,
    *,
    trail: int = 3,
    forces: bool = False,
    front: bool = False,
    fps: float = 8,
    max_frames: int = 200,
    coordinates: Coordinates = None,
    landscape: bool = True,
    ax: Any = None,
) -> FuncAnimation:
    """Animate one history, or a dict of them side by side. It plays inline in Jupyter.

    `path` saves it as a .gif, or as an .mp4 where ffmpeg is installed. `trail` is the length of
    each particle's tail, and `forces` adds the arrows of the move that is about to be made. A run
    longer than `max_frames` is sampled evenly. With several objectives, `front` shows the front
    growing among the costs, in place of the swarm.
    """
    check_whole("trail", trail, 0)
    check_whole("max_frames", max_frames, 2)
    if not fps > 0:
        raise ValueError(f"fps must be above 0, not {fps!r}.")
    runs = labelled(history)
    if path is not None:
        _writer_for(path)  # refuse before the work is done
    scenes: list[Any] = []
    if front:
        fronts = [run.front() for run in runs.values()]
        alone = ax is None and len(runs) == 1  # and so free to be 3-D
        panels = [None] if alone else several_axes(ax, len(runs), columns=3)
        scenes += [_FrontScene(panel, *run, fronts) for panel, run in zip(panels, runs.items())]
    else:
        planes = {label: Plane(run, coordinates) for label, run in runs.items()}
        colors = force_colors(*runs.values()) if forces else {}
        grid = several_axes(ax, len(runs), tall=1.1 if len(runs) < 3 else 0.9, columns=3)
        for panel, (label, plane) in zip(grid, planes.items()):
            scenes.append(_Scene(panel, plane, label, trail, colors, landscape))
    axes, notes = [scene.ax for scene in scenes], [note for s in scenes for note in s.notes]
    entries = {name: key for scene in scenes for name, key in scene.entries.items()}
    for scene in scenes:
        scene.show(0)
    finish(axes, entries, notes + thinning(*runs.values()))
    iterations = sorted({t for run in runs.values() for t in run.iterations})
    places = np.linspace(0, len(iterations) - 1, min(max_frames, len(iterations))).round()

    film = _Film(scenes, [iterations[int(place)] for place in places], fps)
    if path is not None:
        film.save(path)
        if ax is None:
            plt.close(figure_of(axes[0]))
    return film


class _Scene:
    def __init__(
        self,
        ax: Axes,
        plane: Plane,
        label: str,
        trail: int,
        colors: dict[str, str],
        landscape: bool,
    ) -> None:
        self.ax, self.plane, self.trail, self.colors = ax, plane, trail, colors
        self.caption = _Caption(ax, label or plane.title())
        self.notes = plane.notes(landscape, colorbar=False)
        self.restarts = restarts(plane.history)
        self.frames, self.paths = list(plane.history), plane.paths()
        shades = plane.background(ax, landscape, colorbar=False)
        self.tails = LineCollection(
            [], colors=color_of("particle"), alpha=0.35, linewidths=0.9 * weight()
        )
        ax.add_collection(self.tails, autolim=False)
        ax.update_datalim(self.paths.reshape(-1, 2))
        self.dots = mark(ax, "particle", self.paths[0], ms=6)
        self.star = plane.mark_bests(ax, self.frames[0])
        self.trials = mark(ax, "trial", [])
        still = np.zeros_like(self.paths[0])
        self.arrows = {
            name: quiver(ax, name, self.paths[0], still, c) for name, c in colors.items()
        }
        self.moving = [
            self.tails,
            self.trials,
            *self.arrows.values(),
            self.dots,
            self.star,
            ax.title,
        ]
        keys = {name: Line2D([], [], color=color, ls="-") for name, color in colors.items()}
        best = "front" if plane.problem._several else "swarm best"
        self.entries = {"particle": self.dots, best: self.star, **keys, **shades}
        if any(frame.trials for frame in self.frames):
            self.entries["trial"] = self.trials

    def show(self, iteration: int) -> None:
        now = _place(self.plane.history, iteration)
        frame = self.frames[now]
        self.dots.set_data(*self.paths[now].T)
        self.trials.set_data(*self.plane.trials([frame]).T)
        self.star.set_data(*self.plane.bests(frame).T)
        first = max(now - self.trail, 0, *(place for place in self.restarts if place <= now))
        self.tails.set_segments(list(self.paths[first : now + 1].transpose(1, 0, 2)))
        coming = self.frames[min(now + 1, len(self.frames) - 1)]
        follows = coming.iteration == frame.iteration + 1
        shown = coming if follows else frame  # with no next move on record, show the last one
        vectors = {name: force_vectors(self.plane, shown, name) for name in self.arrows}
        tails = self.paths[now] - (0 if follows else sum(vectors.values()))
        for name, arrows in self.arrows.items():
            arrows.set_offsets(tails)
            arrows.set_UVC(*vectors[name].T)
        self.caption.show(frame)


class _FrontScene:
    def __init__(self, ax: Any, label: str, history: History, finals: list[Front]) -> None:
        # Room for the last fronts and for an early one of this run, so that it is seen to close in.
        early = history.front(history.iterations[len(history) // 20])
        if (last := history.front()).costs:  # but a far outlier must not flatten the last
            low, high = np.min(last.costs, axis=0), np.max(last.costs, axis=0)
            near = [
                c
                for c in early.costs
                if (abs(np.array(c) - (low + high) / 2) <= 3 * (high - low)).all()
            ]
            early = evolve(early, costs=near)
        self.space, self.history = CostSpace([*finals, early], None, None, ax), history
        self.ax, self.notes, self.colors = self.space.ax, self.space.notes, dict[str, str]()
        self.caption = _Caption(self.ax, label or history.problem.name)
        self.members = self.space.add(last)
        self.moving = [self.members, self.ax.title]
        self.entries = {**self.space.entries, "front": self.members}

    def show(self, iteration: int) -> None:
        frame = self.history[self.history.iterations[_place(self.history, iteration)]]
        self.space.show(self.members, self.history.front(frame.iteration))
        self.caption.show(frame)


def _place(history: History, iteration: int) -> int:
    return max(0, int(np.searchsorted(history.iterations, iteration, "right")) - 1)


class _Caption:
    def __init__(self, ax: Axes, label: str) -> None:
        self.ax, self.label = ax, say(label, letters(ax))
        self.context = copy_context()  # later frames are drawn outside any `plot.labels`

    def show(self, frame: Frame) -> None:
        status = self.context.run(say, f"iteration {frame.iteration}, {best_text(frame)}")
        title = f"{self.label}\n{status}".strip()
        self.ax.set_title(
            title,
            y=1,  # left to itself, it strays while it is hidden for a GIF's background
            fontsize=self.ax.xaxis.label.get_fontsize(),
            **self.context.run(typeset, title),
        )


class _Film(FuncAnimation):
    def __init__(self, scenes: list[Any], iterations: list[int], fps: float) -> None:
        self._scenes, self._iterations, self._fps = scenes, iterations, fps
        self._figure = figure_of(scenes[0].ax)
        self._colors = [*scenes[0].colors.values(), *map(color_of, ("particle", "gold", "trial"))][
            :99
        ]
        self._show(iterations[0])
        self._figure.draw_without_rendering()
        self._figure.set_layout_engine(None)  # laying out every frame would be slow, and jitter
        super().__init__(self._figure, self._show, iterations, interval=1000 / fps)

    def _show(self, iteration: int) -> list[Any]:
        for scene in self._scenes:
            scene.show(iteration)
        return []

    def save(self, filename: Any, writer: Any = None, *args: Any, **options: Any) -> None:
        Path(filename).parent.mkdir(parents=True, exist_ok=True)
        writer = writer or _writer_for(filename)
        if writer == "pillow" and not args and options.keys() <= {"dpi", "fps"}:
            self._save_gif(filename, options.get("dpi") or 80, options.get("fps") or self._fps)
        else:
            super().save(filename, writer, *args, **options)

    def _save_gif(self, path: FilePath, dpi: float, fps: float) -> None:
        """Several times quicker than matplotlib's way, since the background is drawn once."""
        self._draw_was_started = True  # or matplotlib warns that the film was never used
        figure, usual_dpi = self._figure, self._figure.dpi
        moving: Any = [artist for scene in self._scenes for artist in scene.moving]
        figure.set_dpi(dpi)
        try:
            renderer: Any = RendererAgg(int(figure.bbox.width), int(figure.bbox.height), dpi)  # type: ignore[no-untyped-call]
            setp(moving, visible=False)
            figure.draw(renderer)
            background, frames = renderer.copy_from_bbox(figure.bbox), []
            setp(moving, visible=True)
            for iteration in self._iterations:
                renderer.restore_region(background)
                self._show(iteration)
                for artist in moving:
                    artist.draw(renderer)
                frames.append(Image.fromarray(np.asarray(renderer.buffer_rgba())).convert("RGB"))
        finally:
            figure.set_dpi(usual_dpi)
        # One palette for all, with the forces' own colours in it, or they would drift.
        sample = Image.fromarray(
            np.vstack([np.asarray(frames[i]) for i in (0, len(frames) // 2, -1)])
        )
        exact = [round(255 * part) for color in self._colors for part in to_rgb(color)]
        common = sample.quantize(256 - len(exact) // 3).getpalette() or []
        palette = Image.new("P", (1, 1))
        palette.putpalette([*exact, *common][:768])
        first, *rest = (
            frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames
        )
        first.save(path, save_all=True, append_images=rest, duration=round(1000 / fps), loop=0)

    def _repr_html_(self) -> str:
        with TemporaryDirectory() as folder:
            self.save(gif := Path(folder, "film.gif"))
            plt.close(self._figure)  # or the notebook would show a still of it too
            data = b64encode(gif.read_bytes()).decode()
        return f'<img alt="the swarm in flight" src="data:image/gif;base64,{data}">'


def _writer_for(path: FilePath) -> str:
    suffix = Path(path).suffix.lower()
    if suffix not in (".gif", ".mp4"):
        raise ValueError(f"Cannot write {path}: end the name with .gif or .mp4.")
    if suffix == ".mp4" and not writers.is_available("ffmpeg"):
        raise RuntimeError("An .mp4 needs ffmpeg, which was not found. Install it, or save a .gif.")
    return "pillow" if suffix == ".gif" else "ffmpeg"
