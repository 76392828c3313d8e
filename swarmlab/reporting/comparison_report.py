"""Decides what the report of a comparison says. Every number comes from the stored runs."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Hashable, Sequence
from functools import partial
from math import isfinite

from .. import plot
from ..record.comparison_data import INDICATOR_NAMES, data_of, quantity_of
from ..study import saving
from ..study.comparison import Comparison
from ..study.statistics import SIGNIFICANCE_LEVEL, can_test
from ..study.tables import contents, table
from ..study.tables.notes import facts_for_a_caption
from ..study.tables.running_times import running_times_table
from .comparison_method import add_how_to_repeat, add_method, add_problems
from .document import Bold, Code, Document, Figure, Math, Table, Text, counted, joined, listed, text
from .references import add_references

_MOST_NAMES_IN_TITLE = 3
_FEWEST_PROBLEMS_FOR_RANKS = 5  # With fewer, the test of the ranks can hardly show a difference.
_VERDICTS = (
    "significantly better than",
    "significantly worse than",
    "not significantly different from",
)
_Outcome = tuple[tuple[str, ...], ...]  # It has the names of the problems for each verdict.


def describe_comparison(comparison: Comparison) -> Document:
    document = Document(_title(comparison))
    add_problems(document, comparison)
    add_method(document, comparison)
    if comparison.indicator is None:
        document.begin("Results")
        _add_results(document, comparison, name_ending="")
    else:
        for indicator, name in INDICATOR_NAMES.items():
            document.begin(f"Results by {name}")
            _add_results(document, comparison.with_indicator(indicator), f"-{indicator}")
    add_how_to_repeat(document, comparison)
    add_references(document)
    document.attachments["runs.csv"] = partial(saving.write_runs, comparison)
    document.advice = list(dict.fromkeys(document.advice))
    return document


def _title(comparison: Comparison) -> str:
    def names_or_count(names: list[str], noun: str) -> str:
        if len(names) > _MOST_NAMES_IN_TITLE:
            return f"{len(names)} {noun}"
        return "".join(map(str, listed(names)))

    algorithms = names_or_count([str(label) for label in comparison.labels], "algorithms")
    problems = names_or_count(comparison.problems, "problems")
    kind = "comparison" if len(comparison.labels) > 1 else "study"
    return f"A {kind} of {algorithms} on {problems}"


def _quantity(comparison: Comparison) -> str:
    """Return the word for what the runs are judged by. A maximized value is not a "cost"."""
    if comparison.indicator is None and any(map(comparison.maximizes, comparison.problems)):
        return "objective value"
    return quantity_of(comparison)


def _add_results(document: Document, comparison: Comparison, name_ending: str) -> None:
    document.say(*_about_the_differences(comparison), facts_for_a_caption(data_of(comparison)))
    document.add(_summary_table(comparison))

    quantity = _quantity(comparison)
    best_so_far = f"best {quantity} so far" if comparison.indicator is None else quantity
    curves = text(
        "The median of the {} over the runs, against the number of evaluations. Each band runs "
        "from the lower to the upper quartile.",
        best_so_far,
    )
    boxes = text("The final {} of every run.", quantity)
    document.add(
        Figure(f"curves{name_ending}", curves, partial(plot.median_curves, comparison)),
        Figure(f"boxes{name_ending}", boxes, partial(plot.box_plot, comparison)),
    )
    if "running_times" in comparison.table_kinds:
        times = running_times_table(comparison)
        document.add(_as_block(times, (times.legend.replace("is marked", "is in bold"),)))
    has_enough_problems = len(comparison.problems) >= _FEWEST_PROBLEMS_FOR_RANKS
    if has_enough_problems and len(comparison.labels) > 2 and can_test():
        ranks = text(
            "The mean rank of each algorithm over the problems, by its mean final {}, where 1 is "
            "best (Demšar 2006). A bar joins the algorithms that this test cannot tell apart.",
            quantity,
        )
        document.add(Figure(f"ranks{name_ending}", ranks, partial(plot.ranks, comparison)))

    for label, problem, note in comparison.notes():
        document.advice.append(f"{label} on {problem}: {note}")
    if contents.has_too_few_runs(comparison):
        document.advice.append("Use more runs, so that the tests can show a difference.")


def _about_the_differences(comparison: Comparison) -> list[Text | str]:
    """Return sentences about the algorithms, which claim only what the tests have shown."""
    others = comparison.labels[1:]
    if not others:
        return []
    if not can_test():
        warning = "No statistical tests were made, so any difference may be due to chance."
        return [_about_the_best_medians(comparison), warning]
    labels_by_outcome: dict[_Outcome, list[Hashable]] = defaultdict(list)
    for label in others:
        labels_by_outcome[_outcome(comparison, label)].append(label)
    sentences: list[Text | str] = [
        _against_baseline(comparison, labels, outcome)
        for outcome, labels in labels_by_outcome.items()
    ]
    sentences.append(_about_the_best_medians(comparison))
    if len(others) > 1:
        baseline = Code(str(comparison.labels[0]))
        sentences.append(text("The tests compare each algorithm only with {}.", baseline))
    if contents.has_too_few_runs(comparison):
        sentences.append("With so few runs, the tests can hardly show a difference.")
    problems = "these problems" if len(comparison.problems) > 1 else "this problem"
    sentences.append(f"These results hold for {problems} and this budget only.")
    return sentences


def _about_the_best_medians(comparison: Comparison) -> Text:
    problems_by_winners: dict[tuple[Hashable, ...], list[str]] = defaultdict(list)
    for problem in comparison.problems:
        medians = {label: comparison.summary(label, problem).median for label in comparison.labels}
        finite = [value for value in medians.values() if isfinite(value)]
        if finite:
            best = max(finite) if comparison.maximizes(problem) else min(finite)
            # Medians that look equal in the table share the first place.
            winners = [label for label in medians if f"{medians[label]:.4g}" == f"{best:.4g}"]
            problems_by_winners[tuple(winners)].append(problem)
    sentences = []
    for labels, problems in problems_by_winners.items():
        verb = "had" if len(labels) == 1 else "shared, to four digits,"
        place = _on_problems(comparison, problems)
        sentences.append(text("{} {} the best median{}.", _subject(labels), verb, place))
    return joined(sentences)


def _subject(labels: Sequence[Hashable]) -> Text:
    noun = "algorithm" if len(labels) == 1 else "algorithms"
    return text("The {} {}", noun, listed([Code(str(label)) for label in labels]))


def _on_problems(comparison: Comparison, names: Sequence[str]) -> Text:
    return text(" on {}", listed(names)) if len(comparison.problems) > 1 else ()


def _outcome(comparison: Comparison, label: Hashable) -> _Outcome:
    better = []
    worse = []
    undecided = []
    for problem in comparison.problems:
        summary = comparison.summary(label, problem)
        assert summary.p_value is not None and summary.effect_size is not None
        if summary.p_value >= SIGNIFICANCE_LEVEL:
            undecided.append(problem)
        elif summary.effect_size > 0.5:
            better.append(problem)
        else:
            worse.append(problem)
    return tuple(better), tuple(worse), tuple(undecided)


def _against_baseline(comparison: Comparison, labels: list[Hashable], outcome: _Outcome) -> Text:
    pronoun, verb = ("It", "was") if len(labels) == 1 else ("They", "were")
    sentences: list[Text] = []
    baseline = Code(str(comparison.labels[0]))
    for words, names in zip(_VERDICTS, outcome):
        if names:
            subject = pronoun if sentences else _subject(labels)
            place = _on_problems(comparison, names)
            sentences.append(text("{} {} {} {}{}.", subject, verb, words, baseline, place))
    return joined(sentences)


def _summary_table(comparison: Comparison) -> Table:
    summary = contents.summary_table(comparison)
    run_count = len(comparison.costs(comparison.labels[0], comparison.problems[0]))
    sentences = [
        text(
            "The final {} over {}. Q1 and Q3 are the lower and the upper quartile, and SD is the "
            "standard deviation.",
            _quantity(comparison),
            counted(run_count, "run"),
        )
    ]
    for column in reversed(range(2, len(summary.header))):
        if all(table.plain_text(row[column]) == "-" for row in summary.rows):
            del summary.header[column]
            for row in summary.rows:
                del row[column]
    if "Success" in summary.header:
        sentences.append(text("Success is the share of the runs that reached the target."))
    baseline = Code(str(comparison.labels[0]))
    if "p" in summary.header:
        sentences.append(
            text("The p-value is that of the test against {}, after Holm's correction.", baseline)
        )
    if "A12" in summary.header:
        sentences.append(text("A12 is the chance that a run beats a run of {}.", baseline))
    if any(table.plain_text(cell).endswith("inf") for row in summary.rows for cell in row[2:]):
        sentences.append(text("A run without a feasible point counts as infinitely bad."))
    summary.header[1] = "Algorithm"
    return _as_block(summary, joined(sentences))


def _as_block(contents: table.Table, caption: Text) -> Table:
    rows = [[_cell_as_text(cell) for cell in row] for row in contents.rows]
    alignment = "".join("r" if is_numeric else "l" for is_numeric in contents.numeric_columns())
    return Table(caption, contents.header, rows, alignment)


def _cell_as_text(cell: table.Cell) -> Text:
    if isinstance(cell, str):
        return (cell,)
    if cell.bold:
        return (Bold(cell.text),)
    if cell.text == "-":
        return ("–",)
    first, space, rest = cell.text.partition(" ")
    if not re.fullmatch(r"-?(inf|[\d.]+(e[-+]\d+)?)", first):
        return (cell.text,)
    latex = re.sub(r"e(.+)", lambda found: rf" \times 10^{{{int(found[1])}}}", first)
    return (Math(latex.replace("inf", r"\infty")), space + rest)
