"""Divides the text of a figure into phrases, and replaces whole phrases.

A phrase is a label, a sentence, or a part of a title. For example, the title "sphere: forces in
iteration 4" has the phrases "sphere" and "forces in iteration {}". The placeholder {} stands for a
number or a name. Numbers are found automatically. A text with a name in it is made with `phrase`.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from difflib import SequenceMatcher

_PLACEHOLDER = "{}"
_NUMBER = r"(?<![\w.])[-−+]?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]?\d+)?(?!\w)"

# Each pattern divides a text into a first part, a separator and the rest. The first to fit is used.
_DIVISIONS = (
    r"(.*?)(,?\n)(.*)",  # Two lines.
    r"(.+)(: )(.+)",  # A name and a subject.
    r"(.+)(, )(?![^()]*\))(.*[^.])",  # A list. A sentence or a bracket is not divided at a comma.
    rf"(.+)( = )({_NUMBER})",  # A name and its value, as in "inertia = 0".
    rf"(.+)( )(\({_NUMBER}\))",  # A name and its value, as in "textbook (2.50)".
)


class Phrase(str):
    """A text that remembers the template and the names from which `phrase` made it."""

    template: str
    names: tuple[str, ...]


def phrase(template: str, *names: str) -> str:
    """Return `template` with one of the names in place of each {}.

    The user can replace the template and each of the names separately.
    """
    text = Phrase(template.format(*names))
    text.template = template
    text.names = names
    return text


def phrases_in(text: str) -> list[str]:
    """Return the phrases of a text, with placeholders for their numbers and names."""
    if isinstance(text, Phrase):
        found = [text.template]
        for name in text.names:
            found += phrases_in(name)
        return found
    parts = _divide(text)
    if parts:
        first, _, rest = parts
        return phrases_in(first) + phrases_in(rest)
    template = re.sub(_NUMBER, _PLACEHOLDER, text)
    has_letters = any(character.isalpha() for character in template)
    return [template] if has_letters else []


def _divide(text: str) -> tuple[str, ...] | None:
    for pattern in _DIVISIONS:
        match = re.fullmatch(pattern, text, re.DOTALL)
        if match:
            return match.groups()
    return None


class Translator:
    """Replaces whole phrases by those in the dict `words`, and remembers which keys it used."""

    def __init__(self, words: Mapping[str, str]) -> None:
        self.words = words
        self.used_keys: set[str] = set()

    def translate(self, text: str) -> str:
        """Return the text with each phrase replaced. A key for the whole text is tried first."""
        if text in self.words:
            return self._replacement(text, [])
        if isinstance(text, Phrase) and text.template in self.words:
            return self._replacement(text.template, text.names)
        key_and_values = self._find_key(text, _NUMBER)
        if key_and_values:
            return self._replacement(*key_and_values)
        if isinstance(text, Phrase):
            return text.template.format(*map(self.translate, text.names))

        # Only in a sentence may {} stand for any words. Or "best {}" would replace "best cost".
        key_and_values = self._find_key(text, r"[^:\n]+?") if text.endswith(".") else None
        if key_and_values:
            return self._replacement(*key_and_values)
        parts = _divide(text)
        if parts:
            first, separator, rest = parts
            return self.translate(first) + separator + self.translate(rest)
        return text

    def _find_key(self, text: str, value_pattern: str) -> tuple[str, Sequence[str]] | None:
        """Return the longest key that fits the text, and the values of its placeholders."""
        for key in sorted(self.words, key=len, reverse=True):
            fixed_parts = key.split(_PLACEHOLDER)
            if len(fixed_parts) > 1 and any(fixed_parts):
                pattern = f"({value_pattern})".join(re.escape(part) for part in fixed_parts)
                match = re.fullmatch(pattern, text)
                if match:
                    return key, match.groups()
        return None

    def _replacement(self, key: str, values: Sequence[str]) -> str:
        self.used_keys.add(key)
        return _fill(self.words[key], [self.translate(value) for value in values])


def _fill(template: str, values: list[str]) -> str:
    """Put the values in place of each {}, or else of {0}, {1} and so on.

    Unlike `str.format`, this leaves all other braces alone, such as those of "$x_{best}$".
    """
    if not values:
        return template
    if _PLACEHOLDER in template:
        remaining = iter(values)
        return re.sub(r"\{\}", lambda _: next(remaining), template)
    by_placeholder = {f"{{{index}}}": value for index, value in enumerate(values)}
    return re.sub(r"\{\d\}", lambda match: by_placeholder.get(match[0], match[0]), template)


def check_placeholders(key: str, replacement: str) -> None:
    """Raise an error if the replacement has more placeholders than there are values for them."""
    count = key.count(_PLACEHOLDER)
    if 0 < count < replacement.count(_PLACEHOLDER):
        raise ValueError(
            f"{replacement!r} has more placeholders than {key!r}. Write {{}} at most as often as "
            "the phrase does, or repeat the first value with {0}."
        )


def nearest_phrase(key: str, phrases: Sequence[str]) -> str:
    """Return the phrase that is most like `key`. One that contains the key is preferred."""

    def likeness(candidate: str) -> tuple[bool, float]:
        ratio = SequenceMatcher(None, key.lower(), candidate.lower()).ratio()
        return key.lower() in candidate.lower(), ratio

    return max(phrases, key=likeness)
