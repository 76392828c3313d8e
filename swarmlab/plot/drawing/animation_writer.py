"""Plays an animation, and saves it as a GIF or a video.

Here a frame is one picture of the animation. A panel is one drawing area (a matplotlib Axes), which
shows one run. An artist is an object that matplotlib draws, such as a line or a text.
"""

from __future__ import annotations

import os
import shutil
from base64 import b64encode
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Protocol

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.animation import FuncAnimation, writers
from matplotlib.artist import setp
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgb
from PIL import Image

from ...files import FilePath
from . import LegendEntries
from .colors import color_of
from .layout import figure_of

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
        self, panels: Sequence[Panel], iterations: list[int], fps: float, force_colors: list[str]
    ) -> None:
        self._panels = panels
        self._iterations = iterations
        self._fps = fps
        self._figure = figure_of(panels[0].ax)
        marker_colors = [color_of("particle"), color_of("best"), color_of("trial")]
        self._exact_colors = (force_colors + marker_colors)[:_MAX_EXACT_COLORS]

        # The layout is computed once. Doing it for each frame is slow, and makes the axes shake.
        self._show(iterations[0])
        self._figure.draw_without_rendering()
        self._figure.set_layout_engine(None)
        super().__init__(self._figure, self._show, iterations, interval=1000 / fps)

    def _show(self, iteration: int) -> list[Any]:
        for panel in self._panels:
            panel.show(iteration)
        return []

    def save(self, filename: Any, writer: Any = None, *args: Any, **options: Any) -> None:
        """Save the animation to the file `filename`, which usually ends in .gif or .mp4.

        Options such as `fps` and `dpi` are those of matplotlib's `Animation.save`. If saving fails
        or is interrupted, an existing GIF or video of that name stays as it was.
        """
        writer = writer or writer_name_for(filename)
        with _replacing_file(filename) as temporary:
            if writer == "pillow" and not args and options.keys() <= {"dpi", "fps"}:
                dpi = options.get("dpi") or _GIF_DPI
                fps = options.get("fps") or self._fps
                _write_gif(temporary, self._render_frames(dpi), fps, self._exact_colors)
            else:
                super().save(temporary, writer, *args, **options)

    def _render_frames(self, dpi: float) -> list[Image.Image]:
        """Return an image of each frame. To save time, what does not move is drawn only once."""
        self._draw_was_started = True  # Or matplotlib warns that the animation was never used.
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
        return f'<img alt="the swarm in flight" src="data:image/gif;base64,{data}">'


def writer_name_for(path: FilePath) -> str:
    """Return the name of the tool that writes this file: "pillow" for .gif, "ffmpeg" for .mp4.

    Raise an error for any other ending, or if ffmpeg is needed and is not installed.
    """
    suffix = Path(path).suffix.lower()
    if suffix == ".gif":
        return "pillow"
    if suffix != ".mp4":
        raise ValueError(f"Cannot write {path}: end the name with .gif or .mp4.")
    if not writers.is_available("ffmpeg"):
        raise RuntimeError("An .mp4 needs ffmpeg, which was not found. Install it, or save a .gif.")
    return "ffmpeg"


@contextmanager
def _replacing_file(path: FilePath) -> Iterator[Path]:
    """Give a `with` block a temporary path to write to, and then rename that file to `path`.

    If the block fails, an existing file at `path` stays as it was. An HTML file is the exception:
    it is written directly to `path`.
    """
    target = Path(path).expanduser().resolve()
    target.parent.mkdir(parents=True, exist_ok=True)
    suffix = Path(path).suffix
    if suffix in (".html", ".htm"):
        # matplotlib's HTML writer names a folder of frames after the file, so it cannot be renamed.
        yield target
        return

    # The suffix stays, because Pillow and ffmpeg choose the format by it.
    temporary = target.with_name(f".{target.stem}.{os.urandom(4).hex()}{suffix}")
    try:
        yield temporary
        if target.is_file():
            shutil.copymode(target, temporary)
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)


def _write_gif(path: Path, images: list[Image.Image], fps: float, exact_colors: list[str]) -> None:
    palette = _shared_palette(images, exact_colors)
    frames = [image.quantize(palette=palette, dither=_NO_DITHERING) for image in images]
    milliseconds = round(1000 / fps)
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
