"""Defines a table as rows of cells, which can later be written as text, Markdown, CSV or LaTeX."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from attrs import Factory, define, frozen


@frozen
class NumberCell:
    """Holds a table cell with numbers, already as text, such as "1.5 ± 0.2".

    A cell with words, such as a name, is a plain string instead.
    """

    text: str
    verdict: str = ""  # The result of a statistical test: "+", "=" or "-".
    bold: bool = False


Cell = str | NumberCell


@define
class Table:
    """Holds the cells of a table, and the sentences that explain them.

    Attributes:
        header: The name of each column.
        rows: The body of the table.
        legend: The sentences that say how to read the table.
        footer: The rows below the body, such as totals.
        csv_rows: The header and the rows for CSV, if it needs more digits than the cells have.
        grouped: Whether LaTeX turns the first column into headings, to fit a narrow page.
        advice: What the user could do to get a better table. It is never part of a caption.
    """

    header: list[str]
    rows: list[list[Cell]]
    legend: str = ""
    footer: list[list[Cell]] = Factory(list)
    csv_rows: list[list[Any]] | None = None
    grouped: bool = False
    advice: str = ""

    def all_rows(self) -> list[Sequence[Cell]]:
        return [self.header, *self.rows, *self.footer]

    def numeric_columns(self) -> list[bool]:
        """Return True for each column that holds numbers, and False for each other column."""
        return [isinstance(cell, NumberCell) for cell in self.rows[0]]


def plain_text(cell: Cell) -> str:
    """Return a cell as one line of text. A bold number gets a star before it, as in "*1.5"."""
    if isinstance(cell, str):
        return on_one_line(cell)
    text = f"*{cell.text}" if cell.bold else cell.text
    return f"{text} {cell.verdict}".strip()


def on_one_line(text: str) -> str:
    """Return the text as one line, with a single space between its words."""
    return " ".join(text.split())
