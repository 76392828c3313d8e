"""Converts a user's text to LaTeX, so that it is printed as it was typed.

To escape a character is to replace it with the LaTeX code that prints it.
"""

# This file is about signs that look like other signs.
# ruff: noqa: RUF001

from __future__ import annotations

import unicodedata

_REPLACEMENTS = {
    "$": r"\$",
    "&": r"\&",
    "%": r"\%",
    "#": r"\#",
    "_": r"\_",
    "{": r"\{",
    "}": r"\}",
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "−": "$-$",
    "′": "$'$",
    # At the start of a row, these would be read as arguments of the \\ that ends the row before.
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
}
_MATH_COMMANDS = {
    "≤": "leq",
    "≥": "geq",
    "≠": "neq",
    "≈": "approx",
    "≡": "equiv",
    "∼": "sim",
    "±": "pm",
    "∓": "mp",
    "×": "times",
    "÷": "div",
    "·": "cdot",
    "⋅": "cdot",
    "∗": "ast",
    "∞": "infty",
    "√": "surd",
    "∑": "sum",
    "∏": "prod",
    "∫": "int",
    "∂": "partial",
    "∇": "nabla",
    "∈": "in",
    "∉": "notin",
    "⊂": "subset",
    "∪": "cup",
    "∩": "cap",
    "∀": "forall",
    "∃": "exists",
    "∅": "emptyset",
    "∝": "propto",
    "→": "rightarrow",
    "←": "leftarrow",
    "↔": "leftrightarrow",
    "⇒": "Rightarrow",
    "↑": "uparrow",
    "↓": "downarrow",
    "‖": "Vert",
    "⟨": "langle",
    "⟩": "rangle",
    "ℓ": "ell",
    "ħ": "hbar",
    "∆": "Delta",
    "µ": "mu",
    "ϕ": "phi",
    "ϵ": "epsilon",
    "ς": "varsigma",
    "★": "star",
    "∘": "circ",
    "≪": "ll",
    "≫": "gg",
}
# LaTeX has no command for a Greek letter that looks like a Latin one.
_GREEK_AS_LATIN = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo"))
_SCRIPT_COMMANDS = {"<sub>": r"\textsubscript", "<super>": r"\textsuperscript"}
_FRACTION_SLASH = "\u2044"


def latex_text(text: str) -> str:
    """Return the text as one line of LaTeX, with its special characters escaped.

    Latin letters with accents are not changed. Other writing systems, such as Chinese, are not
    changed either, and they need the program XeLaTeX or LuaLaTeX.
    """
    one_line = " ".join(text.split())
    return _escape_all(unicodedata.normalize("NFC", one_line))


def _escape_all(text: str) -> str:
    return "".join(_escape(character) for character in text)


def _escape(character: str) -> str:
    if character in _REPLACEMENTS:
        return _REPLACEMENTS[character]
    if character.isascii():
        return character
    if character in _MATH_COMMANDS:
        return _math_command(_MATH_COMMANDS[character])
    if character in _GREEK_AS_LATIN:
        return _GREEK_AS_LATIN[character]

    name = unicodedata.name(character, "").split()  # Such as GREEK SMALL LETTER ALPHA.
    if name[:1] == ["GREEK"] and name[-2] == "LETTER":
        letter = name[-1].replace("LAMDA", "LAMBDA")  # Unicode spells it without the B.
        return _math_command(letter.title() if character.isupper() else letter.lower())
    if unicodedata.decomposition(character).startswith("<"):
        return _escape_styled(character)
    return character


def _math_command(name: str) -> str:
    return f"$\\{name}$"


def _escape_styled(character: str) -> str:
    """Return the LaTeX for a character that can be written with simpler characters.

    For example, ½ becomes 1/2, and ² becomes a 2 in superscript.
    """
    simpler = unicodedata.normalize("NFKC", character).replace(_FRACTION_SLASH, "/")
    text = _escape_all(simpler)
    style = unicodedata.decomposition(character).split()[0]
    if style in _SCRIPT_COMMANDS:
        return _SCRIPT_COMMANDS[style] + "{" + text + "}"
    return text
