"""Translates a formula from the way people type it into the syntax of Python.

    "2x² − π"    normalize ->    "2x^(2) -  pi "    translate ->    "2.0 * x ** ( 2.0 ) - pi"

A token is one number, name or symbol of a formula. A factor is one of the values in a product, such
as 2 or x in 2x.

A journal, the file from which a run can be resumed, stores the translation to recognize its
problem. So the translation of a formula must never change.
"""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Callable

from ..advice import suggest
from . import limits

CONSTANTS = {"pi": math.pi, "e": math.e}
FUNCTIONS: dict[str, Callable[..., float]] = {
    "sin": math.sin,
    "cos": math.cos,
    "tan": math.tan,
    "asin": math.asin,
    "acos": math.acos,
    "atan": math.atan,
    "sinh": math.sinh,
    "cosh": math.cosh,
    "tanh": math.tanh,
    "exp": math.exp,
    "sqrt": math.sqrt,
    "log10": math.log10,
    "log2": math.log2,
    "erf": math.erf,
    "arcsin": math.asin,
    "arccos": math.acos,
    "arctan": math.atan,
    "log": math.log,
    "ln": math.log,
    "abs": abs,
    "min": min,
    "max": max,
    "pow": math.pow,
    "atan2": math.atan2,
    "hypot": math.hypot,
    "floor": lambda x: float(math.floor(x)),
    "ceil": lambda x: float(math.ceil(x)),
    "round": lambda x: float(round(x)),
    "sign": lambda x: math.copysign(1, x) if x else 0.0,
}
_SYMBOLS = {"+", "-", "*", "/", "%", "^", "**", "(", ")", ","}
_LARGEST_NUMBER = 1e308  # A much larger float would be infinite.

# Characters that come with text that is pasted from a document, and what replaces them.
_REPLACEMENTS = str.maketrans(
    {
        **dict.fromkeys("−–—", "-"),
        **dict.fromkeys("×·⋅∗", "*"),
        "÷": "/",
        "π": " pi ",
        "√": " sqrt ",
        **dict.fromkeys("≤⩽", "<="),
        **dict.fromkeys("≥⩾", ">="),
        **dict.fromkeys("[{", "("),
        **dict.fromkeys("]}", ")"),
        **dict.fromkeys("\"'“”‘’", ""),  # noqa: RUF001
        **dict.fromkeys("\ufeff\u200b", ""),  # These two characters are invisible.
    }
)
_SUPERSCRIPT = re.compile("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_PYTHON_INDEX = re.compile(r"x\[\d+\]")  # such as x[0]
_MODULE_PREFIX = re.compile(r"\b(?:math|np|numpy)\.")  # such as "np." in np.sin(x)
_SUBSCRIPT = re.compile(
    r"""
    (?<![a-z]) x_        # x_, but not at the end of a longer word
    \(? (\d+)            # the number, perhaps after an opening bracket, as in x_(1)
    (?: (?<=\(\d) \) )?  # the closing bracket, if there is one digit between the brackets
    """,
    re.VERBOSE,
)
_FUNCTION_HEADING = re.compile(r"^\s*f\s*(\([^()]*\))?\s*=")  # "f =" or "f(x, y) ="
_TOKEN = re.compile(
    r"""
    (?: [0-9]+ \.? [0-9]* | \. [0-9]+ ) (?: e [+-]? [0-9]+ )?  # a number, such as 2, .5 or 1e-3
    | [a-z] [a-z0-9_]*                                         # a word
    | \*\*                                                     # the power operator of Python
    | \S                                                       # any other single character
    """,
    re.VERBOSE,
)
_START_OF_NUMBER = re.compile(r"\.?[0-9]")
_VARIABLE = re.compile(r"[xyz]|x[0-9]+")
# A function, a constant or a variable. Longer names come first, so that sinh is not read as sin.
_LONGEST_NAMES_FIRST = sorted([*FUNCTIONS, *CONSTANTS], key=len, reverse=True)
_KNOWN_NAME = re.compile("|".join([*_LONGEST_NAMES_FIRST, r"x\d+", "[xyz]"]))


def normalize(text: str) -> str:
    """Return the formula in lower case, with special characters replaced by ordinary ones.

    For example, "X²" becomes "x^(2)", "×" becomes "*", and "np.sin(x_1)" becomes "sin(x1)". Raise
    an error if the formula is too long, or if it has an index such as x[0].
    """
    if len(text) > limits.FORMULA_CHARACTERS:
        raise ValueError(
            f"The formula has {len(text):,} characters, and the limit is "
            f"{limits.FORMULA_CHARACTERS:,}. Write it as a Python function, and give "
            "file.py:function."
        )
    text = _SUPERSCRIPT.sub(r"^(\g<0>)", text)
    text = unicodedata.normalize("NFKC", text)  # For example, ² becomes 2.
    text = text.lower()
    if _PYTHON_INDEX.search(text):
        raise ValueError(
            "A formula cannot use x[0], x[1], ... Write the variables as x1, x2, ..., "
            "counting from 1."
        )
    text = text.translate(_REPLACEMENTS)
    text = _MODULE_PREFIX.sub("", text)
    return _SUBSCRIPT.sub(r"x\1", text)


def translate(text: str) -> tuple[str, list[str]]:
    """Return the formula in the syntax of Python, and the names of the variables in it."""
    right_side = _FUNCTION_HEADING.sub("", normalize(text))
    tokens = _split_into_tokens(right_side)

    python_tokens: list[str] = []
    for i, token in enumerate(tokens):
        previous = tokens[i - 1] if i > 0 else ""
        following = tokens[i + 1] if i + 1 < len(tokens) else ""
        _check_token(token, following)
        if _ends_a_factor(previous) and _starts_a_factor(token):  # as in 2x or 3(x + 1)
            _check_implicit_product(previous, token, python_tokens)
            python_tokens.append("*")
        python_tokens.append(_in_python(token))

    variables = [token for token in tokens if _VARIABLE.fullmatch(token)]
    return " ".join(python_tokens), variables


def _split_into_tokens(text: str) -> list[str]:
    """Split a formula into its numbers, names and symbols."""
    tokens = []
    for token in _TOKEN.findall(text):
        tokens.extend(_split_joined_names(token))
    return tokens


def _split_joined_names(token: str) -> list[str]:
    """Split a token that is several names written together, and return the list of names.

    For example, "xy" gives ["x", "y"], and "xsin" gives ["x", "sin"]. Any other token stays whole,
    and so does a likely mistake such as "sinx".
    """
    names = _KNOWN_NAME.findall(token)
    if "".join(names) != token:
        return [token]
    # Words such as "ex" and "sinx" are more likely to be mistakes than products.
    if "e" in names or any(name in FUNCTIONS for name in names[:-1]):
        return [token]
    return names


def _is_number(token: str) -> bool:
    return bool(_START_OF_NUMBER.match(token))


def _is_value(token: str) -> bool:
    """Return whether the token is a number, a constant such as pi, or a variable."""
    return _is_number(token) or token in CONSTANTS or bool(_VARIABLE.fullmatch(token))


def _starts_a_factor(token: str) -> bool:
    return _is_value(token) or token in FUNCTIONS or token == "("


def _ends_a_factor(token: str) -> bool:
    return _is_value(token) or token == ")"


def _check_token(token: str, following: str) -> None:
    """Raise an error if the token is an unknown name or symbol.

    Also raise an error if the token is a function, such as sin, and the next token is not "(".
    """
    if token in FUNCTIONS and following != "(":
        raise ValueError(
            f"The function {token} needs brackets directly after its name. "
            f"Write {token}(x), or {token}(x)^2."
        )
    if _is_value(token) or token in FUNCTIONS or token in _SYMBOLS:
        return
    if token[0].isalpha():
        raise ValueError(
            f"The formula has an unknown name {token!r}. The variables are x, y, z or "
            f"x1, x2, ..., with * between factors. {suggest(token, [*FUNCTIONS, *CONSTANTS])}"
        )
    if token == "|":
        raise ValueError("The formula cannot contain '|'. For an absolute value, write abs(x).")
    raise ValueError(
        f"The formula cannot contain {token!r}. Use numbers, x, y, z, + - * / ^ and brackets."
    )


def _check_implicit_product(left: str, right: str, python_tokens: list[str]) -> None:
    """Raise an error if two factors have no * between them and their meaning is unclear.

    For example, "2x" is allowed, but "2 3" and "1/2x" are not.

    `python_tokens` is the translation so far. It ends with the left factor.
    """
    if _is_number(right) and left != ")":
        raise ValueError(f"The formula needs an operator between {left} and {right}, such as *.")
    if _is_ambiguous_product(python_tokens):
        raise ValueError(
            f"It is unclear whether the / or ^ before '{left}{right}' applies to both factors. "
            "Add brackets or a *, as in 1/(2*x) or (1/2)*x."
        )


def _is_ambiguous_product(python_tokens: list[str]) -> bool:
    """Return whether the formula would have two meanings if another factor followed these tokens.

    1/2x may mean 1/(2x) or (1/2)x, and e^2x may mean e^(2x) or (e^2)x. But if the base of the power
    is a variable or is in brackets, as in x^2y, then everyone reads it as (x^2)y.
    """
    if python_tokens[-1] == ")":
        return False
    # Look at the three tokens before the left factor. A minus sign, as in e^-2x, does not count.
    before = [token for token in python_tokens[-4:-1] if token != "-"]
    operator = before[-1] if before else ""
    if operator == "**":
        base = before[-2] if len(before) > 1 else ""
        return not base.startswith(("x", "y", "z", ")"))
    return operator == "/"


def _in_python(token: str) -> str:
    if _is_number(token):
        # Every number becomes a float. With Python's integers, 9^9^9 would take hours.
        return repr(min(float(token), _LARGEST_NUMBER))
    if token == "^":
        return "**"
    return token
