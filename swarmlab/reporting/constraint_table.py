"""Makes the table of the constraints at the answer of a run."""

from __future__ import annotations

import re
from typing import Any

from ..problem import Problem
from ..problem.scoring import constraint_values
from ..record.run_facts import RunFacts
from ..vector import Vector
from .document import Code, Table, Text, joined, listed, number, text

_ROW_WORDS = {"constraints": "constraint", "equalities": "equality"}
_SLACK = (
    "The constraints at that point. The slack says how much a value could rise before the "
    "constraint is broken, in its own unit."
)
_ACTIVE = (
    "Active means that the point lies on the edge of the constraint: the slack is tiny compared "
    "with the values of that constraint at the first points of the run."
)


def constraint_table(facts: RunFacts, problem: Problem, position: Vector, may_call: bool) -> Table:
    """Return the table. If `may_call` is true, each constraint may be called at `position`."""
    rows = []
    is_any_active = False
    new_names, remarks = _names_of_numbered_rows(facts, problem, position, may_call)
    for constraint in facts.constraints:
        value = float(constraint["value"])
        tolerance = constraint["tolerance"]
        slack = -value if tolerance is None else tolerance - abs(value)
        condition = text(r"$\le 0$") if tolerance is None else text(r"$= 0 \pm$ {}", tolerance)
        state = "satisfied" if slack >= 0 else "broken"
        if slack >= 0 and constraint.get("is_active"):
            state = "satisfied, and active"
            is_any_active = True
        # An equality is meant to use up its tolerance, so its slack says nothing.
        slack_text = number(slack, 4) if tolerance is None else text("–")
        name = new_names.get(constraint["name"], constraint["name"])
        rows.append([Code(name), condition, number(value, 4), slack_text, state])

    has_slack = any(constraint["tolerance"] is None for constraint in facts.constraints)
    opening = _SLACK if has_slack else "The equalities at that point."
    caption = joined([opening, _ACTIVE if is_any_active else "", *remarks])
    return Table(caption, ["Constraint", "Condition", "Value", "Slack", "State"], rows, "llrrl")


def _names_of_numbered_rows(
    facts: RunFacts, problem: Problem, position: Vector, may_call: bool
) -> tuple[dict[str, str], list[Text]]:
    """Return better names for rows such as constraint[0], and sentences about those that remain.

    A history has such rows if it does not know how many values each function returns.
    """
    new_names: dict[str, str] = {}
    remarks = []
    all_rows = [constraint["name"] for constraint in facts.constraints]
    for keyword, word in _ROW_WORDS.items():
        rows = [name for name in all_rows if re.fullmatch(rf"{word}\[\d+\]", name)]
        function_names = re.findall(r"[^\[\], ]+", facts.problem_settings.get(keyword, ""))
        if not rows or len(function_names) < 2:
            continue
        counts = _value_counts(problem, getattr(problem, keyword), position) if may_call else []
        names = []
        for name, count in zip(function_names, counts):
            names += [name] if count == 1 else [f"{name}[{index}]" for index in range(count)]
        if len(names) == len(rows):
            new_names.update(zip(rows, names))
        else:
            sources = listed([Code(name) for name in function_names])
            template = "The rows from {} to {} are the values of {}, in that order."
            remarks.append(text(template, Code(rows[0]), Code(rows[-1]), sources))
    return new_names, remarks


def _value_counts(problem: Problem, functions: tuple[Any, ...], position: Vector) -> list[int]:
    """Return how many values each function returns, or an empty list if one of them fails."""
    try:
        return [len(constraint_values(problem, [function], position)) for function in functions]
    except Exception:  # A report must not fail only because a row has no name.
        return []
