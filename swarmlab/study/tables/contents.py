"""Fills in these kinds of table: "summary", "means", "ranks" and "settings".

The tables show a comparison, which holds many runs of several algorithms on several problems. Each
algorithm is called a recipe, and its label is the name that the user gave it. A run has failed if
it found no point that satisfies the constraints and has a finite cost.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Mapping
from itertools import product
from math import isfinite
from typing import TYPE_CHECKING, Any

from ...record.comparison_data import quantity_of
from ..statistics import SIGNIFICANCE_LEVEL, can_test, count_failures, rank_sum_test, ranking_key
from .numbers import format_mean_and_sd, format_value, match_digits
from .table import Cell, NumberCell, Table

if TYPE_CHECKING:
    from ..comparison import Comparison, Summary

# The heading for each attribute of a `Summary`.
_SUMMARY_HEADINGS = {
    "median": "Median",
    "q1": "Q1",
    "q3": "Q3",
    "mean": "Mean",
    "sd": "SD",
    "success_rate": "Success",
    "p_value": "p",
    "effect_size": "A12",
}
_NO_TESTS = "No statistical tests were made, because SciPy is not installed."
_SPECIAL_FORMATS = {"success_rate": ".0%", "effect_size": ".2f", "p_value": ".2g"}
_VERDICT_WORDS = {"+": "win", "=": "tie", "-": "loss", "": ""}
_DEPENDS = ", depending on the problem"
_SETTINGS_HEADINGS = ["Particles", "Rule", "Topology", "Other"]
_NUMBER = re.compile(r"(?<![\w.])(-?\d[\d.]*(?:e[+-]\d+)?)")  # But not the 1 in a name like c1.


def summary_table(comparison: Comparison) -> Table:
    """Return a table with one row of statistics, such as the median, per recipe and problem."""
    notes = comparison.notes()
    csv_header = ["problem", "recipe", *_SUMMARY_HEADINGS]
    if notes:
        csv_header.append("notes")

    rows: list[list[Cell]] = []
    csv_rows: list[list[Any]] = [csv_header]
    for summary in comparison.summaries():
        names = [summary.problem, str(summary.label)]
        values = {name: getattr(summary, name) for name in _SUMMARY_HEADINGS}
        cells = {name: _statistic_cell(name, value) for name, value in values.items()}
        if isfinite(summary.sd):
            numbers = match_digits(summary.mean, summary.sd)
            cells["mean"] = NumberCell(numbers.mean + numbers.power)
            cells["sd"] = NumberCell(numbers.sd + numbers.power)
        rows.append([*names, *cells.values()])
        csv_row = [*names, *values.values()]
        if notes:
            csv_row.append(_notes_on(summary, notes))
        csv_rows.append(csv_row)
    header = ["Problem", "Recipe", *_SUMMARY_HEADINGS.values()]
    legend = "" if can_test() else _NO_TESTS
    if comparison.indicator:
        # Fronts have no target, so there is no success rate.
        column = header.index("Success")
        del header[column]
        for row in rows:
            del row[column]
    csv_rows = _with_indicator_column(comparison, csv_rows)
    return Table(header, rows, legend, csv_rows=csv_rows, grouped=True)


def _with_indicator_column(comparison: Comparison, csv_rows: list[list[Any]]) -> list[list[Any]]:
    """Add a column that names the indicator, if there is one, because CSV has no caption."""
    if comparison.indicator is None:
        return csv_rows
    header, *rows = csv_rows
    return [[*header, "indicator"], *([*row, quantity_of(comparison)] for row in rows)]


def _notes_on(summary: Summary, notes: list[tuple[Hashable, str, str]]) -> str:
    wanted = (summary.label, summary.problem)
    return " ".join(text for label, problem, text in notes if (label, problem) == wanted)


def _statistic_cell(name: str, value: float | None) -> NumberCell:
    if value is None or (name == "sd" and not isfinite(value)):
        return NumberCell("-")
    if name in _SPECIAL_FORMATS:
        return NumberCell(format(value, _SPECIAL_FORMATS[name]))
    return NumberCell(format_value(value))


def means_table(comparison: Comparison) -> Table:
    """Return a table of the mean and the standard deviation of the runs' final costs.

    It has a row for each problem and a column for each recipe, as is usual in research papers.
    """
    csv_header = ["problem"]
    for label in comparison.labels:
        csv_header += [f"{label} mean", f"{label} sd", f"{label} verdict"]

    rows: list[list[Cell]] = []
    csv_rows: list[list[Any]] = [csv_header]
    verdicts: dict[Hashable, list[str]] = {label: [] for label in comparison.labels}
    for problem in comparison.problems:
        is_maximized = comparison.indicator is None and comparison.maximizes(problem)
        row: list[Cell] = [f"{problem} (max)" if is_maximized else problem]
        csv_row: list[Any] = [problem]
        best_labels = _best_labels(comparison, problem)
        for label in comparison.labels:
            summary = comparison.summary(label, problem)
            verdict = _verdict(summary)
            verdicts[label].append(verdict)
            text = _mean_and_sd_text(summary, comparison.costs(label, problem))
            row.append(NumberCell(text, verdict, bold=label in best_labels))
            sd = summary.sd if isfinite(summary.sd) else ""
            csv_row += [summary.mean, sd, _VERDICT_WORDS[verdict]]
        rows.append(row)
        csv_rows.append(csv_row)

    header = ["Problem", *(str(label) for label in comparison.labels)]
    footer = _means_footer(comparison, verdicts)
    csv_rows = _with_indicator_column(comparison, csv_rows)
    table = Table(header, rows, _means_legend(comparison), footer, csv_rows)
    if has_too_few_runs(comparison):
        runs = len(comparison.costs(comparison.labels[0], comparison.problems[0]))
        table.legend += f" With only {runs} runs, so many tests can hardly show a difference."
        table.advice = "Use more runs, so that the tests can show a difference."
    return table


def _best_labels(comparison: Comparison, problem: str) -> list[Hashable]:
    """Return the label of the best recipe on a problem, or several labels if there is a tie.

    The best recipe has the fewest failed runs, and then the best mean cost. If every run of every
    recipe failed, the list is empty.
    """
    keys = {}
    for label in comparison.labels:
        costs = comparison.costs(label, problem)
        if count_failures(costs) < len(costs):
            keys[label] = ranking_key(costs, comparison.maximizes(problem))
    return [label for label, key in keys.items() if key == min(keys.values())]


def _verdict(summary: Summary) -> str:
    """Return "+" if a recipe is clearly better than the first recipe, and "-" if clearly worse.

    Return "=" if the statistical test finds no clear difference, and "" for the first recipe.
    """
    if summary.p_value is None or summary.effect_size is None:
        return ""
    if summary.p_value >= SIGNIFICANCE_LEVEL:
        return "="
    return "+" if summary.effect_size > 0.5 else "-"


def _mean_and_sd_text(summary: Summary, costs: list[float]) -> str:
    failures = count_failures(costs)
    if failures:
        return f"{failures} of {len(costs)} failed"
    return format_mean_and_sd(summary.mean, summary.sd)


def _means_footer(comparison: Comparison, verdicts: dict[Hashable, list[str]]) -> list[list[Cell]]:
    if len(comparison.labels) == 1:
        return []
    scores: list[Cell] = ["win/tie/loss", ""]  # The first recipe is not tested against itself.
    for label in comparison.labels[1:]:
        wins = verdicts[label].count("+")
        ties = verdicts[label].count("=")
        losses = verdicts[label].count("-")
        scores.append(NumberCell(f"{wins}/{ties}/{losses}"))
    footer = [scores] if can_test() else []
    if len(comparison.problems) > 1:
        mean_ranks = [NumberCell(f"{rank:.2f}") for rank in comparison.ranks().means.values()]
        footer.append(["mean rank", *mean_ranks])
    return footer


def _final_quantity(comparison: Comparison) -> str:
    if comparison.indicator == "hypervolume":
        return "final hypervolume (higher is better)"
    return f"final {quantity_of(comparison)}"


def _means_legend(comparison: Comparison) -> str:
    legend = (
        f"Mean ± standard deviation of the {_final_quantity(comparison)}, with the best mean of "
        "each row marked."
    )
    baseline, *others = comparison.labels
    if not others:
        return legend
    if not can_test():
        return f"{legend} {_NO_TESTS}"
    legend += (
        f" +, = and -: better than, not told apart from, or worse than {baseline}, by a "
        "two-sided rank-sum test at 5% with Holm's correction."
    )
    return legend


def has_too_few_runs(comparison: Comparison) -> bool:
    """Return whether even the clearest difference could hardly pass the statistical tests."""
    baseline, *others = comparison.labels
    if not others or not can_test():
        return False
    runs = len(comparison.costs(baseline, comparison.problems[0]))
    test_count = len(others) * len(comparison.problems)
    # The p-value is smallest when every run of one recipe beats every run of the other.
    smallest_p_value = rank_sum_test(range(runs), range(runs, 2 * runs))
    return smallest_p_value * test_count >= SIGNIFICANCE_LEVEL


def ranks_table(comparison: Comparison) -> Table:
    """Return a table with the mean rank of each recipe, with the best recipe first.

    On each problem, the best recipe has the rank 1, the next has the rank 2, and so on.
    """
    ranks = comparison.ranks()
    best_rank = min(ranks.means.values())
    rows: list[list[Cell]] = []
    csv_rows: list[list[Any]] = [["recipe", "mean_rank"]]
    for label in sorted(ranks.means, key=lambda label: ranks.means[label]):
        rank = ranks.means[label]
        rows.append([str(label), NumberCell(f"{rank:.2f}", bold=rank == best_rank)])
        csv_rows.append([str(label), rank])

    legend = (
        f"Ranks by mean {_final_quantity(comparison)} over {len(comparison.problems)} problems, "
        "where 1 is best."
    )
    cells = product(comparison.labels, comparison.problems)
    if any(count_failures(comparison.costs(label, problem)) for label, problem in cells):
        legend += " A recipe with fewer failed runs ranks higher, whatever its mean."
    if ranks.p_value is not None:
        legend += f" Friedman's test: p = {ranks.p_value:.2g}."
    if can_test():
        legend += f" Nemenyi's critical difference at 5%: {ranks.critical_difference:.2f}."
    else:
        legend += f" {_NO_TESTS}"
    csv_rows = _with_indicator_column(comparison, csv_rows)
    return Table(["Recipe", "Mean rank"], rows, legend, csv_rows=csv_rows)


def settings_table(
    comparison: Comparison, settings: Mapping[tuple[Hashable, str], dict[str, str]]
) -> Table:
    """Return a table with a row for each recipe, which describes its settings in words.

    `settings[label, problem]` is a dict with the text for each column, such as "Topology".
    """
    rows = []
    for label in comparison.labels:
        row: list[Cell] = [str(label)]
        for heading in _SETTINGS_HEADINGS:
            texts = [_setting(settings[label, name], heading) for name in comparison.problems]
            row.append(_merge_texts(texts))
        rows.append(row)
    return Table(["Recipe", *_SETTINGS_HEADINGS], rows, "The settings of each recipe.")


def _setting(settings: dict[str, str], heading: str) -> str:
    """Return the text for one column. The name of a user's function is not that of a rule."""
    solver = re.fullmatch(r"Solver\((\w+)\)", settings.get("code", ""))
    if heading == "Rule" and solver and solver[1] != "uniform_guessing":
        return f"an outside solver (the function {solver[1]})"
    return settings[heading]


def _merge_texts(texts: list[str]) -> str:
    """Merge the texts that describe one setting on the different problems into a single text.

    For example, "w = 0.4" and "w = 0.9" give "w = 0.4 to 0.9, depending on the problem". Texts
    that differ in more than their numbers are listed one after another.
    """
    distinct_texts = list(dict.fromkeys(texts))
    # Each text is split into words, a number, words, a number, and so on.
    split_texts = [_NUMBER.split(text) for text in distinct_texts]
    wordings = {tuple(pieces[::2]) for pieces in split_texts}
    if len(wordings) > 1:
        return "; or ".join(distinct_texts) + _DEPENDS

    merged = ""
    for versions in zip(*split_texts):
        if len(set(versions)) == 1:
            merged += versions[0]
        else:
            merged += f"{min(versions, key=float)} to {max(versions, key=float)}"
    return merged + _DEPENDS if len(distinct_texts) > 1 else merged
