"""Collects the facts about a run that a report needs, and that the frames do not show.

They are plain text and numbers, so that a saved history has them too.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from math import isclose, isfinite
from statistics import median
from typing import Any

import attrs
from attrs import Factory, define

from .. import functions
from .._version import __version__
from ..core import Optimizer
from ..core.optimizer import bookkeeper_of
from ..problem import Problem, Result, Stopping, Trial, has_equalities
from ..problem.answers import Details
from ..problem.calling import name_of
from ..problem.encoding import encode_named_numbers, encode_number
from ..problem.problem import facts_of
from ..search.noise import NoisySwarm
from ..settings import Part, values_within
from .evaluations import EvaluationLog

# These settings of an optimizer can change its result, but `History.settings` does not have them.
_MORE_SETTINGS = ("particle_type", "swarm_type", "ties", "x0", "cache", "front_size", "careful")
_PROBLEM_SETTINGS = (
    "maximize",
    "numpy",
    "vectorized",
    "skip_infeasible",
    "errors",
    "timeout",
    "objectives",
)
_ACTIVE_SHARE = 1e-4  # A constraint is active if its value is this share of its typical size.
_PARTS = ("rule", "topology", "modifiers", "walls", "start", "update")


@define
class RunFacts:
    """Each text that describes a setting is Python code. docs/formats.md lists the attributes."""

    version: str = __version__
    optimizer: str = "Optimizer"
    more_settings: dict[str, str] = Factory(dict)
    problem_settings: dict[str, str] = Factory(dict)
    objective: str = ""
    modules: dict[str, str] = Factory(dict)
    limits: list[dict[str, float]] = Factory(list)
    is_noisy: bool = False
    answer: dict[str, Any] | None = None
    constraints: list[dict[str, Any]] = Factory(list)
    notes: list[tuple[str, str]] = Factory(list)
    objective_gives_constraints: bool = False

    @property
    def is_constrained(self) -> bool:
        has_functions = bool(self.problem_settings.keys() & {"constraints", "equalities"})
        return has_functions or self.objective_gives_constraints

    def note_end(self, problem: Problem) -> None:
        """Store what has become known about the objective during the run."""
        known = facts_of(problem)
        self.objective_gives_constraints = known.gives_constraints or known.gives_equalities
        if has_equalities(problem):
            self.problem_settings["tolerance"] = repr(problem.tolerance)

    def note_start(self, optimizer: Optimizer) -> None:
        """Store the settings of an optimizer that begins or continues its run."""
        self.answer = None
        self.optimizer = type(optimizer).__name__
        self.is_noisy = isinstance(optimizer.swarm, NoisySwarm)
        self.more_settings = _changed_settings(optimizer, (*_MORE_SETTINGS, "archive"))
        self.objective = _objective_as_code(optimizer.problem.objective)
        self.problem_settings = _problem_settings(optimizer.problem)
        self.modules = dict(_classes_of(optimizer))
        stopping = bookkeeper_of(optimizer).limits_of_run or Stopping()
        limits = attrs.asdict(stopping, filter=lambda _, value: value is not None)
        self.limits.append({name: _plain_number(value) for name, value in limits.items()})

    def note_answer(
        self, problem: Problem, best: Trial, result: Result, log: EvaluationLog
    ) -> None:
        """Store the answer of a run with one objective."""
        self.answer = {
            "position": list(best.position),
            "cost": encode_number(best.cost),
            "violation": encode_number(best.violation),
            "outputs": encode_named_numbers(result.outputs),
        }
        self.notes = [(getattr(note, "kind", ""), str(note)) for note in result.notes]
        same = [each.trial for each in log.improvements if each.trial.position == best.position]
        trial = same[-1] if same and not best.residuals else best
        self.constraints = _constraint_values(problem, trial, log.first_residuals)


def _plain_number(value: Any) -> Any:
    return value if type(value) is int else encode_number(float(value))


def _changed_settings(thing: Any, names: tuple[str, ...]) -> dict[str, str]:
    changed = {}
    for field in attrs.fields(type(thing)):
        if field.name in names:
            code = _as_code(getattr(thing, field.name))
            if code != _as_code(field.default):
                changed[field.name] = code
    return changed


def _as_code(value: Any) -> str:
    if isinstance(value, type):
        return value.__name__
    if hasattr(value, "to_dict"):  # It is from pandas.
        value = value.to_dict("records") if hasattr(value, "columns") else value.to_dict()
    return repr(value.tolist() if hasattr(value, "tolist") else value)


def _problem_settings(problem: Problem) -> dict[str, str]:
    settings = _changed_settings(problem, _PROBLEM_SETTINGS)
    for keyword, word in (("constraints", "constraint"), ("equalities", "equality")):
        names = _function_names(getattr(problem, keyword), word)
        if names:
            settings[keyword] = f"[{', '.join(names)}]"
    if problem.equalities:
        settings["tolerance"] = repr(problem.tolerance)
    if len(problem.args) > 0:
        settings["args"] = "args"
    return settings


def _objective_as_code(objective: Any) -> str:
    if objective is None:
        return "None"
    for name, known in {**functions.ALL, **functions.TRADEOFFS}.items():
        if objective is known:
            return f"functions.{name}"
    if isinstance(objective, functions.Function | functions.Tradeoff):
        return "objective"  # It may have been shifted or rotated.
    return _function_name(objective, "objective")


def _function_name(function: Any, otherwise: str) -> str:
    """Return the name of a function, or `otherwise` if it has none, as a lambda does not."""
    name = name_of(function)
    return name if name.isidentifier() and name != "partial" else otherwise


def _function_names(given: tuple[Any, ...], word: str) -> list[str]:
    names = [_function_name(each, f"{word}_{i}") for i, each in enumerate(given, 1)]
    return [name if names.count(name) == 1 else f"{name}_{i}" for i, name in enumerate(names, 1)]


def _classes_of(optimizer: Optimizer) -> Iterator[tuple[str, str]]:
    """Yield the name and the module of each class that the settings mention."""
    parts = values_within([getattr(optimizer, name) for name in _PARTS])
    kinds = [type(part) for part in parts if isinstance(part, Part) or attrs.has(type(part))]
    for kind in [type(optimizer), optimizer.particle_type, optimizer.swarm_type, *kinds]:
        yield re.sub(r".*>\.", "", kind.__qualname__), kind.__module__


def _constraint_values(
    problem: Problem, trial: Trial, first_residuals: list[tuple[float, ...]]
) -> list[dict[str, Any]]:
    """Return the name and the value of each constraint at a trial, and whether it is active.

    The residuals of a trial begin with the inequalities. They end with two numbers for each
    equality h, which are h - tolerance and -h - tolerance. In both parts, the values from the
    objective's `Evaluation` come last.
    """
    details = trial.details or Details({}, {}, {})
    inequalities = list(trial.residuals)
    equalities: list[float] = []
    fewest_inequalities = len(problem.constraints) + len(details.constraints)
    while len(inequalities) >= fewest_inequalities + 2:
        above, below = inequalities[-2:]
        is_a_pair = isclose(above + problem.tolerance, -below - problem.tolerance, abs_tol=1e-12)
        if len(equalities) >= len(details.equalities) and not (problem.equalities and is_a_pair):
            break
        equalities.insert(0, (above - below) / 2)
        del inequalities[-2:]

    found = []
    names = _names(len(inequalities), problem.constraints, details.constraints, "constraint")
    for i, (name, value) in enumerate(zip(names, inequalities)):
        sizes = [abs(row[i]) for row in first_residuals if len(row) == len(trial.residuals)]
        typical_size = median([size for size in sizes if isfinite(size)] or [0.0])
        is_active = abs(value) <= _ACTIVE_SHARE * typical_size
        found.append(
            {"name": name, "value": encode_number(value), "tolerance": None, "is_active": is_active}
        )
    names = _names(len(equalities), problem.equalities, details.equalities, "equality")
    for name, value in zip(names, equalities):
        found.append({"name": name, "value": encode_number(value), "tolerance": problem.tolerance})
    return found


def _names(
    count: int, given: tuple[Any, ...], from_objective: Iterable[str], word: str
) -> list[str]:
    """Return names for `count` values, which come from the `given` functions and the objective."""
    last_names = list(from_objective)
    names = _function_names(given, word)
    value_count = count - len(last_names)
    if value_count != len(names):  # Some function returns several values.
        stem = names[0] if len(names) == 1 else word
        names = [f"{stem}[{index}]" for index in range(value_count)]
    return names + last_names
