"""Writes the tables and the figures of a comparison into a folder, for `Comparison.save`.

A comparison holds many runs of several algorithms, called recipes, on several problems.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..files import csv_encoding
from ..written_files import OutputFolder
from .tables.formats import FILE_SUFFIXES, as_csv

if TYPE_CHECKING:
    from .comparison import Comparison

# The name of the file for each kind of table.
_FILE_NAMES = {"summary": "table", "means": "means", "ranks": "ranks", "settings": "settings"}
_DEFAULT_AXIS_NAMES = ("first", "second")


def can_rank(comparison: Comparison) -> bool:
    """Return whether there are at least two recipes and two problems, which a ranking needs."""
    return len(comparison.labels) > 1 and len(comparison.problems) > 1


def write_tables(comparison: Comparison, folder: OutputFolder) -> list[Path]:
    """Write the tables of the comparison in every format, and return the paths of the files.

    Also write runs.csv, with the final cost of every run, and caption.txt, which describes the
    experiment.
    """
    texts = {}
    for kind, name in _FILE_NAMES.items():
        if kind == "ranks" and not can_rank(comparison):
            continue
        for format, suffix in FILE_SUFFIXES.items():
            texts[f"{name}.{suffix}"] = comparison.table(format, kind)
    texts["runs.csv"] = _runs_as_csv(comparison)
    texts["caption.txt"] = comparison.caption()
    return [folder.write(name, partial(_write_text, text)) for name, text in texts.items()]


def _runs_as_csv(comparison: Comparison) -> str:
    rows: list[list[Any]] = [["problem", "recipe", "seed", "cost", "feasible", "evaluations"]]
    for problem in comparison.problems:
        for label in comparison.labels:
            for result in comparison.results(label, problem):
                outcome = [result.best_cost, result.feasible, result.evaluations]
                rows.append([problem, str(label), result.seed, *outcome])
    return as_csv(rows)


def _write_text(text: str, path: Path) -> None:
    encoding = csv_encoding(text) if path.suffix == ".csv" else "utf-8"
    path.write_text(text + "\n", encoding=encoding, newline="")


def write_figures(
    comparison: Comparison, folder: OutputFolder, axis_names: Sequence[str], suffixes: Sequence[str]
) -> list[Path]:
    """Write the figures of the comparison, and return the paths of the files.

    Each figure is saved once for each file type in `suffixes`, such as "png". If the recipes are
    named by pairs of values, such as (w, c), one figure is a heat map (a grid of coloured cells).
    `axis_names` are the names of its two axes.
    """
    import matplotlib.pyplot as plt

    paths = []
    for name, draw in _plot_functions(comparison, axis_names).items():
        figure = draw(comparison).figure
        for suffix in suffixes:
            paths.append(folder.write(f"{name}.{suffix}", figure.savefig))
            figure.set_layout_engine("none")  # The layout is slow, and once is enough.
        plt.close(figure)
    return paths


def _plot_functions(
    comparison: Comparison, axis_names: Sequence[str]
) -> dict[str, Callable[..., Any]]:
    """Return a dict from each figure's file name to the function that draws that figure.

    Figures that cannot be drawn for this comparison are left out.
    """
    from .. import plot

    functions: dict[str, Callable[..., Any]] = {
        "curves": plot.median_curves,
        "boxes": plot.box_plot,
        "ecdf": plot.ecdf,
    }
    if can_rank(comparison):
        functions["ranks"] = plot.ranks
    if all(isinstance(label, tuple) and len(label) == 2 for label in comparison.labels):
        if len(axis_names) != 2:
            axis_names = _DEFAULT_AXIS_NAMES
        functions["heat_map"] = partial(plot.heat_map, names=axis_names)
    return functions
