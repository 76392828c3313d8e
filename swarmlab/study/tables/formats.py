"""Writes a table as text, Markdown, CSV or LaTeX.

In every format, a name that the user gave is shown as it was typed. For example, a * or a _ in the
name is never read as a formatting command.
"""

from __future__ import annotations

import csv
import re
import textwrap
from collections.abc import Iterable, Sequence
from io import StringIO
from itertools import zip_longest
from typing import Any

from ...advice import suggest
from ...files import csv_cell
from .latex import as_latex
from .table import Cell, NumberCell, Table, on_one_line, plain_text

FILE_SUFFIXES = {"text": "txt", "markdown": "md", "csv": "csv", "latex": "tex"}

_PARAGRAPH_WIDTH = 100
_CELL_WIDTH = 34  # In a text table that has no numbers, longer cells are wrapped.
_MARKDOWN_SIGN = re.compile(r"([\\`*_\[\]|$~])")


def render(table: Table, format: str, caption: str, notes: Sequence[str]) -> str:
    """Return the table as a string in the given format: "text", "markdown", "csv" or "latex".

    The table's legend, which says how to read it, is added in every format except CSV. LaTeX is for
    the reader of a paper, so it gets the `caption`, but not the `notes` or the table's advice.
    """
    if format not in FILE_SUFFIXES:
        raise ValueError(f"There is no table format {format!r}. {suggest(format, FILE_SUFFIXES)}")
    if format == "csv":
        return as_csv(table.csv_rows or [table.header, *table.rows])

    if format == "latex":
        return as_latex(table, f"{caption} {table.legend}")
    paragraphs = [on_one_line(text) for text in (table.legend, table.advice, *notes) if text]
    if format == "markdown":
        escaped = [_markdown_cell(text) for text in paragraphs]
        return "\n\n".join([_as_markdown(table), *escaped])
    wrapped = [textwrap.fill(text, _PARAGRAPH_WIDTH) for text in paragraphs]
    return "\n\n".join([_as_text(table), *wrapped])


def as_csv(rows: Iterable[Iterable[Any]]) -> str:
    text = StringIO()
    writer = csv.writer(text, lineterminator="\n")
    for row in rows:
        writer.writerow([csv_cell(value) for value in row])
    return text.getvalue().rstrip("\n")


def _as_text(table: Table) -> str:
    numeric_columns = table.numeric_columns()
    lines: list[Sequence[str]] = []
    for row in table.all_rows():
        texts = [plain_text(cell) for cell in row]
        if any(numeric_columns):
            lines.append(texts)
        else:
            wrapped_cells = [textwrap.wrap(text, _CELL_WIDTH) for text in texts]
            lines.extend(zip_longest(*wrapped_cells, fillvalue=""))

    columns = zip(*lines)
    widths = [max(len(text) for text in column) for column in columns]
    aligned_lines = []
    for line in lines:
        padded = []
        for text, width, is_numeric in zip(line, widths, numeric_columns):
            padded.append(text.rjust(width) if is_numeric else text.ljust(width))
        aligned_lines.append("  ".join(padded).rstrip())
    return "\n".join(aligned_lines)


def _as_markdown(table: Table) -> str:
    lines = []
    for row in table.all_rows():
        lines.append([_markdown_cell(cell) for cell in row])
    alignments = ["---:" if is_numeric else "---" for is_numeric in table.numeric_columns()]
    lines.insert(1, alignments)
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _markdown_cell(cell: Cell) -> str:
    if isinstance(cell, NumberCell):
        text = f"**{cell.text}**" if cell.bold else cell.text
        return f"{text} {cell.verdict}".strip()
    return markdown_text(cell)


def markdown_text(text: str) -> str:
    """Return a user's text as one line of Markdown, which is shown as it was typed."""
    text = on_one_line(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return _MARKDOWN_SIGN.sub(r"\\\1", text)  # Put a backslash before each sign.
