"""Prepares the text of a figure: puts in the user's own words, and wraps long lines.

The user gives those words with `with plot.labels({"old word": "new word"}):`.
"""

from __future__ import annotations

import re
import textwrap
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from types import MappingProxyType

_REPLACEMENTS: ContextVar[Mapping[str, str]] = ContextVar("words", default=MappingProxyType({}))
_MATH_IS_ON: ContextVar[bool] = ContextVar("math", default=False)

# Inside a tuple, NumPy 2 prints 0.4 as np.float64(0.4), and True as np.True_.
_NUMPY_VALUE = re.compile(r"\bnp\.(?:(?:u?int|float|complex)\d+|str_)\(('[^']*'|[^()]*)\)")
_NUMPY_BOOLEAN = re.compile(r"\bnp\.(True|False)_")


@contextmanager
def labels(words: Mapping[str, str] | None = None, *, math: bool = False) -> Iterator[None]:
    """Make the plots inside a `with` block use your words in place of their own.

    You can replace any word or phrase of a title, an axis label, a legend or a note.

    Args:
        words: A dict from each word or phrase to its replacement. Default: no replacements.
        math: Whether text between dollar signs, such as "$R_1$", is drawn as mathematics.
            Default: False, which draws the dollar signs as they are.

    Example:
        >>> from swarmlab import History, functions, plot, presets
        >>> history = History()
        >>> result = presets.tutorial(functions.sphere.problem(), observers=[history]).run(5)
        >>> with plot.labels({"iteration": "Schritt"}):
        ...     ax = plot.convergence(history)
        >>> ax.get_xlabel()
        'Schritt'
    """
    if words is None:
        words = {}
    if not isinstance(words, Mapping):
        raise TypeError(f"labels takes a dict, such as {{'cost': 'Kosten'}}, not {words!r}.")

    # A block inside another one keeps the choices of the outer block.
    replacements = dict(_REPLACEMENTS.get())
    for old, new in words.items():
        if old != "":
            replacements[label_text(old)] = label_text(new)
    replacements_token = _REPLACEMENTS.set(replacements)
    math_token = _MATH_IS_ON.set(math or math_is_on())
    try:
        yield
    finally:
        _MATH_IS_ON.reset(math_token)
        _REPLACEMENTS.reset(replacements_token)


def math_is_on() -> bool:
    """Return whether text between dollar signs is to be drawn as mathematics.

    This is true only inside a `with labels(math=True):` block.
    """
    return _MATH_IS_ON.get()


def label_text(label: object) -> str:
    """Return `label` as a string, with NumPy values written as plain Python values.

    For example, the tuple (np.float64(0.4), 2) gives "(0.4, 2)".
    """
    text = _NUMPY_VALUE.sub(r"\1", str(label))
    return _NUMPY_BOOLEAN.sub(r"\1", text)


def cost_label(name: str, maximize: bool) -> str:
    """Return `name`, followed by "(higher is better)" if `maximize` is true."""
    return f"{name} (higher is better)" if maximize else name


def display_text(text: object, width: int | None = None, max_lines: int = 3) -> str:
    """Return the text as it will be shown, with the user's own words put in.

    If `width` is given, break each line into lines of at most that many characters, and keep only
    the first `max_lines` of them.
    """
    shown = _replace_words(label_text(text))
    is_formula = math_is_on() and "$" in shown
    if width is None or is_formula:  # A line break would make a formula invalid.
        return shown
    return "\n".join(_wrap(line, width, max_lines) for line in shown.split("\n"))


def _replace_words(text: str) -> str:
    replacements = _REPLACEMENTS.get()
    if not replacements:
        return text
    # The longest phrase is tried first, so that "best cost" wins over "cost".
    phrases = sorted(replacements, key=len, reverse=True)
    any_phrase = "|".join(re.escape(phrase) for phrase in phrases)
    whole_words = rf"(?<!\w)(?:{any_phrase})(?!\w)"
    return re.sub(whole_words, lambda match: replacements[match[0]], text)


def _wrap(line: str, width: int, max_lines: int) -> str:
    # Chinese, Japanese and Korean characters are twice as wide as Latin ones.
    wide_count = sum(unicodedata.east_asian_width(character) in "WF" for character in line)
    mean_character_width = 1 + wide_count / max(1, len(line))
    width = max(4, int(width / mean_character_width))
    if len(line) <= width:
        return line

    # A temporary tab lets a name such as wall_thickness_mm break after an underscore.
    breakable = line.replace("_", "_\t")
    lines = textwrap.wrap(breakable, width, expand_tabs=False, replace_whitespace=False)
    wrapped = "\n".join(lines[:max_lines]).replace("\t", "")
    if len(lines) > max_lines:
        wrapped += "…"
    return wrapped
