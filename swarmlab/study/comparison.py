"""Defines `Comparison`, which holds many runs of several algorithms on several problems.

The function `compare` returns a `Comparison`. These terms are used in this file:

- A recipe is one of the algorithms, and its label is the name that the user gave it.
- The budget is the number of evaluations that one run may use.
- On each problem, the best recipe has the rank 1, the next has the rank 2, and so on.
- A p-value is the chance of seeing so large a difference if the recipes are really equally good. A
  value below 0.05 counts as a real difference.
- A quarter of the values lie below the lower quartile, and a quarter lie above the upper quartile.
- With several objectives, an indicator is one number that says how good the front of a run is.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import cached_property, partial
from pathlib import Path
from statistics import fmean
from typing import cast

from attrs import asdict, define, evolve, frozen

from ..advice import suggest
from ..checks import is_number, warn
from ..files import FilePath
from ..fronts import Front
from ..problem import Result
from ..record.comparison_data import ComparisonFields, data_of, runs_of
from ..settings import without_numpy
from ..written_files import OutputFolder
from . import saving, storage
from .fronts import indicators
from .fronts.reference import Reference
from .running_time import running_time
from .statistics import (
    Ranks,
    can_test,
    chance_of_higher,
    friedman_test,
    holm_correction,
    mean_and_sd,
    quartiles,
    rank_sum_test,
    ranking_key,
)
from .tables import captions, contents
from .tables.formats import render
from .tables.notes import facts_for_a_caption, notes_on_runs
from .tables.running_times import running_times_table

_TABLE_KINDS = ("summary", "means", "ranks", "running_times", "settings")
_FIGURE_SUFFIXES = ("png", "pdf", "svg")


@frozen
class Summary:
    """Holds the statistics of one recipe on one problem. `Comparison.summary` returns it.

    `p_value` and `effect_size` compare this recipe with the first recipe. For the first recipe
    itself, they are None. With several objectives, the statistics are those of the indicator.

    Args:
        label: The label of the recipe.
        problem: The name of the problem.
        median: The median of the final costs.
        q1: Their lower quartile.
        q3: Their upper quartile.
        mean: Their mean.
        sd: Their sample standard deviation.
        success_rate: The fraction of runs that reached the target, or None if there is no target.
        p_value: The p-value of a two-sided rank-sum test, which asks whether one recipe's costs
            tend to be lower than the other's. Holm's correction has made it larger, to allow for
            the number of tests in the comparison.
        effect_size: Vargha and Delaney's A12. It is the chance that a run of this recipe beats a
            run of the first recipe, where a tie counts as half a win.
        expected_running_time: The expected number of evaluations to reach the target. See
            `Comparison.expected_running_time`. Default: None, which means that there is no target.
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
    expected_running_time: float | None = None


@define(eq=False, repr=False, slots=False)
class Comparison(ComparisonFields):
    """Holds every run of a comparison, and gives their statistics. Print it to see a table.

    Do not call the constructor yourself. Get a comparison from `compare` or `Comparison.load`.

    A run has failed if it found no point that satisfies the constraints and has a finite cost.
    A failed run counts as infinitely bad.

    With several objectives, the hypervolume or the IGD of a run's front takes the place of its cost
    in every method. A failed run then has the hypervolume 0 and an infinite IGD.

    Attributes:
        labels: The labels of the recipes. The others are tested against the first.
        problems: The names of the problems.
        evaluations: The budget of each run.
        seed: The seed of the first run. The other runs have the seeds that follow it.
        checkpoints: The numbers of evaluations at which the best cost of each run was stored.
    """

    def __repr__(self) -> str:
        return self.table()

    # The runs.

    @property
    def labels(self) -> list[Hashable]:
        """Return the labels of the recipes, in the order in which they were given."""
        return list(dict.fromkeys(label for label, _ in self._runs))

    @property
    def problems(self) -> list[str]:
        """Return the names of the problems."""
        return list(self._problems)

    @property
    def indicator(self) -> str | None:
        """Return "hypervolume" or "igd" if there are several objectives, and otherwise None."""
        return self._indicator

    def with_indicator(self, indicator: str) -> Comparison:
        """Return a comparison of the same runs, judged by this indicator. Nothing is run again.

        Args:
            indicator: "hypervolume" or "igd".
        """
        self._check_has_fronts("with_indicator")
        name = indicators.read_indicator(indicator)
        runs = indicators.judged_by(name, self._runs, self.checkpoints)
        return evolve(self, runs=runs, indicator=name)

    def reference(self, problem: str) -> Reference:
        """Return the reference front, the reference point and the scaling of a problem.

        Args:
            problem: The name of a problem with several objectives.
        """
        self._check_has_fronts("reference")
        if problem not in self._references:
            raise KeyError(f"There is no problem {problem!r}. Choose one from {self.problems}.")
        return self._references[problem]

    def fronts(self, label: Hashable, problem: str) -> list[Front]:
        """Return the final front of each run, in the order of the seeds.

        Args:
            label: The label of the recipe.
            problem: The name of a problem with several objectives.
        """
        self._check_has_fronts("fronts")
        return [run.result for run in indicators.front_runs(runs_of(self, label, problem))]

    def _check_has_fronts(self, method: str) -> None:
        if self._indicator is None:
            raise ValueError(
                f"{method} is only for several objectives, and this comparison has one. Use "
                "results or costs."
            )

    def maximizes(self, problem: str) -> bool:
        """Return whether a higher cost is better on a problem. A higher hypervolume always is.

        Args:
            problem: The name of the problem.
        """
        if self._indicator:
            return self._indicator == "hypervolume"
        return self._problems[problem].maximize

    def results(self, label: Hashable, problem: str) -> list[Result]:
        """Return the result of each run, in the order of the seeds.

        With several objectives, each result is a `Front`, as in `fronts`.

        Args:
            label: The label of the recipe.
            problem: The name of the problem.
        """
        return [cast(Result, run.result) for run in runs_of(self, label, problem)]

    def costs(self, label: Hashable, problem: str) -> list[float]:
        """Return the final cost of each run, in the order of the seeds.

        Args:
            label: The label of the recipe.
            problem: The name of the problem.
        """
        return [run.curve[-1] for run in runs_of(self, label, problem)]

    # Their statistics.

    def quartile_curves(self, label: Hashable, problem: str) -> list[tuple[float, ...]]:
        """Return three curves of the best cost: its lower quartile, median and upper quartile.

        The quartiles are taken over all the runs of one recipe on one problem. Each curve has one
        value for each number of evaluations in `checkpoints`.

        Args:
            label: The label of the recipe.
            problem: The name of the problem.
        """
        curves = [run.curve for run in runs_of(self, label, problem)]
        costs_by_checkpoint = zip(*curves)
        quartiles_by_checkpoint = [quartiles(costs) for costs in costs_by_checkpoint]
        return list(zip(*quartiles_by_checkpoint))

    def summary(self, label: Hashable, problem: str) -> Summary:
        """Return the statistics of one recipe on one problem, such as its mean final cost.

        Args:
            label: The label of the recipe.
            problem: The name of the problem.
        """
        label = without_numpy(label)
        costs = self.costs(label, problem)
        q1, median, q3 = quartiles(costs)
        mean, sd = mean_and_sd(costs)
        success_rate = self._success_rate(costs, problem)
        p_value = self._p_values.get((label, problem))
        effect_size = self._effect_size(label, problem)
        time = None
        if self._targets[problem] is not None:
            time = self.expected_running_time(label, problem)
        return Summary(
            label, problem, median, q1, q3, mean, sd, success_rate, p_value, effect_size, time
        )

    def expected_running_time(
        self, label: Hashable, problem: str, target: float | None = None
    ) -> float:
        """Return the expected number of evaluations that a recipe needs to reach a target (ERT).

        This is the sum of the evaluations of all the runs, divided by the number of successful
        runs. A successful run counts up to its first feasible point that reaches the target. Any
        other run counts with all the evaluations that it used. Without a success, ERT is infinite.

        On a noisy problem, a run is a success only if its final point reaches the target. It then
        counts up to the first checkpoint at which the mean of new samples reached the target.

        Args:
            label: The label of the recipe.
            problem: The name of the problem.
            target: The cost to reach. Default: the target of the comparison.
        """
        runs = runs_of(self, label, problem)
        self._check_has_one_objective()
        if target is None:
            target = self._targets[problem]
        if target is None:
            raise ValueError(f"The problem {problem!r} has no target. Give one with target=.")
        if not is_number(target):
            raise ValueError(f"target takes a finite cost, not {target!r}.")
        return running_time(runs, self._problems[problem], float(target)).expected

    def _check_has_one_objective(self) -> None:
        if self._indicator:
            raise ValueError(
                "Running times need one objective, because a front is measured only at the "
                "checkpoints. To see the speed of each recipe, use plot.median_curves or plot.ecdf."
            )

    def summaries(self) -> list[Summary]:
        """Return a list with the statistics (a `Summary`) of every recipe on every problem."""
        summaries = []
        for problem in self.problems:
            for label in self.labels:
                summaries.append(self.summary(label, problem))
        return summaries

    def ranks(self) -> Ranks:
        """Rank the recipes on each problem, and return the mean rank of each recipe.

        A recipe ranks higher if it has fewer failed runs, and then if it has a better mean final
        cost. The result also has the p-value of Friedman's test, which asks if the recipes differ.
        """
        if not saving.can_rank(self):
            raise ValueError(
                "Ranks need at least two recipes and two problems. Give more of them to compare."
            )
        keys = []
        for problem in self.problems:
            maximize = self.maximizes(problem)
            row = [ranking_key(self.costs(label, problem), maximize) for label in self.labels]
            keys.append(row)
        return friedman_test(self.labels, keys)

    def _success_rate(self, costs: list[float], problem: str) -> float | None:
        target = self._targets[problem]
        if target is None:
            return None
        rank = self._problems[problem].rank
        return fmean(rank(cost) <= rank(target) for cost in costs)

    @cached_property
    def _p_values(self) -> dict[tuple[Hashable, str], float]:
        """Test each other recipe against the first. Return the p-values by label and problem.

        They are corrected for the number of tests. Without SciPy, there are none.
        """
        if not can_test():
            return {}
        baseline, *others = self.labels
        p_values = {}
        for problem in self.problems:
            for label in others:
                costs = self.costs(label, problem)
                p_values[label, problem] = rank_sum_test(costs, self.costs(baseline, problem))
        return holm_correction(p_values)

    def _effect_size(self, label: Hashable, problem: str) -> float | None:
        """Return the chance that a run of this recipe beats a run of the first recipe."""
        baseline = self.labels[0]
        if label == baseline:
            return None
        chance = chance_of_higher(self.costs(label, problem), self.costs(baseline, problem))
        return chance if self.maximizes(problem) else 1 - chance

    # Tables and words for a report.

    @property
    def table_kinds(self) -> list[str]:
        """Return the kinds of table that `table` can make for this comparison."""
        kinds = list(_TABLE_KINDS)
        if not saving.can_rank(self):
            kinds.remove("ranks")
        if all(target is None for target in self._targets.values()):
            kinds.remove("running_times")
        return kinds

    def table(self, format: str = "text", kind: str = "summary") -> str:
        """Return a table of the comparison.

        Text and Markdown tables are followed by the `notes`. A LaTeX table has a caption instead.

        Args:
            format: "text", "markdown", "csv" or "latex". LaTeX needs the package booktabs.
                Default: "text".
            kind: "summary" has all the statistics. "means" has a row for each problem and a column
                for each recipe, as in a paper. "ranks" has the mean rank of each recipe.
                "running_times" has the expected running time on each problem with a target.
                "settings" describes each recipe in words. Default: "summary".

        Example:
            >>> from swarmlab import compare, functions
            >>> recipes = {"random": "random_search", "PSO": "textbook"}
            >>> problems = [functions.sphere, functions.ackley]
            >>> comparison = compare(recipes, problems, runs=3, evaluations=800, progress=False)
            >>> print(comparison.table("csv", kind="ranks"))
            recipe,mean_rank
            PSO,1.0
            random,2.0
        """
        if kind not in _TABLE_KINDS:
            raise ValueError(f"There is no kind of table {kind!r}. {suggest(kind, _TABLE_KINDS)}")
        if kind == "settings":
            table = contents.settings_table(self, self._settings)
            return render(table, format, caption="", notes=[])

        data = data_of(self)
        notes = [f"{label} on {problem}: {text}" for label, problem, text in self.notes()]
        caption = self._describe_runs(captions.subject_of(data))
        if kind == "means":
            table = contents.means_table(self)
        elif kind == "ranks":
            table = contents.ranks_table(self)
        elif kind == "running_times":
            self._check_has_one_objective()
            if kind not in self.table_kinds:
                raise ValueError(
                    "Running times need a target, and no problem has one. Give compare a target=, "
                    "or call expected_running_time(label, problem, target)."
                )
            table = running_times_table(self)
            caption = self._describe_runs("Running times")
        else:
            table = contents.summary_table(self)
            caption = self.caption(recipes=False)
            if self._indicator:  # Only LaTeX has the caption, which says what the numbers are.
                notes.insert(0, f"{captions.subject_of(data)}.")
        return render(table, format, caption, notes)

    def _describe_runs(self, subject: str) -> str:
        data = data_of(self)
        return f"{captions.describe_experiment(data, subject)} {facts_for_a_caption(data)}".strip()

    def notes(self) -> list[tuple[Hashable, str, str]]:
        """Return warnings and advice about the runs, each as a label, a problem and a text."""
        notes = []
        for (label, problem), runs in self._runs.items():
            for text in notes_on_runs(data_of(self), problem, runs):
                notes.append((label, problem, text))
        return notes

    def caption(self, recipes: bool = True) -> str:
        """Return a text with the budget, seeds, version and settings needed to repeat the runs.

        One sentence gives any facts that affect how the tables are read. Advice is in `notes`.

        Args:
            recipes: Whether to add a line with the settings of each recipe. Default: True.
        """
        data = data_of(self)
        first_line = self._describe_runs(captions.subject_of(data))
        if self._p_values:
            first_line += " " + captions.describe_tests(self.labels[0], len(self._p_values))
        lines = [first_line]
        if recipes:
            for label in self.labels:
                lines += captions.describe_recipe(data, label)
        return "\n".join(lines)

    # Writing and reading files.

    def save(self, folder: FilePath, names: Sequence[str] = ("first", "second")) -> list[Path]:
        """Write comparison.json, the tables, every run's cost, the caption, notes and figures.

        With several objectives, this writes the tables and figures of both indicators, and the
        final front of every run.

        If a file of the same name exists, and you have added or edited it, that file is kept. The
        new file then gets a number in its name.

        Args:
            folder: The folder to write into.
            names: If every label is a pair, such as (w, c), one figure is a heat map. These are
                the names of its two axes. Default: ("first", "second").

        Returns:
            The paths of the files.
        """
        from .. import plot  # It is imported only here, because it loads matplotlib.

        output = OutputFolder(folder)
        paths = [output.write("comparison.json", partial(storage.write, data_of(self)))]
        paths += saving.write_tables(self, output)
        with plot.style("paper"):
            paths += saving.write_figures(self, output, names, _FIGURE_SUFFIXES)
        return paths

    @classmethod
    def load(cls, path: FilePath) -> Comparison:
        """Read a saved comparison. Nothing is run again.

        Args:
            path: The file comparison.json, or the folder that holds it.
        """
        path = Path(path).expanduser()
        if path.is_dir():
            later = sorted(file.name for file in path.glob("comparison-[0-9]*.json"))
            if later:
                warn(f"comparison.json was read, but the folder also has {', '.join(later)}.")
            path = path / "comparison.json"
        data = storage.read(path)
        return cls(**asdict(data, recurse=False))
