"""The tables of a paper, as cells: means by problem, ranks, and settings."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable
from math import isfinite
from typing import TYPE_CHECKING

from .statistics import LEVEL, rank_sum, standing
from .tables import Cell, Figures, Table, number

if TYPE_CHECKING:
    from .comparison import Comparison, Summary


def _verdict(row: Summary) -> str:
    if row.p_value is None or row.effect_size is None:
        return ""
    return "=" if row.p_value >= LEVEL else "+" if row.effect_size > 0.5 else "-"


def means(comparison: Comparison) -> Table:
    labels = comparison.labels
    rows: list[list[Cell]] = []
    tallies: dict[Hashable, Counter[str]] = {label: Counter() for label in labels}
    data: list[list[object]] = [["problem"]]
    data[0] += [f"{label} {column}" for label in labels for column in ("mean", "sd", "verdict")]
    for name in comparison.problems:
        higher = comparison.maximizes(name)
        keys = [standing(comparison.costs(label, name), higher) for label in labels]
        rows.append([name + " (max)" * higher])
        data.append([name])
        for label, key in zip(labels, keys):
            row, failed = comparison.summary(label, name), key[0]
            tallies[label][verdict := _verdict(row)] += 1
            runs = len(comparison.costs(label, name))
            text = (
                f"{failed} of {runs} failed"
                if failed
                else f"{number(row.mean)} ± {number(row.sd, 2)}"
            )
            rows[-1].append(Figures(text, verdict, bold=key == min(keys) and failed < runs))
            word = {"+": "win", "=": "tie", "-": "loss", "": ""}[verdict]
            data[-1] += [row.mean, row.sd if isfinite(row.sd) else "", word]
    legend = "Mean ± standard deviation of the final cost, with the best mean of each row marked."
    footer: list[list[Cell]] = []
    if len(labels) > 1:
        scores = [Figures("/".join(str(tallies[label][v]) for v in "+=-")) for label in labels[1:]]
        footer.append(["win/tie/loss", "", *scores])
        legend += (
            f" +, = and -: better than, not told apart from, or worse than {labels[0]}, by a "
            "two-sided rank-sum test at 5% with Holm's correction."
        )
        size = len(comparison.costs(labels[0], comparison.problems[0]))
        if rank_sum(range(size), range(size, 2 * size))[0] * len(comparison._tests) >= LEVEL:
            legend += (
                f" With only {size} runs, so many tests can hardly show a difference: run more."
            )
        if len(rows) > 1:
            footer.append(
                ["mean rank", *(Figures(f"{r:.2f}") for r in comparison.ranks().means.values())]
            )
    return Table(["Problem", *map(str, labels)], rows, legend, footer, data)


def ranks(comparison: Comparison) -> Table:
    found = comparison.ranks()
    order = sorted(found.means.items(), key=lambda pair: pair[1])
    rows: list[list[Cell]] = [
        [str(label), Figures(f"{rank:.2f}", bold=rank == order[0][1])] for label, rank in order
    ]
    legend = f"Ranks by mean final cost over {len(comparison.problems)} problems, where 1 is best."
    if found.p_value is not None:
        legend += f" Friedman's test: p = {found.p_value:.2g}."
    legend += f" Nemenyi's critical difference at 5%: {found.critical_difference:.2f}."
    data: list[list[object]] = [["recipe", "mean_rank"], *([str(a), b] for a, b in order)]
    return Table(["Recipe", "Mean rank"], rows, legend, data=data)


def settings(comparison: Comparison) -> Table:
    columns = ["Particles", "Rule", "Topology", "Other"]
    rows: list[list[Cell]] = []
    for label in comparison.labels:
        words = [comparison._settings[label, name] for name in comparison.problems]
        rows.append(
            [str(label), *(_merged([each[column] for each in words]) for column in columns)]
        )
    return Table(["Recipe", *columns], rows, "The settings of each recipe.")


def _merged(texts: list[str]) -> str:
    """One text for all the problems, with a range for each number that depends on the problem."""
    pieces = [
        re.split(r"(?<![\w.])(-?\d[\d.]*(?:e[+-]\d+)?)", text) for text in dict.fromkeys(texts)
    ]
    if len({tuple(each[::2]) for each in pieces}) > 1:
        return "; or by problem, ".join(dict.fromkeys(texts))
    return "".join(
        same[0]
        if len(set(same)) == 1
        else f"{min(same, key=float)} to {max(same, key=float)} by problem"
        for same in zip(*pieces)
    )
