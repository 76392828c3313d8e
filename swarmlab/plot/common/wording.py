"""Prepares the text of a figure: puts in the user's own words, and wraps long lines.

The user gives those words with `with plot.labels({"old phrase": "new phrase"}):`.
"""

from __future__ import annotations

import re
import textwrap
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar

from attrs import Factory, define

from ...checks import warn
from .phrases import Phrase, Translator, check_placeholders, nearest_phrase, phrase, phrases_in


@define
class _Block:
    """Holds the words of one `with labels(...)` block, and what its plots have drawn so far."""

    words: dict[str, str]
    phrases: list[str] = Factory(list)
    used_keys: set[str] = Factory(set)


_BLOCKS: ContextVar[tuple[_Block, ...]] = ContextVar("blocks", default=())
_MATH_IS_ON: ContextVar[bool] = ContextVar("math", default=False)

# Inside a tuple, NumPy 2 prints 0.4 as np.float64(0.4), and True as np.True_.
_NUMPY_VALUE = re.compile(r"\bnp\.(?:(?:u?int|float|complex)\d+|str_)\(('[^']*'|[^()]*)\)")
_NUMPY_BOOLEAN = re.compile(r"\bnp\.(True|False)_")
_TWO_BRACKETS = re.compile(r" \(([^()]*)\) \(([^()]*)\)$")

# A line is best broken before its last or its first bracket, after a sentence, or after the colon
# of a title. An earlier bracket often holds a unit, which belongs to the name before it.
_NATURAL_BREAKS = (r" (?=\([^()]*\)$)", r" (?=\()", r"(?<=\.) ", r"(?<=:) (?!.*\.$)")


@contextmanager
def labels(
    words: Mapping[str, str] | None = None, *, math: bool = False, warn_unused: bool = True
) -> Iterator[list[str]]:
    """Make the plots inside a `with` block use your phrases in place of their own.

    You can replace any whole phrase of a title, an axis label, a legend or a note. A word inside a
    longer phrase is never replaced. In a phrase such as "iteration {}", the placeholder `{}` stands
    for a number or a name. To change the order of the placeholders, write `{1}` and `{0}` in the
    replacement.

    Args:
        words: A dict from each phrase to its replacement. Default: no replacements.
        math: Whether text between dollar signs, such as "$R_1$", is drawn as mathematics.
            Default: False, which draws the dollar signs as they are.
        warn_unused: Whether to warn about each key of `words` that no plot in the block used.
            Default: True.

    Yields:
        A list, to which the plots in the block add each phrase that you can replace.

    Example:
        >>> from swarmlab import History, functions, plot, presets
        >>> history = History()
        >>> problem = functions.sphere.problem()
        >>> result = presets.tutorial(problem, seed=0, observers=[history]).run(20)
        >>> with plot.labels({"iteration": "Schritt"}) as phrases:
        ...     ax = plot.convergence(history)
        >>> ax.get_xlabel()
        'Schritt'
        >>> sorted(phrases)
        ['best cost', 'iteration', 'sphere', '{} (log scale)']
    """
    if words is None:
        words = {}
    if not isinstance(words, Mapping):
        raise TypeError(f"labels takes a dict, such as {{'cost': 'Kosten'}}, not {words!r}.")
    block = _Block({label_text(old): label_text(new) for old, new in words.items() if old != ""})
    for old, new in block.words.items():
        check_placeholders(old, new)

    # A block inside another one keeps the choices of the outer block.
    blocks_token = _BLOCKS.set((*_BLOCKS.get(), block))
    math_token = _MATH_IS_ON.set(math or math_is_on())
    try:
        yield block.phrases
    finally:
        _MATH_IS_ON.reset(math_token)
        _BLOCKS.reset(blocks_token)
    if warn_unused:
        _warn_of_unused_keys(block)


def _warn_of_unused_keys(block: _Block) -> None:
    for key in block.words:
        if key in block.used_keys:
            continue
        if block.phrases:
            advice = f"The nearest phrase is {nearest_phrase(key, block.phrases)!r}."
        else:
            advice = "Call the plot inside the with block."
        warn(f"plot.labels did not replace {key!r}, which no plot had as a whole phrase. {advice}")


def math_is_on() -> bool:
    """Return whether text between dollar signs is to be drawn as mathematics.

    This is true only inside a `with labels(math=True):` block.
    """
    return _MATH_IS_ON.get()


def current_words() -> list[dict[str, str]]:
    """Return the user's words, with a dict for each `with labels(...)` block that is open."""
    return [block.words for block in _BLOCKS.get()]


def label_text(label: object) -> str:
    """Return `label` as a string, with NumPy values written as plain Python values.

    For example, the tuple (np.float64(0.4), 2) gives "(0.4, 2)".
    """
    text = _NUMPY_VALUE.sub(r"\1", str(label))
    return _NUMPY_BOOLEAN.sub(r"\1", text)


def cost_label(text: str, maximize: bool) -> str:
    """Return a text about the cost, such as "best cost", in words that suit the problem.

    Nobody wants a high cost, so a cost that is maximized is called a value.
    """
    if not maximize:
        return text
    if text == "cost":
        return "objective value"
    return re.sub(r"\bcost", "value", text)


def objective_label(name: str, maximize: bool) -> str:
    """Return `name`, followed by "(higher is better)" if `maximize` is true."""
    return phrase("{} (higher is better)", name) if maximize else name


def display_text(text: object, width: int | None = None, max_lines: int = 3) -> str:
    """Return the text as it will be shown, with the user's own words put in.

    If `width` is given, break each line into lines of at most that many characters, and keep only
    the first `max_lines` of them.
    """
    shown = _replace_phrases(text)
    if isinstance(text, Phrase) and "scale" in text.template:
        # For example, "loss (W) (log scale)" becomes "loss (W, log scale)".
        shown = _TWO_BRACKETS.sub(r" (\1, \2)", shown)
    return _wrap_lines(shown, width, max_lines)


def display_sentences(
    sentences: Iterable[str], width: int | None = None, max_lines: int = 3
) -> str:
    """Return the sentences as one text. In other ways, this is the same as `display_text`."""
    shown = " ".join(_replace_phrases(sentence) for sentence in sentences)
    return _wrap_lines(shown.strip(), width, max_lines)


def _wrap_lines(shown: str, width: int | None, max_lines: int) -> str:
    is_formula = math_is_on() and "$" in shown
    if width is None or is_formula:  # A line break would make a formula invalid.
        return shown
    return "\n".join(_wrap(line, width, max_lines) for line in shown.split("\n"))


def _replace_phrases(label: object) -> str:
    """Return the text with the user's phrases put in, and tell each open block what was drawn."""
    text = label if isinstance(label, Phrase) else label_text(label)
    blocks = _BLOCKS.get()
    if not blocks:
        return str(text)
    words: dict[str, str] = {}
    for block in blocks:
        words.update(block.words)
    translator = Translator(words)
    shown = translator.translate(text)
    for block in blocks:
        block.used_keys.update(translator.used_keys)
        for found in phrases_in(text):
            if found not in block.phrases:
                block.phrases.append(found)
    return shown


def _wrap(line: str, width: int, max_lines: int) -> str:
    # Chinese, Japanese and Korean characters are twice as wide as Latin ones.
    wide_count = sum(unicodedata.east_asian_width(character) in "WF" for character in line)
    mean_character_width = 1 + wide_count / max(1, len(line))
    width = max(4, int(width / mean_character_width))
    if len(line) <= width:
        return line

    for natural_break in _NATURAL_BREAKS:
        parts = re.split(natural_break, line, maxsplit=1)
        if max_lines > 1 and max(len(part) for part in parts) <= width:
            return "\n".join(parts)

    lines = _broken(line, width)
    if len(lines) > max_lines:
        return "\n".join(lines[:max_lines]) + "…"
    # The lines are made as equal as possible, so that no word or number is left alone.
    longest_word = max((len(word) for word in line.split()), default=0)
    while width > longest_word and len(_broken(line, width - 1)) == len(lines):
        width -= 1
    return "\n".join(_broken(line, width))


def _broken(line: str, width: int) -> list[str]:
    # A temporary tab lets a name such as wall_thickness_mm break after an underscore.
    breakable = line.replace("_", "_\t")
    lines = textwrap.wrap(breakable, width, expand_tabs=False, replace_whitespace=False)
    return [each.replace("\t", "") for each in lines]
