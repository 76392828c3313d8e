"""Writes the tables and the figures of a comparison into a folder, for `Comparison.save`.

A comparison holds many runs of several algorithms, called recipes, on several problems.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from itertools import product
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..files import csv_encoding, distinct
from ..record.comparison_data import INDICATOR_NAMES
from ..written_files import OutputFolder
from .tables.formats import FILE_SUFFIXES, as_csv

if TYPE_CHECKING:
    from .comparison import Comparison

# The name of the file for each kind of table.
_FILE_NAMES = {
    "summary": "table",
    "means": "means",
    "ranks": "ranks",
    "running_times": "running_times",
    "settings": "settings",
}
_DEFAULT_AXIS_NAMES = ("first", "second")


def can_rank(comparison: Comparison) -> bool:
    """Return whether there are at least two recipes and two problems, which a ranking needs."""
    return len(comparison.labels) > 1 and len(comparison.problems) > 1


def _by_name_ending(comparison: Comparison) -> dict[str, Comparison]:
    """Return the comparison for each indicator, by the ending of its file names, such as "-igd"."""
    if comparison.indicator is None:
        return {"": comparison}
    return {f"-{name}": comparison.with_indicator(name) for name in INDICATOR_NAMES}


def write_tables(comparison: Comparison, folder: OutputFolder) -> list[Path]:
    """Write the tables of the comparison in every format, and return the paths of the files.

    Also write runs.csv, with the result of every run, caption.txt, which describes the experiment,
    and notes.txt, with the warnings and advice. With several objectives, write fronts.csv too.
    """
    texts = {}
    for ending, judged in _by_name_ending(comparison).items():
        for kind in judged.table_kinds:
            # The settings are the same for both indicators.
            name = _FILE_NAMES[kind] if kind == "settings" else _FILE_NAMES[kind] + ending
            for format, suffix in FILE_SUFFIXES.items():
                texts[f"{name}.{suffix}"] = judged.table(format, kind)
        texts[f"caption{ending}.txt"] = judged.caption()
        texts[f"notes{ending}.txt"] = _notes_as_text(judged)
    if comparison.indicator is not None:
        texts["fronts.csv"] = _fronts_as_csv(comparison)
    paths = [folder.write(name, partial(_write_text, text)) for name, text in texts.items()]
    return [*paths, folder.write("runs.csv", partial(write_runs, comparison))]


def write_runs(comparison: Comparison, path: Path) -> None:
    """Write a CSV file with the result of every run."""
    as_text = _runs_as_csv if comparison.indicator is None else _front_runs_as_csv
    _write_text(as_text(comparison), path)


def _notes_as_text(comparison: Comparison) -> str:
    notes = [f"{label} on {problem}: {text}" for label, problem, text in comparison.notes()]
    return "\n\n".join(notes) or "There are no notes on these runs."


def _runs_as_csv(comparison: Comparison) -> str:
    rows: list[list[Any]] = [["problem", "recipe", "seed", "cost", "feasible", "evaluations"]]
    for problem in comparison.problems:
        for label in comparison.labels:
            for result in comparison.results(label, problem):
                outcome = [result.best_cost, result.feasible, result.evaluations]
                rows.append([problem, str(label), result.seed, *outcome])
    return as_csv(rows)


def _front_runs_as_csv(comparison: Comparison) -> str:
    header = ["problem", "recipe", "seed", "hypervolume", "IGD", "points", "feasible"]
    rows: list[list[Any]] = [[*header, "evaluations"]]
    by_hypervolume = comparison.with_indicator("hypervolume")
    by_igd = comparison.with_indicator("igd")
    for problem, label in product(comparison.problems, comparison.labels):
        fronts = comparison.fronts(label, problem)
        hypervolumes = by_hypervolume.costs(label, problem)
        distances = by_igd.costs(label, problem)
        for front, hypervolume, igd in zip(fronts, hypervolumes, distances):
            outcome = [hypervolume, igd, len(front), front.feasible, front.evaluations]
            rows.append([problem, str(label), front.seed, *outcome])
    return as_csv(rows)


def _fronts_as_csv(comparison: Comparison) -> str:
    """Return a row for each point of each final front, with a column for each objective's name."""
    points = []
    titles: dict[str, None] = {}  # A dict keeps the names in order, and has each only once.
    for problem, label in product(comparison.problems, comparison.labels):
        for front in comparison.fronts(label, problem):
            run = [problem, str(label), front.seed, front.feasible]
            for costs in front.costs:
                titles.update(dict.fromkeys(front.objectives))
                points.append((run, dict(zip(front.objectives, costs))))
    rows: list[Sequence[Any]] = [distinct(["problem", "recipe", "seed", "feasible", *titles])]
    for run, cost_by_title in points:
        rows.append([*run, *(cost_by_title.get(title, "") for title in titles)])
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

    from ..plot.drawing.fitting.panels import fix_layout

    paths = []
    for ending, judged in _by_name_ending(comparison).items():
        for name, draw in _plot_functions(judged, axis_names).items():
            figure = draw(judged).figure
            for suffix in suffixes:
                paths.append(folder.write(f"{name}{ending}.{suffix}", figure.savefig))
                fix_layout(figure)  # The layout is slow, and once is enough.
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
