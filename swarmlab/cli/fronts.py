"""Several objectives on the command line: reading them, and showing their front."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from typing import Any

from ..problem.front import Front
from . import formula
from .output import print_ending

_SHOWN = 7  # rows of the front


class Formulas:
    """Several formulas as one objective. "max: x*y" is maximized."""

    def __init__(self, texts: Sequence[str]) -> None:
        for text in texts:
            if re.match(r"\s*([-+*/^%]\s*$|[+*/^%])|.*[-+*/^%]\s*$", text):
                raise ValueError(
                    f"{text.strip()[:40]!r} was not expected. If it is part of a formula, put the "
                    "formula in quotes."
                )
        marked = [re.match(r"\s*(?:(max|min)[a-z]*\s*:)?(.*)", t, re.I | re.S) for t in texts]
        self.senses = [m[1] and m[1].lower() for m in marked if m]
        bodies = [re.sub(r"^\s*f\d+\s*(\([^()]*\))?\s*=", "", m[2]) for m in marked if m]
        self._formulas = list(map(formula.Formula, bodies))
        self.names = [each.__name__ for each in self._formulas]
        if len(set(self.names)) < len(self.names):
            raise ValueError("An objective is given twice: drop one.")
        self.__name__ = ""
        self.dimensions = max(each.dimensions for each in self._formulas)
        self.formula_text = [each.formula_text for each in self._formulas]  # for a journal

    def __call__(self, x: Sequence[float]) -> list[float]:
        return [each(x) for each in self._formulas]


def print_front(front: Front) -> None:
    shown = len(front) > _SHOWN
    print(f"Front          {len(front)} points" + f", of which {_SHOWN} are shown" * shown)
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
    print_ending(front._as_result, front.message)


def _brief(position: Any) -> str:
    return f"{position:.6g}" if len(position) <= 4 else f"{position[:4]:.4g}"[:-1] + ", ...)"


def front_as_json(front: Front) -> str:
    names = "objectives maximize iterations evaluations stop_reason feasible seed notes success"
    fields = {name: getattr(front, name) for name in (*names.split(), "message")}
    tables = {name: list(map(list, getattr(front, name))) for name in ("positions", "costs")}
    return json.dumps({**tables, **fields}, allow_nan=False)
