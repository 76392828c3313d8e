"""Tables in four formats. In each of them a user's label stays plain text."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable, Sequence
from io import StringIO
from itertools import groupby, zip_longest
from math import isfinite
from textwrap import fill, wrap
from typing import TYPE_CHECKING, Any

from attrs import Factory, define, frozen

from ..checks import suggest
from ..files import csv_cell
from .latex import latex_text

if TYPE_CHECKING:
    from .comparison import Summary

SUFFIXES = {"text": "txt", "markdown": "md", "csv": "csv", "latex": "tex"}
_COLUMNS = {
    "median": "Median",
    "q1": "Q1",
    "q3": "Q3",
    "mean": "Mean",
    "sd": "SD",
    "success_rate": "Success",
    "p_value": "p",
    "effect_size": "A12",
}


@frozen
class Figures:
    """A cell of our own numbers, as opposed to one of text."""

    text: str
    verdict: str = ""
    bold: bool = False


Cell = str | Figures


@define
class Table:
    header: list[str]
    rows: list[list[Cell]]
    legend: str = ""  # how to read it
    footer: list[list[Cell]] = Factory(list)
    data: list[list[Any]] | None = None  # for CSV, if the numbers have more digits than the cells
    grouped: bool = False  # LaTeX makes a heading of the first column, to fit a narrow page

    def render(self, format: str, caption: str, notes: Sequence[str]) -> str:
        if format not in SUFFIXES:
            raise ValueError(f"There is no table format {format!r}. {suggest(format, SUFFIXES)}")
        if format == "csv":
            return as_csv(self.data or [self.header, *self.rows])
        after = [" ".join(text.split()) for text in (self.legend, *notes) if text]
        if format == "latex":
            return self._latex(" ".join([caption, *after]))
        if format == "markdown":
            lines = [list(map(_markdown, row)) for row in self._lines()]
            lines.insert(1, ["---:" if right else "---" for right in self._numeric()])
            table = "\n".join(f"| {' | '.join(line)} |" for line in lines)
            return "\n\n".join([table, *map(_markdown, after)])
        return "\n\n".join([self._text(), *(fill(text, 100) for text in after)])

    def _lines(self) -> list[Sequence[Cell]]:
        return [self.header, *self.rows, *self.footer]

    def _numeric(self) -> list[bool]:
        return [isinstance(cell, Figures) for cell in self.rows[0]]

    def _text(self) -> str:
        prose = not any(self._numeric())
        lines: list[Sequence[str]] = []
        for row in self._lines():
            cells = [wrap(_plain(cell), 34) if prose else [_plain(cell)] for cell in row]
            lines += zip_longest(*cells, fillvalue="")
        widths = [max(map(len, column)) for column in zip(*lines)]
        pads = [str.rjust if right else str.ljust for right in self._numeric()]
        return "\n".join(
            "  ".join(pad(cell, width) for pad, cell, width in zip(pads, line, widths)).rstrip()
            for line in lines
        )

    def _latex(self, caption: str) -> str:
        first = int(self.grouped)
        cells = [self.header, *self.rows]
        sizes = [max(len(_plain(cell)) for cell in column) for column in zip(*cells)][first:]
        kinds = ["r" if right else "l" for right in self._numeric()[first:]]
        if self.grouped:
            kinds[0] = r"p{0.2\linewidth}" if sizes[0] > 18 else "l"
        elif sum(sizes) + 3 * len(sizes) > 85:  # too wide for one line, so the cells wrap
            columns = zip(*self._lines())
            least = [
                max(len(word) for cell in column for word in _words(cell)) for column in columns
            ]
            wanted = [max(0, size - own) for size, own in zip(sizes, least)]
            spare = max(0, 73 - 1.5 * len(sizes) - sum(least)) / max(1, sum(wanted))
            kinds = [f"p{{{0.6 * (a + min(1, spare) * b):.1f}em}}" for a, b in zip(least, wanted)]

        def line(row: Sequence[Cell]) -> str:
            ragged = (r"\raggedright " * kind.startswith("p") for kind in kinds)
            texts = [before + _latex(cell) for before, cell in zip(ragged, row[first:])]
            return " & ".join(texts) + (r" \tabularnewline" if kinds[-1][0] == "p" else r" \\")

        lines = [line(self.header)]
        for heading, group in groupby(self.rows, key=lambda row: row[0] if self.grouped else None):
            lines.append(r"\midrule")
            if heading is not None:
                lines.append(
                    rf"\multicolumn{{{len(kinds)}}}{{l}}{{\textit{{{_latex(heading)}}}}} \\"
                )
            lines += map(line, group)
        return "\n".join(
            [
                r"\begin{table*}",
                rf"\caption{{{latex_text(caption)}}}",
                r"\smallskip\scriptsize\setlength{\tabcolsep}{3pt}",
                rf"\makebox[\linewidth]{{\begin{{tabular}}{{{''.join(kinds)}}}",
                r"\toprule",
                *lines,
                *([r"\midrule", *map(line, self.footer)] if self.footer else []),
                r"\bottomrule",
                r"\end{tabular}}",
                r"\end{table*}",
            ]
        )


def summary_table(summaries: Sequence[Summary], notes: Sequence[tuple[Any, str, str]]) -> Table:
    rows: list[list[Cell]] = []
    data: list[list[Any]] = [["problem", "recipe", *_COLUMNS, *["notes"] * bool(notes)]]
    for row in summaries:
        values = {column: getattr(row, column) for column in _COLUMNS}
        own = " ".join(text for *cell, text in notes if cell == [row.label, row.problem])
        data.append([row.problem, str(row.label), *values.values(), *[own] * bool(notes)])
        rows.append(
            [row.problem, str(row.label), *(Figures(_summary(*pair)) for pair in values.items())]
        )
    return Table(["Problem", "Recipe", *_COLUMNS.values()], rows, data=data, grouped=True)


def as_csv(rows: Iterable[Iterable[Any]]) -> str:
    text = StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(csv_cell, row) for row in rows)
    return text.getvalue().rstrip("\n")


def number(value: float, digits: int = 4) -> str:
    return format(value, f".{digits if 1e-3 <= abs(value) < 1e4 else min(digits, 3)}g")


def _summary(column: str, value: float | None) -> str:
    if value is None or (column == "sd" and not isfinite(value)):
        return "-"
    special = {"success_rate": ".0%", "effect_size": ".2f", "p_value": ".2g"}
    return format(value, special[column]) if column in special else number(value)


def _plain(cell: Cell) -> str:
    if isinstance(cell, str):
        return " ".join(cell.split())
    return f"{'*' * cell.bold}{cell.text} {cell.verdict}".strip()


def _words(cell: Cell) -> list[str]:
    """The pieces between which a cell may be broken."""
    pieces = _plain(cell).replace("± ", "\n±  ").split("\n" if isinstance(cell, Figures) else None)
    return pieces or [""]


def _markdown(cell: Cell) -> str:
    if isinstance(cell, Figures):
        return f"{'**' * cell.bold}{cell.text}{'**' * cell.bold} {cell.verdict}".strip()
    text = _plain(cell).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"([\\`*_\[\]|$~])", r"\\\1", text)


def _latex(cell: Cell) -> str:
    if isinstance(cell, str):
        return latex_text(cell)
    if cell.text == "-":
        return "--"
    text = re.sub(r"e([+-]\d+)", lambda power: rf"{{\cdot}}10^{{{int(power[1])}}}", cell.text)
    text = text.replace("%", r"\%").replace("inf", r"\infty").replace(" ± ", r"$ ${\pm}\,")
    text = cell.text if "failed" in text else f"${text}$"
    text = rf"{{\bfseries\boldmath {text}}}" if cell.bold else text
    return f"{text}~${cell.verdict}$" if cell.verdict else text
