"""Reads the objective, which is the function to optimize, from the command line.

The user gives the name of a built-in test function, a function in a file, or formulas. A cost is a
value of the objective. An objective may return several costs, and then each cost has a name and a
direction: "min" to minimize it, or "max" to maximize it.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from difflib import get_close_matches
from typing import Any, NamedTuple

from .. import functions
from ..advice import suggest
from ..checks import warn
from .formula import Formula
from .formula_syntax import FUNCTIONS
from .user_code import FileObjective, names_a_file

# An optional "max:" or "min:" at the start of a text.
_DIRECTION = r"""
    \s*
    (?:
        (?P<direction> max | min ) (?: imi[sz]e | imum )?
        (?: \s* : | \s+ (?! [\s(] ) )  # a colon, or a space; but "max (x, 1)" calls a function
        \s*
    )?
"""
# The name of a cost in --objectives, such as "max: stiffness".
_COST_NAME = re.compile(rf"{_DIRECTION} (?P<name> .* )", re.IGNORECASE | re.DOTALL | re.VERBOSE)
# One of several formulas, such as "max: area = x*y".
_NAMED_FORMULA = re.compile(
    rf"""
    {_DIRECTION}
    (?:
        (?! (?: [xyz] \d* | {"|".join(FUNCTIONS)} ) \b )  # not a variable or a function
        (?P<name> [^\W\d] \w* (?: [ ] \w+ )* )            # a name of one or more words
        \s* (?: \( [^()]* \) )?                           # perhaps with arguments, as in f(x, y)
        \s* [=:]
    )?
    (?P<formula> .* )
    """,
    re.IGNORECASE | re.DOTALL | re.VERBOSE,
)
# A piece of a formula that the shell has split, because it was not in quotes.
_PIECE_OF_A_FORMULA = re.compile(
    r"""
    \s* [+*/^%]            # It starts with an operator other than minus,
    | \s* - \s* $          # or it is only a minus sign,
    | .* [-+*/^%] \s* $    # or it ends with an operator.
    """,
    re.VERBOSE,
)
# A word that may be the misspelt name of a test function.
_POSSIBLE_NAME = re.compile(
    r"""
    (?! (pi | [xyz0-9_])+ $ )  # not a product such as x1x2 or pixy
    [a-z] \w{3,40}
    """,
    re.ASCII | re.VERBOSE,
)
_DIRECTION_WITH_COLON = re.compile(r"\s*(max|min)[a-z]*\s*:", re.IGNORECASE)
_WORD_SEPARATOR = re.compile(r"[\s_-]+")
_LIST_SEPARATOR = re.compile(r"[,;]")
_DECIMAL_COMMA_OR_CHARACTER = re.compile(r"\d,\d|.", re.DOTALL)


class CostLabel(NamedTuple):
    """Holds the name and the direction of one cost. The direction is "" if the user gave none."""

    name: str
    direction: str


class Formulas:
    """Combines several formulas into one function, which returns a list with the value of each.

    A formula may have a direction and a name, as in "max: area = x*y".
    """

    def __init__(self, texts: Sequence[str]) -> None:
        for text in texts:
            _check_is_whole_formula(text)

        self._formulas: list[Formula] = []
        self.labels: list[CostLabel] = []
        for text in texts:
            match = _NAMED_FORMULA.match(text)
            assert match  # Every text matches, since the direction and the name are optional.
            formula = Formula(match["formula"])
            self._formulas.append(formula)
            self.labels.append(CostLabel(match["name"] or formula.__name__, _direction_in(match)))

        different_names = {label.name for label in self.labels}
        if len(different_names) < len(self.labels):
            raise ValueError("An objective is given twice. Remove one, or give it another name.")
        self.__name__ = ""
        self.dimensions = max(formula.dimensions for formula in self._formulas)
        # A journal stores this list, in order to recognize its own problem later.
        self.formula_text = [formula.formula_text for formula in self._formulas]

    def __call__(self, x: Sequence[float]) -> list[float]:
        return [formula(x) for formula in self._formulas]


Objective = functions.Function | functions.Tradeoff | FileObjective | Formula | Formulas


def read_objective(texts: Sequence[str], needs_several_costs: bool) -> Objective:
    """Return the objective that the texts describe. Several texts are read as several formulas.

    If `needs_several_costs` is true, one text may also list several formulas, as in "x^2; (x-2)^2".
    An objective that is known to have only one cost is then an error.
    """
    if needs_several_costs and len(texts) == 1 and not names_a_file(texts[0]):
        texts = _split_into_formulas(texts[0])
    if len(texts) > 1:
        return Formulas(texts)

    objective = _read_one_text(texts[0])
    if needs_several_costs and isinstance(objective, functions.Function | Formula):
        raise ValueError(
            'A Pareto front needs two or more objectives, as in "x^2" "(x-2)^2", '
            "but only one was given."
        )
    return objective


def read_cost_labels(objective: Objective, names: Sequence[str] | None) -> list[CostLabel]:
    """Return the name and the direction of each cost.

    Several formulas carry their own names. For any other objective, they come from `names`, the
    words after --objectives. If there are no such words, the list is empty.
    """
    if isinstance(objective, Formulas):
        if names:
            raise ValueError(
                "--objectives is not for formulas. Drop it, and name each formula as in "
                '"max: area = x*y".'
            )
        return objective.labels
    if not names:
        return []
    if len(names) == 1:
        names = _LIST_SEPARATOR.split(names[0])

    labels = []
    for text in names:
        match = _COST_NAME.match(text.strip(" ,;"))
        assert match  # Every text matches, since the direction is optional.
        direction = _direction_in(match)
        if match["name"]:
            labels.append(CostLabel(match["name"], direction))
        elif direction:
            warn(
                f"{text.strip()!r} in --objectives has no effect, because it has no name. "
                f'Put the direction and the name in one pair of quotes, as in "{direction}: mass".'
            )
    return labels


def _direction_in(match: re.Match[str]) -> str:
    return (match["direction"] or "").lower()


def _check_is_whole_formula(text: str) -> None:
    quoted = repr(text.strip()[:40])
    if _PIECE_OF_A_FORMULA.match(text):
        raise ValueError(
            f"{quoted} was not expected. If it is part of a formula, put the formula in quotes."
        )
    if names_a_file(text) or text.strip().lower() in functions.ALL:
        raise ValueError(
            f"{quoted} is not a formula, and only formulas can be combined. "
            "Write one function that returns all the costs, and give file.py:function."
        )


def _split_into_formulas(text: str) -> list[str]:
    """Split a text into formulas at its commas and semicolons: "x^2; y^2" gives two formulas.

    The text is not split inside brackets, or at a comma between two digits, as in 0,5.
    """
    pieces = [""]
    open_brackets = 0
    for token in _DECIMAL_COMMA_OR_CHARACTER.findall(text):
        if token in ("(", "[", "{"):
            open_brackets += 1
        elif token in (")", "]", "}"):
            open_brackets -= 1

        if token in (",", ";") and open_brackets == 0:
            pieces.append("")
        else:
            pieces[-1] += token
    formulas = [piece for piece in pieces if piece.strip()]
    return formulas or [text]


def _read_one_text(text: str) -> Objective:
    if names_a_file(text):
        return FileObjective(text)
    test_function = _find_test_function(text)
    if test_function is not None:
        return test_function
    if _DIRECTION_WITH_COLON.match(text):
        raise ValueError(
            "max: and min: are only for several objectives. Remove it, and use --maximize if you "
            "want the highest value."
        )
    if not text.strip():
        raise ValueError(
            "The objective is empty. Give a test function, file.py:function, or a formula such as "
            '"x^2".'
        )
    return Formula(text)


def _find_test_function(text: str) -> functions.Function | functions.Tradeoff | None:
    """Return the built-in test function that the text names, such as "shifted rastrigin".

    Return None if the text may be a formula instead. Raise an error if it looks like a misspelt
    name.
    """
    words = _WORD_SEPARATOR.split(text.strip().lower())
    forms = [word for word in words if word in ("shifted", "rotated")]
    name = "_".join(word for word in words if word not in forms)
    known: dict[str, Any] = {**functions.ALL, **functions.TRADEOFFS}

    if name not in known:
        if _POSSIBLE_NAME.fullmatch(name) and (len(words) == 1 or get_close_matches(name, known)):
            raise ValueError(f"There is no test function {text.strip()!r}. {suggest(name, known)}")
        return None

    function: functions.Function | functions.Tradeoff = known[name]
    for form in reversed(forms):  # The word that is nearest to the name applies first.
        if form == "shifted":
            function = function.shifted()
        elif isinstance(function, functions.Function):
            function = function.rotated()
        else:
            raise ValueError(f"{name} has no rotated form. Try 'shifted {name}'.")
    return function
