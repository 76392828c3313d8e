"""What the commands print and write."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryFile
from textwrap import fill
from typing import Any

from ..fronts.front import Front
from ..problem import Result
from ..record.history import History
from ..written_files import OutputFolder


def print_result(result: Result) -> None:
    print(f"Best cost      {result.best_cost:.10g}")
    print(f"Best position  {result.best_position:.8g}")
    print_ending(result)


def print_ending(result: Result | Front) -> None:
    print(
        f"Run            {result.iterations} iterations, {result.evaluations} evaluations, "
        f"seed {result.seed}"
    )
    print(f"Ending         {result.message.removesuffix(' '.join(result.notes)).strip()}")
    for note in result.notes:
        print_paragraph("Note", note)


def print_paragraph(heading: str, text: str) -> None:
    print(fill(text, 88, initial_indent=f"{heading:15}", subsequent_indent=" " * 15))


def prepare_folder(folder: Path) -> OutputFolder:
    """Find out before the run, not after it, whether its output can be written."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        TemporaryFile(dir=folder).close()
    except OSError as error:
        raise ValueError(
            f"Cannot write in the folder {folder} ({error.strerror}). Choose another --out."
        ) from None
    return OutputFolder(folder)


def write(folder: OutputFolder, name: str, write_to: Callable[[Path], object]) -> None:
    print(f"Wrote {folder.write(name, write_to)}")


def write_figures(
    history: History,
    folder: OutputFolder,
    *,
    landscape: bool = True,
    suffix: str = "png",
    all_of_them: bool = False,
) -> None:
    import matplotlib as mpl
    import matplotlib.pyplot as plt

    from .. import plot

    figures: dict[str, Callable[[History], Any]] = {
        "trajectories": partial(plot.trajectories, landscape=landscape),
        "convergence": plot.convergence,
    }
    if history[-1].iteration:
        figures["forces"] = plot.forces
        if all_of_them:
            figures |= {
                "swarm_forces": plot.swarm_forces,
                "force_sizes": plot.force_sizes,
                "topology": plot.topology,
            }
    if all_of_them:
        figures |= {
            "diversity": plot.diversity,
            "snapshots": plot.snapshots,
            "surface": plot.surface,
        }
        figures |= {
            "parallel_coordinates": plot.parallel_coordinates,
            "coordinate": plot.coordinate,
        }
        if any(state.violation for state in history[0].particles):
            figures["violation"] = plot.violation
    if history.problem._several:
        single = ("convergence", "topology", "parallel_coordinates")
        figures = {"front": plot.pareto} | {k: f for k, f in figures.items() if k not in single}
    styled = mpl.rcParams["savefig.dpi"] != "figure"
    for name, draw in figures.items():
        figure = draw(history).figure
        write(folder, f"{name}.{suffix}", partial(figure.savefig, dpi=None if styled else 150))
        plt.close(figure)


def write_replay(history: History, folder: OutputFolder, *, animate: bool) -> None:
    from .. import plot

    if animate:
        write(
            folder, "swarm.gif", partial(plot.animate, history, forces=True, fps=4, max_frames=60)
        )
    if animate and history.problem._several:
        write(folder, "front.gif", partial(plot.animate, history, front=True, max_frames=60))
    write(folder, "replay.html", partial(plot.replay, history))
