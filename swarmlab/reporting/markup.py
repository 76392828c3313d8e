"""Writes a text as HTML, Markdown or LaTeX."""

from __future__ import annotations

import re
import unicodedata
from typing import Any

from markupsafe import Markup, escape

from ..study.tables.formats import markdown_text
from ..study.tables.latex_text import latex_text
from .document import Bold, Code, Math, Table, as_text

_CHARACTERS_IN_A_LINE = 84  # in report.tex

# A report must work offline, so its HTML shows formulas with ordinary characters.
_SIGNS = {
    "leftarrow": "←",
    "times": "×",
    "pm": "±",
    "le": "≤",
    "infty": "∞",
    "sum": "Σ",
    "ln": "ln",
    "top": "T",
    "varphi": "φ",
    "quad": "\u2003",
    "mathrm": "",
}


def as_html(value: Any) -> Markup:
    pieces = []
    for piece in as_text(value):
        if isinstance(piece, Math):
            pieces.append(Markup('<span class="math">{}</span>').format(_formula_as_html(piece)))
        elif isinstance(piece, Code):
            pieces.append(Markup("<code>{}</code>").format(piece.text))
        elif isinstance(piece, Bold):
            pieces.append(Markup("<b>{}</b>").format(piece.text))
        else:
            pieces.append(escape(piece))
    return Markup().join(pieces)


def _formula_as_html(formula: Math) -> Markup:
    def convert(found: re.Match[str]) -> str:
        if found["word"]:
            return found["word"]
        if found["letter"]:
            return f"<i>{found['letter']}</i>"
        name = found["command"]
        return _SIGNS[name] if name in _SIGNS else unicodedata.lookup(f"GREEK SMALL LETTER {name}")

    html = re.sub(r"\^(\{.*?\}|\\\w+|\w)", "\x01\\1\x02", formula.latex)
    html = re.sub(r"_(\{.*?\}|\w)", "\x03\\1\x04", html)
    pattern = r"\\mathrm\{(?P<word>\w+)\}|\\(?P<command>[a-z]+)|(?P<letter>[A-Za-z])"
    html = re.sub(pattern, convert, html.replace("\\,", " "))
    replacements = {1: "<sup>", 2: "</sup>", 3: "<sub>", 4: "</sub>", ord("-"): "−"}
    return Markup(re.sub("[{}]", "", html).translate(replacements))


def as_markdown(value: Any) -> str:
    pieces = []
    for piece in as_text(value):
        if isinstance(piece, Math):
            pieces.append(_formula_as_markdown(piece.latex))
        elif isinstance(piece, Bold):
            pieces.append(f"**{markdown_text(piece.text)}**")
        elif isinstance(piece, Code) and not re.search(r"[`|\n]", piece.text):
            pieces.append(f"`{piece.text}`")
        else:
            words = piece.text if isinstance(piece, Code) else piece
            pieces.append(_keeping_outer_spaces(markdown_text, words))
    return "".join(pieces)


def _formula_as_markdown(latex: str) -> str:
    """Write a number as ordinary text, which every Markdown program can show."""
    plain = re.sub(r" \\times 10\^\{(.*)\}", r"e\1", latex.replace("{,}", ","))
    if re.fullmatch(r"[-\d.,e]*\d[-\d.,e]*", plain):
        return plain
    return "$" + latex.replace("|", r"\vert ") + "$"


def as_latex(value: Any) -> str:
    pieces = []
    for piece in as_text(value):
        if isinstance(piece, Math):
            pieces.append(f"${piece.latex}$")
        elif isinstance(piece, Code):
            pieces.append(rf"\texttt{{{_breakable_latex(piece.text)}}}")
        elif isinstance(piece, Bold):
            pieces.append(rf"\textbf{{{_breakable_latex(piece.text)}}}")
        else:
            pieces.append(_keeping_outer_spaces(_breakable_latex, piece))
    return "".join(pieces)


def _breakable_latex(words: str) -> str:
    """Let a line break inside a long name, and keep -- from becoming a dash."""
    return latex_text(words).replace(r"\_", r"\_\allowbreak{}").replace("--", "-{}-")


def latex_columns(table: Table) -> str:
    """Return the column letters of a table. Long texts share the width that the others leave."""
    lengths = []
    for column in zip(table.header, *table.rows):
        lengths.append(max(len(as_markdown(cell)) for cell in column))
    may_wrap = [letter == "l" and length > 20 for letter, length in zip(table.alignment, lengths)]
    wrapped_length = sum(length for length, wraps in zip(lengths, may_wrap) if wraps)
    room = _CHARACTERS_IN_A_LINE - (sum(lengths) - wrapped_length) - 3 * len(lengths)
    if wrapped_length <= room:
        return table.alignment

    share = max(0.2, room / _CHARACTERS_IN_A_LINE / max(1, sum(may_wrap)))
    paragraph = rf">{{\raggedright\arraybackslash}}p{{{share:.2f}\linewidth}}"
    return "".join(
        paragraph if wraps else letter for letter, wraps in zip(table.alignment, may_wrap)
    )


def latex_listing(code: str) -> str:
    """Return lines of code without `verbatim`, which a user's text could end."""
    lines = []
    for line in code.splitlines():
        indent = len(line) - len(line.lstrip())
        escaped = _breakable_latex(line).replace("'", r"\textquotesingle{}")
        lines.append(rf"\hangindent=4em\hspace*{{{indent * 0.525:g}em}}{escaped}\strut\par")
    return "\n".join(lines)


def _keeping_outer_spaces(convert: Any, words: str) -> str:
    before = " " if words[:1].isspace() else ""
    after = " " if words[-1:].isspace() and words.strip() else ""
    return f"{before}{convert(words)}{after}"
