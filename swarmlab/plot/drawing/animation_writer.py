"""Plays an animation, and saves it as a GIF, a video or a web page.

Here a frame is one picture of the animation. A panel is one drawing area (a matplotlib Axes), which
shows one run. An artist is an object that matplotlib draws, such as a line or a text.
"""

from __future__ import annotations

import shutil
from base64 import b64encode
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Protocol

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.animation import FuncAnimation, HTMLWriter, writers
from matplotlib.artist import setp
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgb
from PIL import Image

from ...files import FilePath
from . import LegendEntries
from .colors import color_of
from .fitting.panels import fix_layout, fixed_layout
from .layout import figure_of, is_own_figure

_GIF_DPI = 80
_GIF_COLOR_COUNT = 256
_MAX_EXACT_COLORS = 99
_NO_DITHERING: Any = 0  # The value of Image.Dither.NONE, which Pillow 9.0 does not have.


class Panel(Protocol):
    """Lists the attributes and the method that each panel of an animation must have."""

    ax: Axes
    entries: LegendEntries
    notes: list[str]
    moving_artists: list[Any]  # Everything that `show` changes, in the order of drawing.

    def show(self, iteration: int) -> None:
        """Change the lines, markers and title of the panel so that they show this iteration."""


class RunAnimation(FuncAnimation):
    """Animates the panels with matplotlib. It saves GIFs quickly, and plays in a notebook."""

    def __init__(
        self,
        panels: Sequence[Panel],
        iterations: list[int],
        fps: float,
        force_colors: list[str],
        final_pause: float = 0,
    ) -> None:
        self._final_pause = final_pause  # The seconds that a GIF waits before it starts again.
        self._panels = panels
        self._iterations = iterations
        self._fps = fps
        self._figure = figure_of(panels[0].ax)
        marker_colors = [color_of("particle"), color_of("best"), color_of("trial")]
        self._exact_colors = (force_colors + marker_colors)[:_MAX_EXACT_COLORS]

        # The layout is computed once. Doing it for each frame is slow, and makes the axes shake.
        self._show(iterations[0])
        self._figure.draw_without_rendering()
        if is_own_figure(self._figure):
            fix_layout(self._figure)
        super().__init__(self._figure, self._show, iterations, interval=1000 / fps)

    def _show(self, iteration: int) -> list[Any]:
        for panel in self._panels:
            panel.show(iteration)
        return []

    def save(self, filename: Any, writer: Any = None, *args: Any, **options: Any) -> None:
        """Save the animation to the file `filename`, which usually ends in .gif, .mp4 or .html.

        Options such as `fps` and `dpi` are those of matplotlib's `Animation.save`. If saving fails
        or is interrupted, an existing file of that name stays as it was.
        """
        if writer is None and writer_name_for(filename) == "html":
            # The frames go into the page itself. Above a size limit, matplotlib would drop some.
            rate: Any = options.pop("fps", None) or self._fps
            writer = HTMLWriter(rate, embed_frames=True, embed_limit=np.inf)
        writer = writer or writer_name_for(filename)
        self._draw_was_started = True  # Or matplotlib warns that the animation was never used.
        with _replacing_file(filename) as temporary, fixed_layout(self._figure):
            if writer == "pillow" and not args and options.keys() <= {"dpi", "fps"}:
                dpi = options.get("dpi") or _GIF_DPI
                fps = options.get("fps") or self._fps
                seconds = [1 / fps] * len(self._iterations)
                seconds[-1] += self._final_pause
                _write_gif(temporary, self._render_frames(dpi), seconds, self._exact_colors)
            else:
                super().save(temporary, writer, *args, **options)

    def _render_frames(self, dpi: float) -> list[Image.Image]:
        """Return an image of each frame. To save time, what does not move is drawn only once."""
        figure = self._figure
        moving_artists: Any = []
        for panel in self._panels:
            moving_artists += panel.moving_artists

        images = []
        original_dpi = figure.dpi
        figure.set_dpi(dpi)
        try:
            width = int(figure.bbox.width)
            height = int(figure.bbox.height)
            renderer: Any = RendererAgg(width, height, dpi)  # type: ignore[no-untyped-call]
            setp(moving_artists, visible=False)
            figure.draw(renderer)
            background = renderer.copy_from_bbox(figure.bbox)
            setp(moving_artists, visible=True)
            for iteration in self._iterations:
                renderer.restore_region(background)
                self._show(iteration)
                for artist in moving_artists:
                    artist.draw(renderer)
                pixels = np.asarray(renderer.buffer_rgba())
                images.append(Image.fromarray(pixels).convert("RGB"))
        finally:
            figure.set_dpi(original_dpi)
        return images

    def _repr_html_(self) -> str:
        with TemporaryDirectory() as folder:
            path = Path(folder, "animation.gif")
            self.save(path)
            data = b64encode(path.read_bytes()).decode()
        plt.close(self._figure)  # Or the notebook would also show a still picture.
        return f'<img alt="an animation of the run" src="data:image/gif;base64,{data}">'


def close_figure(animation: RunAnimation) -> None:
    """Tell pyplot to forget the figure of an animation. It can still be saved afterwards."""
    plt.close(animation._figure)


def writer_name_for(path: FilePath) -> str:
    """Return the name of the tool that writes this file: "pillow", "ffmpeg" or "html".

    Raise an error for an unknown ending, or if ffmpeg is needed and is not installed.
    """
    suffix = Path(path).suffix.lower()
    if suffix == ".gif":
        return "pillow"
    if suffix in (".html", ".htm"):
        return "html"
    if suffix != ".mp4":
        raise ValueError(
            f"Cannot write {path}: end the name with .gif or .mp4, or with .html for a web page."
        )
    if not writers.is_available("ffmpeg"):
        raise RuntimeError("An .mp4 needs ffmpeg, which was not found. Install it, or save a .gif.")
    return "ffmpeg"


@contextmanager
def _replacing_file(path: FilePath) -> Iterator[Path]:
    """Give a `with` block a temporary path to write to, and then rename that file to `path`.

    If the block fails, an existing file at `path` stays as it was.
    """
    target = Path(path).expanduser().resolve()
    if target.is_dir():
        raise IsADirectoryError(f"{target} is a folder. Give the name of a file.")
    target.parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix=".swarmlab-", dir=target.parent) as folder:
        # The name stays, because the writers choose the format by its ending. With writer="html",
        # matplotlib also makes a folder of frames, which it names after the file.
        temporary = Path(folder, target.stem + Path(path).suffix.lower())
        yield temporary
        for frame in Path(folder).glob("*/*"):
            destination = target.parent / frame.relative_to(folder)
            destination.parent.mkdir(exist_ok=True)
            frame.replace(destination)
        if target.is_file():
            shutil.copymode(target, temporary)
        temporary.replace(target)


def _write_gif(
    path: Path, images: list[Image.Image], seconds: list[float], exact_colors: list[str]
) -> None:
    palette = _shared_palette(images, exact_colors)
    frames = [image.quantize(palette=palette, dither=_NO_DITHERING) for image in images]
    milliseconds = [round(1000 * duration) for duration in seconds]
    frames[0].save(path, save_all=True, append_images=frames[1:], duration=milliseconds, loop=0)


def _shared_palette(images: list[Image.Image], exact_colors: list[str]) -> Image.Image:
    """Return one table of at most 256 colours for all the frames of a GIF.

    The table holds `exact_colors`, and then the main colours of the first, middle and last frame.
    With a single table, no colour changes from one frame to the next.
    """
    channels = []  # The red, green and blue of the first colour, then those of the second, ...
    for color in exact_colors:
        channels += [round(255 * channel) for channel in to_rgb(color)]

    samples = [images[0], images[len(images) // 2], images[-1]]
    stacked = Image.fromarray(np.vstack([np.asarray(image) for image in samples]))
    channels += stacked.quantize(_GIF_COLOR_COUNT - len(exact_colors)).getpalette() or []

    palette = Image.new("P", (1, 1))
    palette.putpalette(channels[: 3 * _GIF_COLOR_COUNT])
    return palette
