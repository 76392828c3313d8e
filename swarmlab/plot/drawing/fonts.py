"""Setting words in a font that has their letters."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

import matplotlib as mpl
from matplotlib import font_manager

from ..common.wording import is_math, say


def typeset(*texts: str) -> dict[str, Any]:
    """The keywords with which to draw these texts."""
    look: dict[str, Any] = {"parse_math": is_math()}
    families = list(mpl.rcParams["font.family"])
    letters = {letter for text in texts for letter in text if not letter.isascii()}
    if spares := {_fallback(letter, *families) for letter in letters} - {""}:
        look["fontfamily"] = [*families, *sorted(spares)]
    return look


@cache
def _fallback(letter: str, *families: str) -> str:
    """An installed font that has the letter, if the style's own does not."""
    own = font_manager.findfont(font_manager.FontProperties(family=list(families)))
    if font_manager.get_font(own).get_char_index(ord(letter)):
        return ""
    for font in sorted(
        font_manager.fontManager.ttflist, key=lambda f: (f.name != "DejaVu Sans", f.name)
    ):
        usable = font.style == "normal" and "Last Resort" not in font.name
        if usable and font_manager.get_font(font.fname).get_char_index(ord(letter)):
            return font.name
    return ""


def inert(text: str) -> str:
    """A label that `ax.legend()` will show as it is."""
    return " " * text.startswith("_") + (text if is_math() else text.replace("$", r"\$"))


def write(how: Callable[..., Any], text: object, letters: int | None = None, **look: Any) -> Any:
    """Draw a text through `how`, such as `ax.set_xlabel`."""
    said = say(text, letters)
    return how(said, **look, **typeset(said))
