"""Writes figures, animations and other files in the output folder of a command.

A history is a recorded run. The Pareto front is the set of the best compromises that a run with
several objectives (functions to optimize) has found.

matplotlib is slow to import, so it is imported only inside the functions that draw.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any

from ..fronts import ParetoProblem
from ..record.history import History
from ..written_files import OutputFolder

# The function that draws each figure, by the name of the figure's file.
Figures = dict[str, Callable[[History], Any]]

_DOTS_PER_INCH = 150
_MAX_GIF_FRAMES = 60
_ONLY_FOR_ONE_OBJECTIVE = ("convergence", "topology", "parallel_coordinates")


def prepare_folder(path: Path) -> OutputFolder:
    """Make the output folder and check that it can be written to, before any work is done."""
    try:
        path.mkdir(parents=True, exist_ok=True)
        TemporaryFile(dir=path).close()
    except OSError as error:
        raise ValueError(
            f"Cannot write in the folder {path} ({error.strerror}). Choose another --out."
        ) from None
    return OutputFolder(path)


def write_file(folder: OutputFolder, name: str, write_to: Callable[[Path], object]) -> None:
    """Write one file by calling `write_to(path)`, and print where it is."""
    path = folder.write(name, write_to)
    print(f"Wrote {path}")


def write_main_figures(history: History, folder: OutputFolder, *, landscape: bool = True) -> None:
    """Write the main figures of a run, such as the particles' paths, as PNG files.

    If `landscape` is true, the paths are drawn over the contour lines of the objective.
    """
    _write_figures(history, folder, _main_figures(history, landscape), "png")


def write_all_figures(history: History, folder: OutputFolder, file_format: str) -> None:
    """Write the main figures of a run, and all the extra figures that suit it.

    `file_format` is the type of the files, such as "png".
    """
    figures = _main_figures(history, landscape=True) | _extra_figures(history)
    _write_figures(history, folder, figures, file_format)


def write_animations(history: History, folder: OutputFolder) -> None:
    """Write a GIF of the swarm, and one of the Pareto front if there are several objectives."""
    from .. import plot

    animate = partial(plot.animate, history, max_frames=_MAX_GIF_FRAMES)
    write_file(folder, "swarm.gif", partial(animate, forces=True, fps=4))
    if isinstance(history.problem, ParetoProblem):
        write_file(folder, "front.gif", partial(animate, front=True))


def write_replay(history: History, folder: OutputFolder) -> None:
    """Write the web page that replays the run."""
    from .. import plot

    write_file(folder, "replay.html", partial(plot.replay, history))


def _has_moves(history: History) -> bool:
    """Return whether the run went beyond iteration 0, in which no particle moves yet."""
    return history[-1].iteration > 0


def _main_figures(history: History, landscape: bool) -> Figures:
    from .. import plot

    figures: Figures = {}
    if isinstance(history.problem, ParetoProblem):
        figures["front"] = plot.pareto
    figures["trajectories"] = partial(plot.trajectories, landscape=landscape)
    figures["convergence"] = plot.convergence
    if _has_moves(history):
        figures["forces"] = plot.forces
    return figures


def _extra_figures(history: History) -> Figures:
    from .. import plot

    figures: Figures = {}
    if _has_moves(history):
        figures["swarm_forces"] = plot.swarm_forces
        figures["force_sizes"] = plot.force_sizes
        figures["topology"] = plot.topology
    figures["diversity"] = plot.diversity
    figures["snapshots"] = plot.snapshots
    figures["surface"] = plot.surface
    figures["parallel_coordinates"] = plot.parallel_coordinates
    figures["coordinate"] = plot.coordinate
    if any(particle.violation for particle in history[0].particles):
        figures["violation"] = plot.violation
    return figures


def _write_figures(
    history: History, folder: OutputFolder, figures: Figures, file_format: str
) -> None:
    import matplotlib as mpl
    import matplotlib.pyplot as plt

    style_sets_resolution = mpl.rcParams["savefig.dpi"] != "figure"
    dpi = None if style_sets_resolution else _DOTS_PER_INCH
    for name, draw in figures.items():
        if isinstance(history.problem, ParetoProblem) and name in _ONLY_FOR_ONE_OBJECTIVE:
            continue
        figure = draw(history).figure
        write_file(folder, f"{name}.{file_format}", partial(figure.savefig, dpi=dpi))
        plt.close(figure)
