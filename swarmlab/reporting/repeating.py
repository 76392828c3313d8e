"""Writes the program that repeats a run."""

from __future__ import annotations

import re
import textwrap
from collections import defaultdict
from importlib import import_module
from typing import Any

from ..fronts import ParetoProblem
from ..problem import Choice, Permutation, Problem
from ..problem.variables import Continuous
from ..record.history import History, recording_of
from ..record.run_facts import RunFacts
from .document import Code, Document, Listing, listed, text
from .recorded_parts import as_python

_LINE_LENGTH = 88
# A line of code may break only after a comma that is not inside a string.
_PIECE_OF_CODE = re.compile(r"""(?:'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|[^,])*, ?""")
_EQUAL_NUMBERS = re.compile(r"Vector\(\[([^,\]]+)(, \1)+\]\)")


def add_how_to_repeat(document: Document, history: History) -> None:
    if not history.settings:
        return
    facts = recording_of(history).facts
    document.begin("How to repeat the run")
    if facts is None or not facts.limits:
        document.say(
            "The history comes from a release of swarmlab that did not store every setting. These "
            "are the settings that it has."
        )
        settings = {**history.settings, "seed": str(history.seed)}
        document.add(Listing("\n".join(_keyword_lines(settings, indent=""))))
        return

    program = _program(history, facts)
    own = _names_of_the_user(facts, program)
    document.say(
        text("With swarmlab {}, this program makes the same run.", facts.version),
        text("It needs the author's own {}.", listed([*map(Code, own)])) if own else "",
        "The objective is noisy, so its random numbers must be the same too." * facts.is_noisy,
        _warning_about_the_ending(history, facts),
    )
    document.add(Listing(program))


def _warning_about_the_ending(history: History, facts: RunFacts) -> str:
    if "your_function" in as_python(" ".join(history.settings.values())):
        return "One setting was a function without a name, which is written as your_function."
    if facts.objective == "None":
        return "The costs were supplied through ask and tell."
    if _was_ended_from_outside(history):
        return "It stops after as many evaluations as the run has made."
    return ""


def _was_ended_from_outside(history: History) -> bool:
    by_its_limits = ("iterations", "evaluations", "target", "stall", "exhausted", "idle")
    return history.stop_reason not in by_its_limits


def _program(history: History, facts: RunFacts) -> str:
    problem = history.problem
    objective = facts.objective
    arguments = {"bounds": _bounds_as_code(problem), **facts.problem_settings}
    settings = {**history.settings, **facts.more_settings, "seed": str(history.seed)}
    if settings["modifiers"] == "[]":
        del settings["modifiers"]
    lines = [
        f"problem = {'ParetoProblem' if isinstance(problem, ParetoProblem) else 'Problem'}(",
        f"    {objective},",
        *_keyword_lines(arguments),
        ")",
        f"optimizer = {facts.optimizer}(",
        "    problem,",
        *_keyword_lines(settings),
        ")",
        *_run_lines(history, facts),
    ]
    body = "\n".join(lines)
    return "\n".join([*_import_lines(body, facts), "", body])


def _run_lines(history: History, facts: RunFacts) -> list[str]:
    evaluations = history[-1].evaluations
    if facts.objective == "None":
        return [
            f"while optimizer.evaluations < {evaluations}:",
            "    optimizer.tell([measure(point) for point in optimizer.ask()])",
            "result = optimizer.result",
        ]
    if not any(facts.limits) and history.stop_reason is None:  # It was run with `step`.
        return [f"result = optimizer.run(evaluations={evaluations})"]
    lines = []
    for limits in facts.limits:
        keywords = ", ".join(
            f"{name}={float(value)!r}".removesuffix(".0") for name, value in limits.items()
        )
        lines.append(f"result = optimizer.run({keywords})")
    if _was_ended_from_outside(history):
        # A schedule depends on the limits, so they stay, and an observer ends the run.
        lines = [re.sub(r"seconds=[^,)]*", "seconds=1e9", line) for line in lines]
        ending = f"lambda run: run.evaluations >= {evaluations} and run.stop()"
        lines.insert(0, f"optimizer.observers.append({ending})")
    return lines


def _keyword_lines(settings: dict[str, str], indent: str = "    ") -> list[str]:
    lines = []
    for name, code in settings.items():
        if name not in ("bounds", "x0", "objectives"):
            code = _EQUAL_NUMBERS.sub(r"\1", as_python(code))
        line = indent
        for piece in _PIECE_OF_CODE.findall(f"{name}={code},"):
            if len(line + piece.rstrip()) > _LINE_LENGTH and line.strip():
                lines.append(line.rstrip())
                line = indent + "    "
            line += piece
        lines.append(line)
    return lines


def _bounds_as_code(problem: Problem) -> str:
    variables = [_variable_as_code(variable) for variable in problem.variables]
    if problem.names:
        pairs = [f"{name!r}: {code}" for name, code in zip(problem.names, variables)]
        return f"{{{', '.join(pairs)}}}"
    if len(variables) > 1 and len(set(variables)) == 1:
        return f"[{variables[0]}] * {len(variables)}"
    return f"[{', '.join(variables)}]"


def _variable_as_code(variable: Any) -> str:
    if isinstance(variable, Choice):
        return f"Choice({as_python(repr(list(variable.values)))})"
    if isinstance(variable, Permutation):
        items = list(variable.items)
        is_a_range = repr(items) == repr(list(range(len(items))))
        return f"Permutation({f'range({len(items)})' if is_a_range else as_python(repr(items))})"
    bounds = f"({variable.low!r}, {variable.high!r})"
    return bounds if type(variable) is Continuous else type(variable).__name__ + bounds


def _import_lines(body: str, facts: RunFacts) -> list[str]:
    public = import_module("swarmlab").__all__
    names_by_module = defaultdict(list)
    for name in sorted(set(re.findall(r"\b[A-Z]\w+(?=[(,])|\bfunctions(?=\.)", body))):
        module = facts.modules.get(name, "swarmlab" if name in public else "")
        if module.partition(".")[0] == "swarmlab":
            names_by_module["swarmlab" if name in public else module].append(name)
    lines = []
    for module, names in sorted(names_by_module.items()):
        line = f"from {module} import {', '.join(names)}"
        if len(line) > _LINE_LENGTH:
            wrapped = textwrap.wrap(", ".join(names), _LINE_LENGTH - 4)
            line = "\n".join([f"from {module} import (", *(f"    {each}" for each in wrapped), ")"])
        lines.append(line)
    return lines


def _names_of_the_user(facts: RunFacts, program: str) -> list[str]:
    """Return the functions and classes that the program uses, but does not import."""
    names = [] if facts.objective.startswith("functions.") else [facts.objective]
    if facts.objective == "None":
        names = ["measure"]
    for keyword in ("constraints", "equalities", "args"):
        names += re.findall(r"\w+", facts.problem_settings.get(keyword, ""))
    for name, module in facts.modules.items():
        if module.partition(".")[0] != "swarmlab" and name in program:
            names.append(name)
    return names
