"""Draws text as it was typed, in a font that has all its characters."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

import matplotlib as mpl
from matplotlib import font_manager

from ..common.wording import display_text, math_is_on
from . import Options


def font_options(*texts: str) -> Options:
    """The keyword arguments with which matplotlib draws these texts correctly."""
    families = list(mpl.rcParams["font.family"])
    fallbacks = set()
    for character in set("".join(texts)):
        if not character.isascii():
            fallback = _fallback_font(character, *families)
            if fallback:
                fallbacks.add(fallback)

    options: Options = {"parse_math": math_is_on()}
    if fallbacks:
        options["fontfamily"] = [*families, *sorted(fallbacks)]
    return options


@cache
def _fallback_font(character: str, *families: str) -> str | None:
    """The name of an installed font that has the character, if the style's own font lacks it."""
    own_font = font_manager.findfont(font_manager.FontProperties(family=list(families)))
    if _has_character(own_font, character):
        return None
    # DejaVu Sans is tried first, because it comes with matplotlib and is the same everywhere.
    installed = font_manager.fontManager.ttflist
    for font in sorted(installed, key=lambda font: (font.name != "DejaVu Sans", font.name)):
        # The Last Resort font has a placeholder for every character.
        usable = font.style == "normal" and "Last Resort" not in font.name
        if usable and _has_character(font.fname, character):
            return font.name
    return None


def _has_character(font_file: str, character: str) -> bool:
    return bool(font_manager.get_font(font_file).get_char_index(ord(character)))


def escape_label(text: str) -> str:
    """Protect a label from matplotlib, which hides "_name" and reads "$...$" as mathematics."""
    if not math_is_on():
        text = text.replace("$", r"\$")
    if text.startswith("_"):
        text = " " + text
    return text


def write_text(
    write: Callable[..., Any], text: object, width: int | None = None, **options: Any
) -> None:
    """Prepare a text and pass it to `write`, which is a method such as `ax.set_xlabel`."""
    shown = display_text(text, width)
    write(shown, **options, **font_options(shown))
