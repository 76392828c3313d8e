"""Writes a table as LaTeX that fits the width of a page. It needs the package booktabs."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import groupby

from .latex_text import latex_text
from .table import Cell, Table, plain_text

# These widths are numbers of characters.
_WIDEST_UNWRAPPED_TABLE = 85
_UNWRAPPED_COLUMN_GAP = 3
_WRAPPED_TABLE_WIDTH = 73
_WRAPPED_COLUMN_GAP = 1.5
_WIDEST_UNWRAPPED_LABEL = 18

_EM_PER_CHARACTER = 0.6


def as_latex(table: Table, caption: str) -> str:
    column_types = _column_types(table)
    lines = [
        r"\begin{table*}",
        r"\caption{" + latex_text(caption) + "}",
        r"\smallskip\scriptsize\setlength{\tabcolsep}{3pt}",
        r"\makebox[\linewidth]{\begin{tabular}{" + "".join(column_types) + "}",
        r"\toprule",
    ]
    if table.grouped:
        lines += _grouped_lines(table, column_types)
    else:
        lines.append(_row(table.header, column_types))
        lines.append(r"\midrule")
        # If cells can have several lines, a gap shows where each row ends.
        gap = r" \addlinespace[2pt]" if column_types[-1].startswith("p") else ""
        lines += [_row(row, column_types) + gap for row in table.rows]
    if table.footer:
        lines.append(r"\midrule")
        lines += [_row(row, column_types) for row in table.footer]
    lines += [r"\bottomrule", r"\end{tabular}}", r"\end{table*}"]
    return "\n".join(lines)


def _grouped_lines(table: Table, column_types: list[str]) -> list[str]:
    """Return the LaTeX lines of a table whose rows are grouped by their first cell.

    The first column is left out. Its value is written once, as a heading above each group of rows.
    """
    lines = [_row(table.header[1:], column_types)]
    for heading, rows in groupby(table.rows, key=lambda row: row[0]):
        italic_heading = r"\textit{" + _cell(heading) + "}"
        lines.append(r"\midrule")
        lines.append(rf"\multicolumn{{{len(column_types)}}}{{l}}{{{italic_heading}}} \\")
        lines += [_row(row[1:], column_types) for row in rows]
    return lines


def _column_types(table: Table) -> list[str]:
    """Return the LaTeX type of each column of the table.

    "l" aligns to the left, "r" aligns to the right, and "p{width}" breaks long text into lines.
    """
    types = ["r" if is_numeric else "l" for is_numeric in table.numeric_columns()]
    widths = []
    for column in zip(table.header, *table.rows):
        widths.append(max(len(plain_text(cell)) for cell in column))

    if table.grouped:
        is_label_long = widths[1] > _WIDEST_UNWRAPPED_LABEL
        label_type = r"p{0.2\linewidth}" if is_label_long else "l"
        return [label_type, *types[2:]]
    if sum(widths) + _UNWRAPPED_COLUMN_GAP * len(widths) > _WIDEST_UNWRAPPED_TABLE:
        return _wrapped_column_types(table, widths)
    return types


def _wrapped_column_types(table: Table, full_widths: list[int]) -> list[str]:
    """Return a LaTeX column type with a fixed width, such as "p{6.0em}", for each column.

    Each column gets room for its longest word. The remaining width of the page is shared among the
    columns that need more. `full_widths` are the widths without line breaks, in characters.
    """
    least_widths = []
    for column in zip(*table.all_rows()):
        least_widths.append(max(_longest_unbreakable_piece(cell) for cell in column))
    wanted_extras = [max(0, full - least) for full, least in zip(full_widths, least_widths)]
    gaps = _WRAPPED_COLUMN_GAP * len(full_widths)
    room_left = max(0, _WRAPPED_TABLE_WIDTH - gaps - sum(least_widths))
    granted_share = min(1, room_left / max(1, sum(wanted_extras)))

    types = []
    for least, extra in zip(least_widths, wanted_extras):
        width = _EM_PER_CHARACTER * (least + granted_share * extra)
        types.append(f"p{{{width:.1f}em}}")
    return types


def _longest_unbreakable_piece(cell: Cell) -> int:
    text = plain_text(cell)
    if isinstance(cell, str):
        return max((len(word) for word in text.split()), default=0)
    # Numbers can be broken only before a bracket, or the sign ±, which is two characters wide.
    pieces = text.replace("± ", "\n±  ").replace(" (", "\n(").split("\n")
    return max(len(piece) for piece in pieces)


def _row(cells: Sequence[Cell], column_types: list[str]) -> str:
    texts = []
    for cell, column_type in zip(cells, column_types):
        prefix = r"\raggedright " if column_type.startswith("p") else ""
        texts.append(prefix + _cell(cell))
    # After \raggedright, the command \\ would end only the line within the cell.
    ending = r"\tabularnewline" if column_types[-1].startswith("p") else r"\\"
    return f"{' & '.join(texts)} {ending}"


def _cell(cell: Cell) -> str:
    if isinstance(cell, str):
        return latex_text(cell)
    if cell.text == "-":
        return "--"
    text = cell.text if "failed" in cell.text else _as_math(cell.text)
    if cell.bold:
        text = r"{\bfseries\boldmath " + text + "}"
    if cell.verdict:
        text += f"~${cell.verdict}$"
    return text


def _as_math(numbers: str) -> str:
    text = re.sub(r"e([+-]\d+)", _power_of_ten, numbers)
    text = text.replace("%", r"\%")
    text = text.replace("inf", r"\infty")
    text = text.replace(" ± ", r"$ ${\pm}\,")  # Two formulas, so that a line can break between.
    text = text.replace(" (", "$ $(")
    return f"${text}$"


def _power_of_ten(match: re.Match[str]) -> str:
    exponent = int(match[1])
    return r"{\cdot}10^{" + str(exponent) + "}"
