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
    """Return the matplotlib keyword arguments that are needed to draw these texts.

    The arguments add fonts for characters that the usual font lacks, and say whether "$...$" is
    read as mathematics.
    """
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
    """Return the name of an installed font that has `character`.

    Return None if the usual font (chosen by `families`) already has it, or if no font has it.
    """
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
    """Return the label, changed so that matplotlib shows it as it was typed.

    matplotlib hides a legend label that starts with "_", so a space is put in front. Each "$" gets
    a backslash, unless the user has asked for "$...$" to be drawn as mathematics.
    """
    if not math_is_on():
        text = text.replace("$", r"\$")
    if text.startswith("_"):
        text = " " + text
    return text


def write_text(
    write: Callable[..., Any], text: object, width: int | None = None, **options: Any
) -> None:
    """Draw `text` by calling `write`, which is a method such as `ax.set_xlabel`.

    First put in the user's own words from `plot.labels`, break the text into lines of `width`
    characters if `width` is given, and choose the fonts.
    """
    shown = display_text(text, width)
    write(shown, **options, **font_options(shown))
