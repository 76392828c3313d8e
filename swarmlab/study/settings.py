"""Describes the settings of a recipe, both as code and in words for a report.

A recipe is one of the algorithms in a comparison. A part is one of the objects that an optimizer is
built from, such as its velocity rule, its topology, or its walls (which handle the bounds).
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from numbers import Real
from typing import Any

import attrs

from ..core import Clamp, Optimizer, Particle, Start, Swarm
from ..fronts import ParetoOptimizer, ParetoSwarm
from ..parts import Exponential, Linear, Uniform
from ..problem.encoding import plain_value
from ..settings import settings_of
from ..solve.solvers import Solver

# Any other class is described by its own name, so SpeedLimit becomes "speed limit".
_WORDS_FOR_CLASSES = {
    "Inertia": "inertia weight",
    "Clamp": "clamping walls",
    "Reflect": "reflecting walls",
    "Wrap": "wrapping walls",
    "Redraw": "walls that redraw",
    "LetFly": "no walls",
    "Approach": "walls that put a particle between its last position and the bound",
    "Synchronous": "synchronous updates",
    "Asynchronous": "asynchronous updates",
    "VonNeumann": "von Neumann",
    "QuasiNewton": "quasi-Newton",
}
_MOST_LISTED_VALUES = 6

_VECTOR_OF_EQUAL_NUMBERS = re.compile(r"Vector\(\[([^,\]]+)(, \1)*\]\)")
_MEMORY_ADDRESS = re.compile(r" at 0x[0-9a-fA-F]+")
_GAP_BETWEEN_WORDS = re.compile(r"(?<=[a-z])(?=[A-Z0-9])")  # In a name such as SpeedLimit.


def describe(recipe: Optimizer | Solver) -> dict[str, str]:
    """Return a dict of texts that describe the recipe's settings.

    The key "code" gives them as Python code. The keys "Particles", "Rule", "Topology" and "Other"
    give them in words, for the columns of a table.
    """
    if isinstance(recipe, Solver):
        return _describe_solver(recipe)
    return {
        "code": _as_code(recipe),
        "Particles": str(recipe.particles),
        "Rule": _in_words(recipe.rule),
        "Topology": _topology_in_words(recipe),
        "Other": _other_settings_in_words(recipe),
    }


def _describe_solver(solver: Solver) -> dict[str, str]:
    name = str(plain_value(solver.function))
    words = "an outside solver" if name == "<lambda>" else name.replace("_", " ")
    return {
        "code": f"Solver({name})",
        "Particles": "-",
        "Rule": words,
        "Topology": "-",
        "Other": "-",
    }


def _topology_in_words(optimizer: Optimizer) -> str:
    if type(optimizer.swarm).guide is ParetoSwarm.guide:
        return "guides from the archive"
    return _in_words(optimizer.topology)


def _other_parts(optimizer: Optimizer) -> list[object]:
    """Return the optimizer's parts, except its velocity rule and its topology."""
    return [*optimizer.modifiers, optimizer.walls, optimizer.start, optimizer.update]


def _as_code(optimizer: Optimizer) -> str:
    parts = [optimizer.rule, optimizer.topology, *_other_parts(optimizer)]
    code = f"{optimizer.particles} particles, " + ", ".join(repr(part) for part in parts)
    if isinstance(optimizer, ParetoOptimizer):
        code += f", {type(optimizer.swarm.archive).__name__}(size={optimizer.front_size})"
    code = _VECTOR_OF_EQUAL_NUMBERS.sub(r"\1", code)  # Write the number only once.
    return _MEMORY_ADDRESS.sub("", code)


def _other_settings_in_words(optimizer: Optimizer) -> str:
    words = [_in_words(part) for part in _other_parts(optimizer) if type(part) is not Start]
    if optimizer.particle_type is not Particle:
        words.append(_in_words(optimizer.particle_type))
    if isinstance(optimizer, ParetoOptimizer):
        archive = _GAP_BETWEEN_WORDS.sub(" ", type(optimizer.swarm.archive).__name__).lower()
        words.append(f"{archive} of {optimizer.front_size} points")
    if optimizer.swarm_type not in (Swarm, ParetoSwarm):
        words.append(_in_words(optimizer.swarm_type))
    if optimizer.ties == "replace":
        words.append("a tie replaces a best")
    return "; ".join(words)


def _in_words(value: Any) -> str:
    """Return a part, or the value of a setting, in words for a report.

    For example, `Linear(0.9, 0.4)` gives "0.9 to 0.4, linearly".
    """
    if isinstance(value, float):
        return f"{value:.6g}"
    if isinstance(value, str | bool | Real):
        return str(value)
    if isinstance(value, Linear | Exponential):
        adverb = type(value).__name__.lower() + "ly"
        return f"{value.start:g} to {value.end:g}, {adverb}"
    if isinstance(value, Uniform):
        return f"random from {value.low:g} to {value.high:g}"
    if hasattr(value, "__name__"):  # It is a function or a class.
        return "a function of progress" if value.__name__ == "<lambda>" else str(value.__name__)
    if isinstance(value, Iterable):
        return _list_in_words(value)
    return _part_in_words(value)


def _list_in_words(values: Iterable[Any]) -> str:
    words = [_in_words(value) for value in values]
    if len(set(words)) == 1:
        return words[0]
    if len(words) > _MOST_LISTED_VALUES:
        return "one value for each variable"
    return " and ".join(words)


def _part_in_words(part: Any) -> str:
    if part == Clamp():  # The default walls need no details.
        return _WORDS_FOR_CLASSES["Clamp"]
    class_name = type(part).__name__
    words = _WORDS_FOR_CLASSES.get(class_name) or _GAP_BETWEEN_WORDS.sub(" ", class_name).lower()
    settings = [_setting_in_words(name, value) for name, value in _notable_settings(part).items()]
    if settings:
        words += f" ({', '.join(settings)})"
    return words


def _notable_settings(part: Any) -> dict[str, Any]:
    """Return the settings of a part that are worth showing in a report, by their names.

    A setting is left out if it is None or an empty tuple, or if it is a True or False that equals
    its default.
    """
    defaults = {}
    if attrs.has(type(part)):
        defaults = {field.name: field.default for field in attrs.fields(type(part))}
    notable = {}
    for name, value in settings_of(part).items():
        is_empty = value is None or (type(value) is tuple and not value)
        is_default_switch = isinstance(value, bool) and value is defaults.get(name)
        if not is_empty and not is_default_switch:
            notable[name] = value
    return notable


def _setting_in_words(name: str, value: Any) -> str:
    name = name.replace("_", " ")
    if isinstance(value, bool):
        return name if value else f"not {name}"
    if isinstance(value, Real):
        return f"{name} = {_in_words(value)}"
    return f"{name}: {_in_words(value)}"
