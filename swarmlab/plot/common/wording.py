"""Every word on a figure passes through here: to be replaced and wrapped."""

from __future__ import annotations

import re
import textwrap
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar

_WISHES: ContextVar[tuple[Mapping[str, str], bool]] = ContextVar("labels", default=({}, False))


@contextmanager
def labels(words: Mapping[str, str] | None = None, *, math: bool = False) -> Iterator[None]:
    """Within the `with` block, plots use your words in place of theirs.

        with plot.labels({"best cost": "Fehler", "x": "$R_1$"}, math=True): ...

    Any word or phrase of a title, an axis, a legend or a note can be replaced. With `math`, text
    between dollar signs is set as mathematics; without it, text stays exactly as typed.
    """
    if words is not None and not isinstance(words, Mapping):
        raise TypeError(f"labels takes a dict, such as {{'cost': 'Kosten'}}, not {words!r}.")
    own = {str(old): str(new) for old, new in (words or {}).items() if old != ""}
    token = _WISHES.set(({**_WISHES.get()[0], **own}, math or _WISHES.get()[1]))
    try:
        yield
    finally:
        _WISHES.reset(token)


def say(text: object, letters: int | None = None, lines: int = 3) -> str:
    """The text in the user's words, and if need be wrapped to `lines` of so many `letters`."""
    said, (words, math) = str(text), _WISHES.get()
    if words:
        phrases = "|".join(map(re.escape, sorted(words, key=len, reverse=True)))
        said = re.sub(rf"(?<!\w)(?:{phrases})(?!\w)", lambda found: words[found[0]], said)
    if letters is None or (math and "$" in said):  # a formula must not be broken
        return said
    return "\n".join(_wrapped(line, letters, lines) for line in said.split("\n"))


def _wrapped(line: str, letters: int, lines: int) -> str:
    wide = sum(unicodedata.east_asian_width(letter) in "WF" for letter in line)
    width = max(4, int(letters / (1 + wide / max(1, len(line)))))
    if len(line) <= width:
        return line
    # Names such as wall_thickness_mm may break after an underscore.
    pieces = textwrap.wrap(
        line.replace("_", "_\t"), width, expand_tabs=False, replace_whitespace=False
    )
    pieces = [piece.replace("\t", "") for piece in pieces]
    return "\n".join(pieces[:lines]) + "…" * (len(pieces) > lines)


def is_math() -> bool:
    return _WISHES.get()[1]


def cost_label(what: str, maximize: bool) -> str:
    return f"{what} (higher is better)" if maximize else what
