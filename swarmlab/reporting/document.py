"""The parts of a report, in a form that does not depend on the file format.

A text is a tuple of pieces. A plain string is always shown exactly as it is, so a user's words can
never be mistaken for HTML or LaTeX.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from math import inf, isnan
from numbers import Integral
from typing import Any

from attrs import Factory, define, frozen


@frozen
class Math:
    """A formula in LaTeX. It may use only the commands that markup.py knows."""

    latex: str


@frozen
class Code:
    """A name or a few words of Python, which are shown in a typewriter font."""

    text: str


@frozen
class Bold:
    """A few words, which are shown in bold type."""

    text: str


Piece = str | Math | Code | Bold
Text = tuple[Piece, ...]


def text(template: str, *values: Any, **named: Any) -> Text:
    """Make a text from one of our own sentences, with values in place of {} or {name}.

    Formulas in the template stand between $ signs. A value may be a number, a string or a text.
    """
    remaining = list(values)
    pieces: list[Piece] = []
    for part in re.split(r"(\$.*?\$|\{\w*\})", template):
        if part.startswith("$"):
            pieces.append(Math(part.strip("$")))
        elif part.startswith("{"):
            name = part.strip("{}")
            pieces += as_text(named[name] if name else remaining.pop(0))
        elif part:
            pieces.append(part)
    return tuple(pieces)


def as_text(value: Any) -> Text:
    if isinstance(value, tuple):
        return value
    if isinstance(value, Piece):
        return (value,)
    return number(value)


def number(value: float, digits: int = 6) -> Text:
    """Return a number as a text, rounded to some significant digits."""
    if isinstance(value, Integral):
        return (Math(f"{value:,}".replace(",", "{,}")),)
    if isnan(value):
        return ("undefined",)
    if abs(value) == inf:
        return (Math(r"\infty" if value > 0 else r"-\infty"),)
    digits_text, _, exponent = f"{value + 0:.{digits}g}".partition("e")
    if exponent:
        return (Math(rf"{digits_text} \times 10^{{{int(exponent)}}}"),)
    return (Math(digits_text),)


def counted(count: int, noun: str, plural: str = "") -> Text:
    """Return a text such as "1 variable" or "3 variables"."""
    return text("{} {}", count, noun if count == 1 else plural or f"{noun}s")


def joined(texts: Iterable[Any], separator: str = " ") -> Text:
    pieces: list[Piece] = []
    for each in map(as_text, texts):
        if any(each):
            pieces += [separator, *each] if pieces else each
    return tuple(pieces)


def listed(items: Sequence[Any]) -> Text:
    """Return a text such as "a, b and c"."""
    return joined([joined(items[:-1], ", "), items[-1]], " and ")


@frozen
class Heading:
    words: str


@frozen
class Paragraph:
    text: Text


@frozen
class Equation:
    formula: Math


@frozen
class Listing:
    code: str


@frozen
class Table:
    """`alignment` has a letter for each column: l for left, or r for right."""

    caption: Text
    header: Sequence[Any]
    rows: Sequence[Sequence[Any]]
    alignment: str


@frozen
class Figure:
    """`draw` returns a matplotlib Axes or Figure. `name` is that of its files, without a suffix."""

    name: str
    caption: Text
    draw: Callable[[], Any]


@frozen
class References:
    entries: list[str]


Block = Heading | Paragraph | Equation | Listing | Table | Figure | References


@define
class Document:
    """Holds a whole report.

    Attributes:
        advice: Remarks for the author, which are kept apart from the text for the reader.
        replay: A web page that plays the run, and the sentence that introduces it.
        attachments: A function that writes each further file, by the name of that file.
    """

    title: str
    blocks: list[Block] = Factory(list)
    advice: list[str] = Factory(list)
    replay: tuple[str, str] | None = None
    attachments: dict[str, Callable[..., object]] = Factory(dict)

    def add(self, *blocks: Block) -> None:
        self.blocks += blocks

    def say(self, *sentences: Text | str) -> None:
        """Add a paragraph. Empty sentences are left out."""
        paragraph = joined(sentence for sentence in sentences if sentence)
        if paragraph:
            self.add(Paragraph(paragraph))

    def begin(self, heading: str) -> None:
        self.add(Heading(heading))
