"""A table as rows of cells, before it is written in any format."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from attrs import Factory, define, frozen


@frozen
class NumberCell:
    """A cell with numbers that swarmlab has formatted. Every other cell is a plain string."""

    text: str
    verdict: str = ""  # The result of a statistical test: "+", "=" or "-".
    bold: bool = False


Cell = str | NumberCell


@define
class Table:
    """The contents of a table.

    Attributes:
        header: The name of each column.
        rows: The body of the table.
        legend: The sentences that say how to read the table.
        footer: The rows below the body, such as totals.
        csv_rows: The header and the rows for CSV, if it needs more digits than the cells have.
        grouped: Whether LaTeX turns the first column into headings, to fit a narrow page.
    """

    header: list[str]
    rows: list[list[Cell]]
    legend: str = ""
    footer: list[list[Cell]] = Factory(list)
    csv_rows: list[list[Any]] | None = None
    grouped: bool = False

    def all_rows(self) -> list[Sequence[Cell]]:
        return [self.header, *self.rows, *self.footer]

    def numeric_columns(self) -> list[bool]:
        """Say for each column whether it holds numbers, which are aligned to the right."""
        return [isinstance(cell, NumberCell) for cell in self.rows[0]]


def plain_text(cell: Cell) -> str:
    """Return a cell as one line of text. A star stands for bold type."""
    if isinstance(cell, str):
        return on_one_line(cell)
    text = f"*{cell.text}" if cell.bold else cell.text
    return f"{text} {cell.verdict}".strip()


def on_one_line(text: str) -> str:
    """Replace each run of spaces and line breaks by a single space."""
    return " ".join(text.split())
