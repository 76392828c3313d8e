"""Several objectives on the command line: reading them, and showing their front."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from typing import Any

from .. import functions
from ..fronts.front import Front
from . import formula
from .output import print_ending
from .user_code import names_a_file

_SHOWN = 7  # rows of the front
_SENSE = r"\s*(?:(?P<sense>max|min)(?:imi[sz]e|imum)?(?:\s*:|\s+(?![\s(]))\s*)?"
_NAME = re.compile(rf"{_SENSE}(?P<name>.*)", re.IGNORECASE | re.DOTALL)
_OBJECTIVE = re.compile(
    rf"{_SENSE}(?:(?!(?:[xyz]\d*|{'|'.join(formula.FUNCTIONS)})\b)"  # "sin(x) = 1" names nothing
    r"(?P<name>[^\W\d]\w*(?: \w+)*)\s*(?:\([^()]*\))?\s*[=:])?(?P<body>.*)",
    re.IGNORECASE | re.DOTALL,
)


class Formulas:
    """Several formulas as one objective. "max: area = x*y" is maximized, and has a name."""

    def __init__(self, texts: Sequence[str]) -> None:
        for text in texts:
            if re.match(r"\s*([-+*/^%]\s*$|[+*/^%])|.*[-+*/^%]\s*$", text):
                raise ValueError(
                    f"{text.strip()[:40]!r} was not expected. If it is part of a formula, put the "
                    "formula in quotes."
                )
            if names_a_file(text) or text.strip().lower() in functions.ALL:
                raise ValueError(
                    f"{text.strip()[:40]!r} is no formula, and only formulas can be combined. "
                    "Write one function that returns all the costs, and give file.py:function."
                )
        parts = [match for text in texts if (match := _OBJECTIVE.match(text))]
        self.senses = [part["sense"] and part["sense"].lower() for part in parts]
        self._formulas = [formula.Formula(part["body"]) for part in parts]
        self.names = [part["name"] or f.__name__ for part, f in zip(parts, self._formulas)]
        if len(set(self.names)) < len(self.names):
            raise ValueError("An objective is given twice: drop one.")
        self.__name__ = ""
        self.dimensions = max(each.dimensions for each in self._formulas)
        self.formula_text = [each.formula_text for each in self._formulas]  # for a journal

    def __call__(self, x: Sequence[float]) -> list[float]:
        return [each(x) for each in self._formulas]


def named_objectives(objective: object, names: Sequence[str] | None) -> list[tuple[str, str]]:
    """Each cost's sense ("max", "min" or none) and name, from its formula or from --objectives."""
    if isinstance(objective, Formulas):
        if names:
            raise ValueError('Drop --objectives, and name a formula as in "max: area = x*y".')
        return list(zip(objective.senses, objective.names))
    pieces = re.split(r"[,;]", names[0]) if names and len(names) == 1 else names or []
    parts = [match for piece in pieces if (match := _NAME.match(piece.strip(" ,;")))]
    return [((part["sense"] or "").lower(), part["name"]) for part in parts if part["name"]]


def print_front(front: Front) -> None:
    shown = len(front) > _SHOWN
    print(
        f"Front          {len(front)} point{'s' * (len(front) != 1)}"
        + f", of which {_SHOWN} are shown" * shown
    )
    if front.costs:
        places = sorted({round(i * (len(front) - 1) / (_SHOWN - 1)) for i in range(_SHOWN)})
        titles = [name + " (max)" * up for name, up in zip(front.objectives, front.maximize)]
        rows = [[*titles, "position"]]
        rows += [
            [*(f"{f:.6g}" for f in front.costs[i]), _brief(front.positions[i])] for i in places
        ]
        widths = [max(map(len, column)) for column in zip(*rows)]
        for row in rows:
            print(" " * 15 + "  ".join(map(str.ljust, row, widths)).rstrip())
        position, costs = front.compromise()
        print(f"Compromise     {costs:.6g} at {_brief(position)}")
    print_ending(front)


def _brief(position: Any) -> str:
    return f"{position:.6g}" if len(position) <= 4 else f"{position[:4]:.4g}"[:-1] + ", ...)"


def front_as_json(front: Front) -> str:
    names = "objectives maximize iterations evaluations stop_reason feasible seed notes success"
    fields = {name: getattr(front, name) for name in (*names.split(), "message")}
    tables = {name: list(map(list, getattr(front, name))) for name in ("positions", "costs")}
    return json.dumps({**tables, **fields}, allow_nan=False)
