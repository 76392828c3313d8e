"""The outcome of `compare`, and its statistics."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import cached_property, partial
from pathlib import Path
from statistics import fmean
from typing import Any

from attrs import Factory, define, frozen

from .._version import __version__
from ..checks import suggest
from ..files import csv_encoding
from ..problem import Problem, Result
from ..problem.encoding import FilePath
from ..settings import without_numpy
from ..written_files import OutputFolder
from . import paper_tables, storage, tables
from .outcome import Run
from .statistics import Ranks, friedman, holm, moments, quartiles, rank_sum, standing

_KINDS = ("summary", "means", "ranks", "settings")


@frozen
class Summary:
    """One recipe on one problem. The last two compare it with the first recipe.

    `success_rate` is None if there is no target. `p_value` is that of a two-sided rank-sum test,
    after Holm's correction over the whole comparison. `effect_size` is Vargha and Delaney's A12:
    the chance that a run of this recipe beats a run of the first, counting a tie as half.
    """

    label: Hashable
    problem: str
    median: float
    q1: float
    q3: float
    mean: float
    sd: float
    success_rate: float | None
    p_value: float | None
    effect_size: float | None


@define(eq=False, repr=False, slots=False)
class Comparison:
    """Every run of a comparison. Print it for the table.

    A run that found no feasible point with a finite cost counts as infinitely bad.
    """

    evaluations: int
    seed: int
    checkpoints: list[int]  # the evaluations at which the curves are sampled
    _problems: dict[str, Problem]
    _targets: dict[str, float | None]
    _settings: dict[tuple[Hashable, str], dict[str, str]]
    _runs: dict[tuple[Hashable, str], list[Run]]
    _optima: dict[str, float | None] = Factory(dict)
    _version: str = __version__

    @property
    def labels(self) -> list[Hashable]:
        """The labels of the recipes."""
        return list(dict.fromkeys(label for label, _ in self._runs))

    @property
    def problems(self) -> list[str]:
        """The names of the problems."""
        return list(self._problems)

    def maximizes(self, problem: str) -> bool:
        """Whether a higher cost is better on this problem."""
        return self._problems[problem].maximize

    def results(self, label: Hashable, problem: str) -> list[Result]:
        """The result of each run, in the order of the seeds."""
        return [run.result for run in self._cell(label, problem)]

    def costs(self, label: Hashable, problem: str) -> list[float]:
        """The final cost of each run."""
        return [run.curve[-1] for run in self._cell(label, problem)]

    def quartile_curves(self, label: Hashable, problem: str) -> list[tuple[float, ...]]:
        """The lower quartile, the median and the upper quartile at each of the `checkpoints`."""
        curves = (run.curve for run in self._cell(label, problem))
        return list(zip(*map(quartiles, zip(*curves))))

    def summary(self, label: Hashable, problem: str) -> Summary:
        """The statistics of one recipe on one problem."""
        label = without_numpy(label)
        costs, target = self.costs(label, problem), self._targets[problem]
        q1, median, q3 = quartiles(costs)
        mean, sd = moments(costs)
        rank = self._problems[problem].rank
        success = None if target is None else fmean(rank(c) <= rank(target) for c in costs)
        p_value, effect = self._tests.get((label, problem), (None, None))
        return Summary(label, problem, median, q1, q3, mean, sd, success, p_value, effect)

    def summaries(self) -> list[Summary]:
        """The rows of the table."""
        return [self.summary(label, name) for name in self.problems for label in self.labels]

    def notes(self) -> list[tuple[Hashable, str, str]]:
        """What must not be missed about the runs: a label, a problem and a sentence or two."""
        found = []
        for (label, name), runs in self._runs.items():
            by_kind: dict[str, list[str]] = {}
            for note in (note for run in runs for note in run.result.notes):
                by_kind.setdefault(getattr(note, "kind", note), []).append(note)
            if early := [
                r.result.evaluations for r in runs if "ended early" in r.result.stop_reason
            ]:
                text = f"{len(early)} of {len(runs)} runs ended early by the solver's own rule, "
                found.append((label, name, f"{text}one after only {min(early)} evaluations."))
            for first, *others in by_kind.values():
                text = f"{len(others) + 1} of {len(runs)} runs have a note like this one. {first}"
                found.append((label, name, text))
        return found

    def ranks(self) -> Ranks:
        """The Friedman ranks of the recipes, by their mean final cost on each problem."""
        if len(self.labels) < 2 or len(self.problems) < 2:
            raise ValueError("Ranks need at least two recipes and two problems: compare more.")
        standings = [
            [standing(self.costs(label, name), self.maximizes(name)) for label in self.labels]
            for name in self.problems
        ]
        return friedman(self.labels, standings)

    def table(self, format: str = "text", kind: str = "summary") -> str:
        """A table as "text", "markdown", "csv" or "latex" (which needs booktabs).

        The "summary" has all the statistics. "means" has a row for each problem and a column for
        each recipe, as in a paper. There are also "ranks", and the "settings" in words.
        """
        if kind not in _KINDS:
            raise ValueError(f"There is no kind of table {kind!r}. {suggest(kind, _KINDS)}")
        notes = [] if kind == "settings" else self.notes()
        if kind == "summary":
            table, caption = tables.summary_table(self.summaries(), notes), self.caption(False)
        else:
            table, caption = (
                getattr(paper_tables, kind)(self),
                self._budget() * (kind != "settings"),
            )
        footnotes = [f"{label} on {name}: {text}" for label, name, text in notes]
        return table.render(format, caption, footnotes)

    def caption(self, recipes: bool = True) -> str:
        """The settings, seeds and version that reproduce the comparison."""
        text = self._budget()
        if len(self.labels) > 1:
            text += (
                f" p: two-sided rank-sum test against {self.labels[0]}, Holm-corrected over "
                f"{len(self._tests)} tests. A12: the chance of beating a run of {self.labels[0]}."
            )
        for label in self.labels if recipes else ():
            where: dict[str, list[str]] = {}
            for name in self.problems:
                where.setdefault(self._settings[label, name]["code"], []).append(name)
            for settings, names in where.items():
                text += (
                    f"\n{label}{' on ' + ', '.join(names) if len(where) > 1 else ''}: {settings}."
                )
        return text

    def save(self, folder: FilePath, names: Sequence[str] = ("first", "second")) -> list[Path]:
        """Write comparison.json, the tables, every run's cost, the caption and the figures.

        Returns their paths. If the labels are pairs there is a heat map, with `names` on its axes.
        A file that you have added or edited is kept, and the new one gets a number in its name.
        """
        from .. import plot  # which loads matplotlib

        output = OutputFolder(folder)
        paths = [output.write("comparison.json", partial(storage.write, self))]
        paths += self._write_tables(output)
        with plot.style("paper"):
            return paths + self._write_figures(output, names, ("png", "pdf", "svg"))

    @classmethod
    def load(cls, path: FilePath) -> Comparison:
        """Read a comparison.json, or the folder that holds it. Nothing is run again."""
        path = Path(path).expanduser()
        return cls(**storage.read(path / "comparison.json" if path.is_dir() else path))

    @property
    def _can_rank(self) -> bool:
        return min(len(self.labels), len(self.problems)) > 1

    def _write_tables(self, folder: OutputFolder) -> list[Path]:
        runs = [
            (name, str(label), r.seed, r.best_cost, r.feasible, r.evaluations)
            for name in self.problems
            for label in self.labels
            for r in self.results(label, name)
        ]
        texts = {
            f"{'table' if kind == 'summary' else kind}.{suffix}": self.table(format, kind)
            for kind in _KINDS
            if kind != "ranks" or self._can_rank
            for format, suffix in tables.SUFFIXES.items()
        }
        header = "problem", "recipe", "seed", "cost", "feasible", "evaluations"
        texts |= {"runs.csv": tables.as_csv([header, *runs]), "caption.txt": self.caption()}
        return [folder.write(name, partial(_write_text, text)) for name, text in texts.items()]

    def _write_figures(
        self, folder: OutputFolder, names: Sequence[str], suffixes: Sequence[str]
    ) -> list[Path]:
        import matplotlib.pyplot as plt

        from .. import plot

        pictures: dict[str, Any] = {
            "curves": plot.median_curves,
            "boxes": plot.box_plot,
            "ecdf": plot.ecdf,
        }
        if self._can_rank:
            pictures["ranks"] = plot.ranks
        if all(isinstance(label, tuple) and len(label) == 2 for label in self.labels):
            pictures["heat_map"] = partial(
                plot.heat_map, names=names if len(names) == 2 else ("first", "second")
            )
        paths = []
        for name, draw in pictures.items():
            figure = draw(self).figure
            for suffix in suffixes:
                paths.append(folder.write(f"{name}.{suffix}", figure.savefig))
            plt.close(figure)
        return paths

    def _budget(self) -> str:
        runs = len(next(iter(self._runs.values())))
        problems = "; ".join(self._describe(name) for name in self.problems)
        return (
            f"Final cost over {runs} runs of {self.evaluations} evaluations each, with seeds "
            f"{self.seed} to {self.seed + runs - 1} and swarmlab {self._version}. Problems: "
            f"{problems}."
        )

    def __repr__(self) -> str:
        return self.table()

    def _cell(self, label: Hashable, problem: str) -> list[Run]:
        label = without_numpy(label)
        if (label, problem) not in self._runs:
            raise KeyError(f"Choose a label from {self.labels} and a problem from {self.problems}.")
        return self._runs[label, problem]

    def _describe(self, name: str) -> str:
        problem, target = self._problems[name], self._targets[name]
        facts = [f"{problem.dimensions}-D", *["maximized"] * bool(problem.maximize)]
        if len(set(problem.low)) == len(set(problem.high)) == 1:
            facts.append(f"from {problem.low[0]:g} to {problem.high[0]:g}")
        if target is not None:
            facts.append(f"success at {target:.10g}")
        return f"{name} ({', '.join(facts)})"

    @cached_property
    def _tests(self) -> dict[tuple[Hashable, str], tuple[float, float]]:
        baseline, *others = self.labels
        raw, effects = {}, {}
        for name in self.problems:
            for label in others:
                p_value, higher = rank_sum(self.costs(label, name), self.costs(baseline, name))
                raw[label, name] = p_value
                effects[label, name] = higher if self.maximizes(name) else 1 - higher
        return {key: (p_value, effects[key]) for key, p_value in holm(raw).items()}


def _write_text(text: str, path: Path) -> None:
    encoding = csv_encoding(text) if path.suffix == ".csv" else "utf-8"
    path.write_text(text + "\n", encoding=encoding, newline="")
